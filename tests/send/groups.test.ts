import { expect, test } from 'vitest';
import { spreadsheet } from '../support/sheets.ts';
import { keyIn, LETTERS, parent, pupils, school, settingsOf } from './school.ts';

const COUNT = 60;
const idOf = (row) => `P${1000 + row}`;
const rows = pupils(COUNT);

/** Each pupil's id has a key, and the parents' addresses are in a joined sheet that is in another order. */
function byId() {
  const contacts = rows
    .map(([, group, parents], row) => [idOf(row), group, row === 9 ? '' : parents])
    .reverse();
  const master = spreadsheet('master', {
    Marks: [['Id', 'Pupil', 'Mark'], ...rows.map(([name, , , mark], row) => [idOf(row), name, mark])],
    Contacts: [['Id', 'Class', 'Parents'], ...contacts],
  });
  const settings = settingsOf(
    { name: 'Marks', copy: ['Id'], encrypt: ['Pupil', 'Mark'], keysByRow: 'Id' },
    { name: 'Contacts', copy: ['Class'], join: { to: 'Marks', on: 'Id', matches: 'Id' } },
  );
  const made = school({ master, settings });
  const [{ set, candidates }] = made.owner.call('describeMailing').sets;
  expect(candidates).toEqual(['Id', 'Class', 'Parents']);
  const choices = { letters: LETTERS, addressColumns: [{ set, column: 'Parents' }] };
  return { ...made, set, choices };
}

test("each group's link goes to the addresses beside it in a joined sheet", () => {
  const { google, owner, set, choices, start, drain } = byId();
  start('link', choices);
  expect(drain().counts.sent).toBe(COUNT);
  expect(owner.call('describeMailing').sets[0].withoutAddress).toBe(1);
  const { groups } = owner.call('listGroups', { set });
  const sent = google.mails.map((mail) => [
    groups.find(({ privateKey }) => privateKey === keyIn(mail)).value,
    mail.to,
  ]);
  const first = [
    [idOf(0), parent(0)],
    [idOf(1), parent(0)],
    [idOf(2), parent(1)],
    [idOf(2), parent(2)],
  ];
  const others = rows.flatMap((_, row) => (row < 3 || row === 9 ? [] : [[idOf(row), parent(row)]]));
  expect(sent).toEqual([...first, ...others]);
  expect(groups.filter(({ isNew }) => isNew).map(({ value }) => value)).toEqual([idOf(9)]);
});

test('a corrected address is not taken for one that has its link', () => {
  const { owner, choices, start, drain, type } = byId();
  start('link', choices);
  drain();
  type('Contacts!C2', ['corrected@example.com']);
  expect(owner.call('describeMailing', { status: 'unsent' }).recipients).toMatchObject([
    { name: idOf(COUNT - 1), address: 'corrected@example.com' },
  ]);
});

test('nothing is sent while the addresses are sorted apart from their rows', () => {
  const { google, owner, choices, start, drain, type } = byId();
  start('link', choices);
  type('Contacts!C2', ...rows.map(([, , parents]) => [parents]));
  drain();
  expect(owner.call('describeMailing').problem).toMatch(/a key could go to the wrong person/);
  expect(google.mails).toEqual([]);
});

test('a group is told when its own rows change', () => {
  const { google, owner, choices, start, drain, type } = byId();
  start('link', { ...choices, tellsOfChanges: true });
  drain();
  type('Marks!C4', [99]);
  owner.refresh();
  expect(google.mails.slice(COUNT).map(({ to, subject }) => [to, subject])).toEqual([
    [parent(1), 'News in Year 7 marks'],
    [parent(2), 'News in Year 7 marks'],
  ]);
});
