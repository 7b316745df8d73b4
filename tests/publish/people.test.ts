// Rules that name people, in the sidebar and on a schedule. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { PEOPLE } from '../../shared/contract/people.ts';
import { exec, failureOf, Sidebar } from '../support/addon.ts';
import {
  dueTo,
  EMAIL,
  firm,
  firmSettings,
  HR,
  keysByAddress,
  listAll,
  MANAGER,
  NAME,
  opener,
  SALARY,
} from '../support/firm.ts';
import { sheetOf, titlesOf, valuesOf } from '../support/sheets.ts';

function published(people = 200, more = {}) {
  const made = firm(people);
  const { google, owner } = made;
  const result = owner.publish(firmSettings(more));
  const now = () => valuesOf(google, 'master', 'Staff').slice(1);
  /** Holds every working key to the master, and gives those keys. */
  function checked() {
    const [keys, open, due] = [keysByAddress(owner), opener(google), dueTo(now())];
    expect(new Map([...keys].map(([address, key]) => [address, open(key)]))).toEqual(due);
    return keys;
  }
  const find = (search) => owner.call('listPeople', { search }).people[0];
  return { ...made, result, checked, find, opens: (key) => opener(google)(key).size };
}

const messages = ({ warnings }, code) =>
  warnings.filter((one) => one.code === code).map(({ message }) => message);

describe('a firm of 400', () => {
  const { google, owner, rows, result, checked, find } = published(400);
  const keys = checked();
  const [ceo, vp] = rows.map((row) => row[EMAIL]);
  const pageOf = (address) =>
    new Sidebar(google, 'viewer').call('readPage', {
      access: { cloneId: 'clone', keys: [keys.get(address)] },
      sheetId: sheetOf(google, 'clone', 'Staff').properties.sheetId,
    });

  test('has one key for each person, and no other', () => {
    expect([new Set(keys.values()).size, result.keys, result.groups]).toEqual([
      401,
      [],
      [expect.objectContaining({ set: PEOPLE, count: 401, waiting: 401 })],
    ]);
  });

  test('gives no key that opens more than its box says', () => {
    const [open, due] = [opener(google), dueTo(rows)];
    for (const address of [rows[30][EMAIL], rows[399][EMAIL]])
      expect(open(keys.get(address), { everywhere: true })).toEqual(due.get(address));
  });

  test('shows a manager everyone below, and her own pay without her advice', () => {
    const { columns, rows: shown, problems } = pageOf(vp);
    expect([columns.map(({ name }) => name).slice(3), problems]).toEqual([['Salary', 'Bonus', 'Advice'], []]);
    expect(shown[1]).toMatchObject({ locked: [5], isOwn: true });
    expect(shown[1].cells[3]).toBe(rows[1][SALARY]);
    expect(3 * shown.filter(({ locked }) => !locked).length + 2).toBe(dueTo(rows).get(vp).size);
  });

  test('shows an employee no column that their rule does not open, and HR every row', () => {
    expect(pageOf(rows[399][EMAIL]).columns.map(({ name }) => name)).not.toContain('Advice');
    const { rows: shown, problems } = pageOf(HR);
    expect([shown.map(({ cells }) => cells[3]), problems]).toEqual([rows.map((row) => row[SALARY]), []]);
  });

  test('keeps addresses out of the clone and the user store, and shows nobody which rows have the same readers', () => {
    expect(JSON.stringify([google.drive.export('clone'), google.properties('owner')])).not.toMatch(
      /\d@example/,
    );
    const [title] = titlesOf(google, 'clone').filter((name) => name.startsWith('ColumnSeal boxes'));
    const directory = valuesOf(google, 'clone', title)
      .slice(0, 5)
      .flatMap(([text]) => text.split(':')[2].split('.'));
    expect([directory.length, new Set(directory.map(({ length }) => length)).size]).toEqual([401, 1]);
    expect(sheetOf(google, 'clone', title).properties.hidden).toBe(true);
  });

  test('lists what each person reads and why, and finds them by name or address', () => {
    expect(find(rows[0][NAME].toUpperCase())).toMatchObject({
      address: ceo,
      name: rows[0][NAME],
      state: 'active',
      isNew: true,
      reads: [
        { sheet: 'Staff', rule: 'Email', why: 'named', rows: 1, columns: ['Salary', 'Bonus'] },
        { sheet: 'Staff', rule: 'Manager', why: 'above', rows: 399, columns: ['Salary', 'Bonus', 'Advice'] },
      ],
    });
    expect(find('hr@').reads).toMatchObject([{ rule: 'HR', why: 'listed', rows: 400 }]);
  });

  test('"View as" agrees with the key', () => {
    const [sheet] = owner.call('viewAs', {
      settings: result.settings,
      person: ` ${vp.toUpperCase()}`,
      rows: 500,
    }).sheets;
    const opened = sheet.rows.flatMap((row) => row.slice(3).filter((cell) => cell !== null));
    expect([sheet.rows.length, opened.length]).toEqual([400, dueTo(rows).get(vp).size]);
  });
});

