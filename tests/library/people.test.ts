// Rules that name people, in scripts. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { peopleIn } from '../../shared/plan/addresses.ts';
import { exec, failureOf, script, Sidebar, world } from '../support/addon.ts';
import {
  dueTo,
  EMAIL,
  firm,
  FIRM_CHOICE,
  FIRM_HEADERS,
  firmRows,
  firmSettings,
  MANAGER,
  opener,
  SALARY,
} from '../support/firm.ts';
import { editing, sheetOf, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';

const peopleOf = (entries) =>
  new Map(entries.flatMap(({ person, privateKey }) => (person ? [[person, privateKey]] : [])));
const openedBy = (google, keys, ...place) => {
  const open = opener(google, ...place);
  return new Map([...keys].map(([address, key]) => [address, open(key)]));
};
const settingsOf = (...sheets) => ({ clone: { id: 'clone' }, masters: [{ id: 'master', sheets }] });

test('each person gets the same key at every run, with a link', () => {
  const { google, rows } = firm(120);
  const settings = { ...firmSettings(), clone: { title: 'Pay', readerUrl: 'https://example.org/read/' } };
  const first = exec(google, settings).filter(({ person }) => person);
  const [{ id, privateKey }] = first;
  expect(first[0]).toEqual({
    id,
    person: 'hr@example.org',
    privateKey,
    link: `https://example.org/read/#id=${id}&key=${privateKey}`,
  });
  editing(google, 'master', 'Staff').set(5, SALARY, (rows[4][SALARY] += 500));
  expect(peopleOf(exec(google, { ...settings, clone: { id } }))).toEqual(peopleOf(first));
  expect(openedBy(google, peopleOf(first), 'Staff', id)).toEqual(dueTo(rows));
});

test("the decrypter takes a person's entry, and refuses a wrong one", () => {
  const { google, rows } = firm(60);
  const entries = exec(google, firmSettings());
  const pay = (settings) =>
    script(
      google,
      '(settings) => ColumnSeal.newDecrypter().exec({ settings })[0].getData().map((row) => row.Salary_decrypted)',
      settings,
    );
  const own = entries.find(({ person }) => person === rows[59][EMAIL]);
  expect(pay([own])).toEqual(rows.map((row, index) => (index === 59 ? row[SALARY] : '')));
  expect(pay(entries)).toEqual(rows.map((row) => row[SALARY]));
  expect(failureOf(() => pay([{ ...own, privateKey: 'ab'.repeat(32) }])).code).toBe('wrong-key');
});

test('managers are found across stacked masters, and through a joined sheet', () => {
  const rows = firmRows(90);
  const pick = (some, headers) => [
    headers,
    ...some.map((row) => headers.map((header) => row[FIRM_HEADERS.indexOf(header)])),
  ];
  const [own, pay] = [
    ['Id', 'Name', 'Team', 'Manager', 'Advice'],
    ['Id', 'Email', 'Salary', 'Bonus'],
  ];
  const tabs = {
    North: pick(rows.slice(0, 20), own),
    South: pick(rows.slice(20), own),
    Pay: pick(rows.toReversed(), pay),
  };
  const { google } = world([spreadsheet('master', tabs)]);
  const region = (name) => ({ ...FIRM_CHOICE, name, encrypt: ['Advice'], stack: true, renameAs: 'Staff' });
  const joined = {
    name: 'Pay',
    encrypt: ['Salary', 'Bonus'],
    join: { to: 'Staff', on: 'Id', matches: 'Id' },
  };
  const keys = peopleOf(exec(google, settingsOf(region('North'), region('South'), joined)));
  expect(openedBy(google, keys)).toEqual(dueTo(rows));
  const uneven = { ...region('South'), readers: FIRM_CHOICE.readers.slice(1) };
  expect(failureOf(() => exec(google, settingsOf(region('North'), uneven, joined))).message).toContain(
    'have different rules for "HR"',
  );
});

test('a joined sheet\'s "Email" names its own people', () => {
  const pupils = firmRows(40).map(([id, , email], pupil) => [id, email, 40 + ((pupil * 7) % 50)]);
  const tutors = pupils.map(([id], pupil) => [
    id,
    `tutor${pupil % 4}@example.org`,
    100 + ((pupil * 13) % 17),
  ]);
  const { google } = world([
    spreadsheet('master', {
      Staff: [['Id', 'Email', 'Grade'], ...pupils],
      T: [['Id', 'Email', 'Fee'], ...tutors],
    }),
  ]);
  const ruled = (name, column) => ({
    name,
    encrypt: [column],
    readers: [{ column: 'Email', opens: [column] }],
  });
  const join = { to: 'Staff', on: 'Id', matches: 'Id' };
  const opened = openedBy(
    google,
    peopleOf(
      exec(google, settingsOf({ ...ruled('Staff', 'Grade'), copy: ['Id'] }, { ...ruled('T', 'Fee'), join })),
    ),
  );
  expect(opened.get(pupils[3][1])).toEqual(new Set([`3 Grade ${pupils[3][2]}`]));
  expect([...opened.get('tutor1@example.org')].map((cell) => cell.split(' ')[1])).toEqual(
    Array(10).fill('Fee'),
  );
});

test('in stacked months, whoever was above a team in one month does not read it in the next', () => {
  const january = firmRows(80);
  const other = january.slice(1, 3).find((row) => row[EMAIL] !== january[4][MANAGER]);
  const february = january.with(4, january[4].with(MANAGER, other[EMAIL]));
  const { google } = world([
    spreadsheet('master', { M1: [FIRM_HEADERS, ...january], M2: [FIRM_HEADERS, ...february] }),
  ]);
  const keys = peopleOf(
    exec(google, settingsOf({ ...FIRM_CHOICE, name: 'M*', stack: true, renameAs: 'Staff' })),
  );
  const later = (cells) => [...(cells ?? [])].map((cell) => cell.replace(/^\d+/, (row) => Number(row) + 80));
  const [first, second] = [dueTo(january), dueTo(february)];
  expect(openedBy(google, keys)).toEqual(
    new Map([...first].map(([address, own]) => [address, new Set([...own, ...later(second.get(address))])])),
  );
});

test('a sheet may have no plain column, and its rule column may be encrypted', () => {
  const { google, owner, rows } = firm(60);
  const keys = peopleOf(
    exec(google, firmSettings({ copy: [], encrypt: ['Email', 'Name', ...FIRM_CHOICE.encrypt] })),
  );
  expect(
    valuesOf(google, 'clone', 'Staff')
      .slice(1)
      .flat()
      .every((cell) => cell.startsWith('cs3.')),
  ).toBe(true);
  const access = { cloneId: 'clone', keys: [keys.get(rows[50][EMAIL])] };
  const page = owner.call('readPage', {
    access,
    sheetId: sheetOf(google, 'clone', 'Staff').properties.sheetId,
  });
  expect([page.rows.filter(({ locked }) => !locked).map(({ cells }) => cells[0]), page.problems]).toEqual([
    [rows[50][SALARY]],
    [],
  ]);
});

describe('a gradebook', () => {
  const parents = (pupil) =>
    pupil % 40 === 1 ? `p${pupil - 1}@example.org` : `p${pupil}@example.org, q${pupil}@example.org`;
  const pupils = firmRows(120).map(([, name], pupil) => [
    name,
    parents(pupil),
    (pupil * 7) % 20,
    (pupil * 11) % 30,
  ]);
  const made = () =>
    world([
      spreadsheet('master', {
        Marks: [['Pupil', 'Parents', 'Week 1', 'Week 2'], ['Points possible', '', 20, 30], ...pupils],
      }),
    ]);
  const choice = {
    name: 'Marks',
    copy: ['Pupil'],
    encrypt: ['Week*'],
    everyReader: { column: 'Pupil', values: ['points possible'] },
  };

  test.each([
    [
      'parents',
      { readers: [{ column: 'Parents', opens: ['Week*'] }] },
      (owner) => owner.call('listPeople', { search: 'p40@' }).people[0],
      [0, 41, 42],
    ],
    [
      'groups',
      { keysByRow: 'Parents', rowKeys: { set: 's', opens: ['Week*'] } },
      (owner) => owner.call('listGroups', { set: 's' }).groups[40],
      [0, 41],
    ],
  ])('gives %s a new week, and the row that is for every reader', (_, rule, readerIn, own) => {
    const { google, owner } = made();
    owner.publish({ ...settingsOf({ ...choice, ...rule }), clone: { id: 'clone', portable: true } });
    const { privateKey } = readerIn(owner);
    editing(google, 'master', 'Marks').insertColumn(4, [
      'Week 3',
      10,
      ...pupils.map((_, pupil) => (pupil * 3) % 10),
    ]);
    owner.refresh();
    const access = { cloneId: 'clone', keys: [privateKey] };
    const page = new Sidebar(google, 'viewer').call('readPage', {
      access,
      sheetId: sheetOf(google, 'clone', 'Marks').properties.sheetId,
    });
    expect([page.columns.length, page.problems]).toEqual([4, []]);
    expect(page.rows.filter(({ locked }) => !locked).map(({ row }) => row - 2)).toEqual(own);
  });

  test('finds a parent by the names of their children', () => {
    const { owner } = made();
    owner.publish(settingsOf({ ...choice, readers: [{ column: 'Parents', opens: ['Week*'] }] }));
    const { people } = owner.call('listPeople', { search: pupils[41][0] });
    expect(people).toMatchObject([{ address: 'p40@example.org', rowNames: [pupils[40][0], pupils[41][0]] }]);
    expect(people[0].name).toBeUndefined();
  });
});

test.each([
  [' Ann@Example.org ;bo@example.org,\r\ncy@example.org;', ['ann', 'bo', 'cy'], false],
  ['Lee, Ann <ann@example.org>; "Fox, Bo" <bo@example.org>', ['ann', 'bo'], false],
  ['ann@example.org, Bo Fox <bo@example.org>', ['ann', 'bo'], false],
  ['mailto:ann@example.org\u00a0\u200b', ['ann'], false],
  ["ann@example.org <ann@example.org>, 'bo@example.org'", ['ann', 'bo'], false],
  ['ann@example.org, Bo', ['ann'], true],
  ['ann@example.org bo@example.org', [], true],
  ['ann@example', [], true],
  [42, [], true],
])('the cell %j names %j', (value, users, hasOther) => {
  const people = users.map((user) => `${user}@example.org`);
  expect(peopleIn({ kind: 'text', value, format: '' })).toEqual({ people, hasOther });
});

test.each([
  [
    { column: 'Boss', opens: ['Salary'] },
    '"Boss" says who may read master › Staff, but is not in that sheet',
  ],
  [{ column: 'Email', opens: ['Salary', 'Bonsu'] }, 'A rule opens "Bonsu", which is not in'],
  [{ column: 'Email', opens: ['Name'] }, 'would open nothing'],
  [{ people: ['hr'], opens: ['*'] }, 'lists "hr", which is no e-mail address'],
  [{ opens: ['*'] }, 'must either list people, or name a column'],
  [{ column: 'Manager', abov: 'Email', opens: ['*'] }, 'abov is not a known setting'],
])('the rule %j is refused before anything is written', (rule, message) => {
  const { google } = firm(20);
  expect(failureOf(() => exec(google, firmSettings({ readers: [rule] }))).message).toContain(message);
  expect(titlesOf(google, 'clone')).toEqual(['Notes']);
});

test('more people than the limit are refused at the review', () => {
  const rows = Array.from({ length: 5_001 }, (_, row) => [
    row % 97,
    [...'abcd'].map((one) => `${one}${row}@example.org`).join(),
  ]);
  const { owner } = world([spreadsheet('master', { S: [['Pay', 'Readers'], ...rows] })], {
    history: false,
    trace: false,
  });
  const settings = settingsOf({
    name: 'S',
    encrypt: ['Pay'],
    readers: [{ column: 'Readers', opens: ['Pay'] }],
  });
  expect(owner.call('review', { settings }).problems).toMatchObject([
    { code: 'limit', message: expect.stringContaining('20,004 people, and the limit is 20,000') },
  ]);
});
