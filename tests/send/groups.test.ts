import { expect, test } from 'vitest';
import { Sidebar } from '../support/addon.ts';
import { spreadsheet } from '../support/sheets.ts';
import { keyIn, LETTERS, parent, pupils, school, settingsOf } from './school.ts';

const COUNT = 30;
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

test("a group's key goes to a changed address only when the owner sends it", () => {
  const { google, owner, choices, start, drain, type } = byId();
  start('link', { ...choices, sendsToNew: true, tellsOfChanges: true });
  drain();
  // One address is replaced at once, and another by way of an empty cell. The pupil who had none gets one.
  type('Contacts!C2', ['slip@example.com'], ['']);
  type(`Contacts!C${COUNT - 8}`, ['first@example.com']);
  expect(owner.refresh().warnings.filter(({ code }) => code === 'new-groups')).toEqual([]);
  type('Contacts!C3', ['later@example.com']);
  type(`Marks!C${COUNT}`, [1], [2]);
  owner.refresh();
  expect(google.mails.slice(COUNT).map(({ to }) => to)).toEqual(['first@example.com']);
  expect(owner.call('start').notices).toMatchObject([
    { message: expect.stringMatching(/address beside 1 group has changed/) },
  ]);
  expect(owner.call('describeMailing', { status: 'unsent' }).recipients).toMatchObject([
    { name: idOf(COUNT - 2), address: 'later@example.com' },
    { name: idOf(COUNT - 1), address: 'slip@example.com' },
  ]);
  // The slip is undone, and its earlier address is only told of the mark that changed meanwhile.
  type('Contacts!C2', [parent(COUNT - 1)]);
  owner.call('sendLinks', { to: 'unsent' });
  drain();
  expect(google.mails.slice(COUNT + 1).map(({ to, subject }) => [to, subject])).toEqual([
    ['later@example.com', 'Your link to Year 7 marks'],
    [parent(COUNT - 1), 'News in Year 7 marks'],
  ]);
});

test("a link that was downloaded for one of a group's addresses is still owed to the other", () => {
  const { owner, choices } = byId();
  owner.call('saveMailing', choices);
  owner.call('confirmLinksSaved', { keys: owner.call('listLinks', { search: parent(1) }).links });
  expect(owner.call('describeMailing', { search: idOf(2) }).recipients).toMatchObject([
    { address: parent(2), status: 'unsent' },
    { address: parent(1), status: 'handed-out' },
  ]);
});

test('a viewer of a clone that two setups share stays until neither names them', () => {
  const table = [['Id', 'Parents', 'Mark'], ...[3, 4, 5].map((row) => [idOf(row), parent(row), 50 + row])];
  const sheet = (name) => ({ name, copy: ['Id'], encrypt: ['Mark'], keysByRow: 'Id' });
  const master = spreadsheet('master', { Maths: table, Art: table });
  const { google, owner, cloneId, type } = school({ master, settings: settingsOf(sheet('Maths')) });
  const second = new Sidebar(google, 'owner', 'second-home');
  second.publish(
    { ...settingsOf(sheet('Art')), clone: { id: cloneId, portable: true } },
    { tick: ['key-revived'] },
  );
  for (const sidebar of [owner, second]) {
    const [{ set }] = sidebar.call('describeMailing').sets;
    sidebar.call('saveMailing', { letters: LETTERS, addressColumns: [{ set, column: 'Parents' }] });
    sidebar.call('shareClone', { way: 'people' });
    sidebar.call('sendLinks', { to: 'unsent' });
    sidebar.call('sendStep');
  }
  type('Maths!B2', ['']);
  owner.refresh();
  expect(google.drive.roleOf(cloneId, parent(3))).toBe('viewer');
  type('Art!B2', ['']);
  second.refresh();
  expect([3, 4].map((row) => google.drive.roleOf(cloneId, parent(row)))).toEqual([null, 'viewer']);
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