test('after a move, a leaver and a joiner, the others keep their keys, and the owner is told by name', () => {
  const { google, owner, rows, master, checked, opens } = published();
  const before = checked();
  master.set(21, MANAGER, rows[20][MANAGER] === rows[4][EMAIL] ? rows[5][EMAIL] : rows[4][EMAIL]);
  master.deleteRows(200, 1);
  master.insertRows(100, [
    [
      'E09001',
      'Noor Example',
      ' Noor@Example.org',
      `${rows[2][EMAIL]}; ${rows[3][EMAIL]}`,
      rows[2][4],
      51_000,
      0,
      '',
    ],
  ]);
  expect(messages(owner.refresh(), 'people')).toEqual([
    'Noor Example (noor@example.org) is a new reader.',
    `${rows[199][NAME]} (${rows[199][EMAIL]}) no longer has access.`,
  ]);
  const after = checked();
  expect(
    [...before].filter(([address, key]) => after.get(address) !== key).map(([address]) => address),
  ).toEqual([rows[199][EMAIL]]);
  expect(opens(before.get(rows[199][EMAIL]))).toBe(0);
  expect(titlesOf(google, 'clone').filter((title) => title.startsWith('ColumnSeal'))).toHaveLength(1);
});

test('a key returns with the very same rows, and with no others', () => {
  const { owner, rows, master, find } = published(60);
  const [same, other] = [rows[58], rows[59]];
  const keysNow = () => [same, other].map((row) => find(row[EMAIL]).privateKey);
  const before = keysNow();
  master.deleteRows(59, 2);
  owner.refresh();
  master.insertRows(59, [
    same,
    ['E09002', 'Kim Example', other[EMAIL], other[MANAGER], other[4], 40_000, 0, ''],
  ]);
  owner.refresh();
  expect(keysNow().map((key, index) => key === before[index])).toEqual([true, false]);
});

test('access that is removed stays so while the master names them, and those above still read the team', () => {
  const { google, owner, rows, result, find, opens } = published(60);
  const [top, { id, privateKey, address }] = [find(rows[0][EMAIL]).privateKey, find(rows[1][EMAIL])];
  const whole = opens(top);
  owner.call('setSchedule', { every: 'hourly' });
  owner.call('removeAccess', { id });
  expect(find(address)).toMatchObject({ state: 'pending', isRemoved: true });
  google.clock.advance(3_600_000);
  google.fireTriggers();
  expect([opens(privateKey), opens(top), find(address)]).toEqual([
    0,
    whole,
    expect.objectContaining({ state: 'removed', reads: [] }),
  ]);
  owner.publish(result.settings);
  expect([opens(privateKey), find(address).privateKey]).toEqual([0, undefined]);
  expect(owner.call('viewAs', { settings: result.settings, person: address }).sheets[0].ownRows).toBe(0);
  const [, own] = owner.call('review', { settings: result.settings }).sheets[0].rules;
  expect(own.readers).toBe(59);
  owner.call('restoreAccess', { id });
  owner.refresh();
  expect([opens(privateKey), opens(find(address).privateKey)]).toEqual([0, dueTo(rows).get(address).size]);
});

test('a replaced key opens nothing after the refresh, and its successor is new', () => {
  const { owner, rows, find, opens } = published(60);
  owner.call('confirmNotesSent', { set: PEOPLE, ids: listAll(owner).map(({ id }) => id) });
  const { id, privateKey, address } = find(rows[40][EMAIL]);
  owner.call('replaceGroupKey', { set: PEOPLE, id });
  expect(owner.refresh().groups).toMatchObject([{ waiting: 1 }]);
  expect([opens(privateKey), opens(find(address).privateKey), find(address).isNew]).toEqual([0, 2, true]);
});

test('what a draft takes from a rule holds at the next refresh, and what it adds does not', () => {
  const { google, owner, rows, result, checked } = published(60);
  const keys = checked();
  const draft = structuredClone(result.settings);
  draft.masters[0].sheets[0].readers = [
    { name: 'HR', people: [HR, 'audit@example.org'], opens: ['Salary', 'Bonus'] },
    { column: 'Email', opens: ['Salary', 'Advice'] },
    { column: 'Manager', opens: ['Salary', 'Bonus', 'Advice'] },
  ];
  owner.call('saveDraft', { settings: draft });
  owner.refresh();
  const columnsOf = (address) =>
    new Set([...opener(google)(keys.get(address))].map((cell) => cell.split(' ')[1]));
  expect([HR, rows[59][EMAIL]].map(columnsOf)).toEqual([new Set(['Salary', 'Bonus']), new Set(['Salary'])]);
  const direct = rows.filter((row) => row[MANAGER] === rows[0][EMAIL]).length;
  expect(opener(google)(keys.get(rows[0][EMAIL])).size).toBe(1 + 3 * direct);
  expect(keysByAddress(owner).has('audit@example.org')).toBe(false);
  const stale = failureOf(() => owner.publish(result.settings, { tick: [] }));
  expect(stale.message).toContain('would read more than today');
});

test('rules follow a renamed column, and nobody gets a new key', () => {
  const { owner, master, checked } = published(60);
  const keys = checked();
  master.set(0, MANAGER, 'Reports to');
  const { settings } = owner.publish(owner.refresh().settings, { tick: [] });
  expect(settings.masters[0].sheets[0].readers[2].column).toBe('Reports to');
  owner.refresh();
  expect(checked()).toEqual(keys);
});

describe('the review', () => {
  function reviewed(change, more) {
    const { owner, rows, master } = firm(100);
    change(master, rows);
    return owner.call('review', { settings: firmSettings(more) });
  }

  test('names cells that are no address, managers who cannot be found, and rows that nobody reads', () => {
    const review = reviewed(
      (master, rows) => {
        master.set(70, EMAIL, 'n/a');
        master.set(70, MANAGER, '');
        master.set(80, MANAGER, `${rows[3][EMAIL]}, Bo`);
        master.set(85, EMAIL, '');
        master.set(90, MANAGER, 'gone@example.org');
      },
      { readers: firmSettings().masters[0].sheets[0].readers.slice(1) },
    );
    expect(review.warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^"Email" has text that is no e-mail address in C71 of master › Staff/),
      expect.stringMatching(/^"Manager" has text that is no e-mail address in D81 of/),
      expect.stringMatching(/^"Email" is empty in C86 of master › Staff/),
      expect.stringMatching(/^The manager in D91 of master › Staff is not found in "Email"/),
      expect.stringMatching(/^Nobody can read the private cells in row 71 of master › Staff/),
    ]);
    expect(review.sheets[0].rules).toMatchObject([
      { kind: 'named', readers: 98 },
      { kind: 'above', rule: 'Manager' },
    ]);
  });

  test.each([
    [
      'a circle',
      (master, rows) => [master.set(2, MANAGER, rows[2][EMAIL]), master.set(3, MANAGER, rows[1][EMAIL])],
      /D[34] and D[34] of master › Staff go round in a circle/,
    ],
    [
      'their own manager',
      (master, rows) => master.set(1, MANAGER, rows[0][EMAIL]),
      /D2 of master › Staff makes someone their own manager/,
    ],
  ])('refuses %s, and names the cells', (_, change, message) => {
    expect(reviewed(change).problems).toMatchObject([
      { code: 'bad-settings', message: expect.stringMatching(message) },
    ]);
  });
});

test('the owner is told when a manager has lost her row and still reads her team', () => {
  const { owner, rows, master } = published(100);
  master.deleteRows(2, 1);
  expect(messages(owner.refresh(), 'people')).toEqual([
    expect.stringContaining(
      `${rows[1][NAME]} (${rows[1][EMAIL]}) has no row, but is still named as manager in D`,
    ),
  ]);
  expect(messages(owner.refresh(), 'people')).toEqual([]);
});

test('a key that one setup replaces is pending until another that has the person has refreshed too', () => {
  const { google, owner, rows, find } = published(60);
  const script = () => exec(google, firmSettings({ renameAs: 'Copy' }));
  script();
  const { id, address } = find(rows[50][EMAIL]);
  owner.call('replaceGroupKey', { set: PEOPLE, id });
  owner.refresh();
  expect(find(address).state).toBe('pending');
  script();
  expect(['Staff', 'Copy'].map((sheet) => opener(google, sheet)(find(address).privateKey).size)).toEqual([
    2, 2,
  ]);
});

describe('a sudden change in who reads what', () => {
  /** The last row that is not below the first vice-president. */
  const outsider = (rows) => {
    const own = [...dueTo(rows).get(rows[1][EMAIL])].map((cell) => parseInt(cell));
    return rows.findLastIndex((_, row) => !own.includes(row));
  };
  const column = (rows, index) => rows.map((row) => [row[index]]);
  test.each([
    [
      'the addresses are sorted alone',
      (master, rows) => master.write(61, EMAIL, column(rows.slice(60), EMAIL).sort()),
      /"Email"/,
    ],
    [
      'the managers shift by a row',
      (master, rows) => master.write(60, MANAGER, column(rows.slice(60), MANAGER)),
      /"Manager"/,
    ],
    [
      'one manager is filled down',
      (master, rows) => master.write(100, MANAGER, Array(40).fill([rows[99][MANAGER]])),
      /all have the same one/,
    ],
    ['the managers are cleared', (master) => master.write(1, MANAGER, Array(200).fill([''])), /name nobody/],
    [
      'a vice-president is put under a junior',
      (master, rows) => master.set(2, MANAGER, rows[outsider(rows)][EMAIL]),
      /The manager in D3 .* would read \d+ rows in place of 0/,
    ],
    [
      "a vice-president's address is added to a junior's row",
      (master, rows) =>
        master.set(1 + outsider(rows), EMAIL, `${rows[outsider(rows)][EMAIL]}, ${rows[1][EMAIL]}`),
      /give them different managers/,
    ],
    ["a row gets another's address", (master, rows) => master.set(150, EMAIL, rows[180][EMAIL]), /C151/],
    [
      'advice is pasted over a column with more readers',
      (master, rows) => master.write(50, SALARY + 1, column(rows.slice(49, 90), SALARY + 2)),
      /"Advice"/,
    ],
  ])('stops a refresh when %s', (_, change, message) => {
    const { google, owner, rows, master } = published();
    const before = valuesOf(google, 'clone', 'Staff');
    change(master, rows);
    expect(failureOf(() => owner.refresh()).message).toMatch(message);
    expect(valuesOf(google, 'clone', 'Staff')).toEqual(before);
  });

  test('does not stop one after a reorganisation, or a sort of whole rows', () => {
    const { owner, rows, master, checked } = published();
    master.write(
      60,
      MANAGER,
      rows
        .slice(59)
        .map((row, index) => [index % 5 < 3 ? rows[4 + ((index * 7) % 10)][EMAIL] : row[MANAGER]]),
    );
    master.sort(NAME);
    owner.refresh();
    checked();
  });

  test.each([
    [
      'two rows trade places',
      (master, rows) => [master.write(30, 0, [rows[40]]), master.write(41, 0, [rows[29]])],
    ],
    ['a row gets another manager', (master, rows) => master.set(50, MANAGER, rows[0][EMAIL])],
  ])('stops a job during which %s', (_, change) => {
    const { owner, rows, master, checked } = published(60);
    owner.call('refresh');
    change(master, rows);
    expect(failureOf(() => owner.finish('publish')).code).toBe('changed');
    owner.refresh();
    checked();
  });
});

test('a clone whose boxes were deleted says so to readers, and the next scheduled run mends it', () => {
  const { google, owner, checked } = published(60);
  const keys = [checked().get(HR)];
  owner.call('setSchedule', { every: 'hourly' });
  const { sheetId } = sheetOf(
    google,
    'clone',
    titlesOf(google, 'clone').find((title) => title.includes('boxes')),
  ).properties;
  google.sheets('editor').Spreadsheets.batchUpdate({ requests: [{ deleteSheet: { sheetId } }] }, 'clone');
  expect(owner.call('inspectClone', { cloneId: 'clone', keys }).sheets[0].columns[0].problem.code).toBe(
    'damaged',
  );
  google.clock.advance(3_600_000);
  google.fireTriggers();
  checked();
});

test('View as takes a name, and asks which one when two people have it', () => {
  const { owner, rows, master } = firm(100);
  master.set(5, NAME, 'Zoë Quill');
  master.set(6, NAME, 'Zoe Quillon');
  for (const row of [7, 8]) master.set(row, NAME, 'Sam Twin');
  const { settings } = owner.call('review', { settings: firmSettings() });
  const view = (person) => owner.call('viewAs', { settings, person, rows: 500 }).sheets[0];
  expect(view('zoe quill')).toEqual(view(rows[4][EMAIL]));
  expect([view('zoe quill').rows[0][NAME], view('Nobody Here').ownRows]).toEqual(['Zoë Quill', 0]);
  expect(failureOf(() => view('Sam Twin')).message).toContain(`${rows[6][EMAIL]} and ${rows[7][EMAIL]}`);
});
