// The owner's side of keys by row. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { exec, failureOf, script, Sidebar, world } from '../support/addon.ts';
import { editing, grid, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';
import { staffRows } from '../support/staff.ts';

const ROWS = grid(
  'Name,Team,Lead,Pay,Advice/Ann,Sales,Una,1000,stay/Bo,Legal,Vic,2000,move/Cy, Sales ,Una,3000,rise/Di,,,4000,wait',
);
const STAFF = { name: 'S', copy: ['Name', 'Team'], encrypt: ['Pay', 'Advice'], keysByRow: 'Team' };
const settingsOf = (...sheets) => ({
  clone: { id: 'clone', portable: true },
  masters: [{ id: 'master', sheets }],
});

/** What a key shows in the private view: for each sheet, the values that open. */
function seenBy(google, key) {
  const viewer = new Sidebar(google, 'viewer');
  const access = { cloneId: 'clone', keys: [key] };
  const open = viewer
    .call('inspectClone', access)
    .sheets.filter(({ columns }) => columns.some((column) => column.open));
  return open.flatMap(({ sheetId }) => {
    const { columns, rows, problems } = viewer.call('readPage', { access, sheetId });
    expect(problems).toEqual([]);
    return rows.flatMap(({ cells }) => cells.filter((cell, index) => columns[index].revealed && cell !== ''));
  });
}

function published(choices = [{ ...STAFF, rowKeys: { set: 'team', opens: ['Pay'] } }], sheets = { S: ROWS }) {
  const { google, owner } = world([spreadsheet('master', sheets)]);
  // The owner asks for a key for each whole column as well.
  const { settings } = owner.call('review', { settings: settingsOf(...choices) });
  for (const entry of settings.masters[0].sheets.flatMap(({ columns }) => columns)) {
    if (entry.action !== 'encrypt' || entry.keys) continue;
    entry.keys = [entry.name];
    if (!settings.keys.some(({ name }) => name === entry.name))
      settings.keys.push({ name: entry.name, kind: 'generated' });
  }
  const result = owner.publish(settings);
  const groups = (more) => owner.call('listGroups', { set: 'team', ...more }).groups;
  const keyOf = (value) => groups().find((group) => group.value === value).privateKey;
  return {
    google,
    owner,
    result,
    groups,
    keyOf,
    sees: (key) => seenBy(google, key),
    master: editing(google, 'master', 'S'),
  };
}

test("a group's key opens the chosen columns in its own rows, and a column's key every row", () => {
  const { owner, result, groups, keyOf, sees } = published();
  expect(result.groups).toEqual([{ set: 'team', column: 'Team', count: 2, waiting: 2 }]);
  expect(groups()).toMatchObject([
    { value: 'Sales', rows: 2, isNew: true, isPublished: true },
    { value: 'Legal', rows: 1 },
  ]);
  expect([keyOf('Sales'), keyOf('Legal'), owner.keys.Pay].map(sees)).toEqual([
    [1000, 3000],
    [2000],
    [1000, 2000, 3000, 4000],
  ]);
});

test('a row that changes group is read by its new group alone, and the owner is told of a new group', () => {
  const { google, owner, master, groups, keyOf, sees } = published();
  const sales = keyOf('Sales');
  owner.call('confirmNotesSent', { set: 'team', ids: groups().map(({ id }) => id) });
  master.set(1, 1, 'Legal');
  master.set(4, 1, 'Studio');
  expect(groups().filter(({ isPublished }) => !isPublished)).toMatchObject([{ value: 'Studio' }]);
  expect(owner.refresh().warnings).toEqual([
    { code: 'new-groups', message: expect.stringMatching(/^1 group of "Team" still waits for its note/) },
  ]);
  expect([sales, keyOf('Legal'), keyOf('Studio')].map(sees)).toEqual([[3000], [1000, 2000], [4000]]);
  expect(JSON.stringify(google.properties('owner'))).not.toMatch(/Studio|cskey1/);
});

test("one group's key is replaced alone, by the next scheduled run, and no old settings bring it back", () => {
  const { google, owner, result, groups, keyOf, sees } = published();
  const [sales, legal] = [keyOf('Sales'), keyOf('Legal')];
  owner.call('setSchedule', { every: 'hourly' });
  owner.call('replaceGroupKey', { set: 'team', id: groups()[0].id });
  google.clock.advance(3_600_000);
  google.fireTriggers();
  expect([sales, keyOf('Sales'), legal].map(sees)).toEqual([[], [1000, 3000], [2000]]);
  owner.publish(result.settings);
  expect(sees(sales)).toEqual([]);
});

test("a group's key is retired when it leaves, so a value that is used again gets a new one", () => {
  const { owner, master, groups, keyOf, sees } = published();
  const old = keyOf('Legal');
  owner.call('confirmNotesSent', { set: 'team', ids: groups().map(({ id }) => id) });
  master.deleteRows(2, 1);
  owner.refresh();
  master.insertRows(2, [['Ed', 'Legal', 'Wyn', 5000, 'start']]);
  expect(owner.refresh().groups).toMatchObject([{ count: 2, waiting: 1 }]);
  expect([old, keyOf('Legal')].map(sees)).toEqual([[], [5000]]);
});

test('one key covers a group in stacked sheets and in other sheets of the same set', () => {
  const sheets = {
    S: ROWS,
    T: grid('Team,Name,Pay,Advice/Sales,Ed,5000,go'),
    U: grid('Team,Budget/Legal,70000/Sales,80000'),
  };
  const stacked = { ...STAFF, renameAs: 'All', stack: true };
  const { groups, keyOf, sees } = published(
    [
      stacked,
      { ...stacked, name: 'T' },
      { name: 'U', copy: ['Team'], encrypt: ['Budget'], keysByRow: 'Team' },
    ],
    sheets,
  );
  expect(groups()[0]).toMatchObject({ value: 'Sales', rows: 4 });
  expect(sees(keyOf('Sales'))).toEqual([1000, 'stay', 3000, 'rise', 5000, 'go', 80_000]);
});

test('a value goes beside a group only when all its rows agree on it, and never an encrypted one', () => {
  const { groups } = published();
  expect(['Lead', 'Name', 'Pay'].map((beside) => groups({ beside }).map((group) => group.beside))).toEqual([
    ['Una', 'Vic'],
    [null, 'Bo'],
    [undefined, undefined],
  ]);
});

test('the column that makes the groups may be encrypted, and can still hold their addresses', () => {
  const pupils = staffRows(120, ['Email', 'Name', 'Bonus']);
  const opens = pupils[0];
  const { google, owner, master, groups, keyOf, sees } = published(
    [{ name: 'S', encrypt: opens, keysByRow: 'Email', rowKeys: { set: 'team', opens } }],
    { S: pupils },
  );
  const [email, name, bonus] = pupils.find((row, index) => index > 0 && row.every(Boolean));
  expect(sees(keyOf(email))).toEqual([email, name, bonus]);
  expect(
    JSON.stringify(titlesOf(google, 'clone').map((title) => valuesOf(google, 'clone', title))),
  ).not.toContain(email);
  expect(groups({ beside: 'Email' }).filter(({ value, beside }) => beside !== value)).toEqual([]);
  expect(groups({ beside: 'Name' }).filter(({ beside }) => beside)).toEqual([]);
  master.write(
    1,
    0,
    pupils
      .slice(1)
      .map(([address]) => [address])
      .toReversed(),
  );
  expect(failureOf(() => owner.refresh()).message).toContain('"Email"');
});

test('"View as" shows what each key would', () => {
  const { owner, result } = published();
  const rowsFor = (as) =>
    owner.call('viewAs', { settings: result.settings, ...as }).sheets[0].rows.map((row) => row.slice(2));
  expect(rowsFor({})).toEqual(Array(4).fill([null, null]));
  expect(rowsFor({ key: 'Advice' })[1]).toEqual([null, 'move']);
  expect(rowsFor({ group: { set: 'team', value: 'Legal' } })).toEqual([
    ['2000', null],
    [null, null],
    [null, null],
  ]);
});

describe('the access check', () => {
  test.each([
    ['pasted over', (master) => master.write(0, 1, [['Town'], ['Legal'], ['Sales'], ['York']])],
    [
      "given another column's values",
      (master) =>
        master.write(
          1,
          1,
          ROWS.slice(1).map(([name]) => [`${name} Example`]),
        ),
    ],
  ])('stops when the grouping column is %s', (_, change) => {
    const rows = ROWS.map(([name, ...rest], row) => [row === 0 ? name : `${name} Example`, ...rest]);
    const { owner, master } = published([{ ...STAFF, copy: ['Name'] }], { S: rows });
    change(master);
    expect(failureOf(() => owner.refresh()).message).toContain(
      'That column decides whose key opens each row',
    );
  });

  test('stops when it is gone, and follows a rename with the same keys', () => {
    const { owner, master, keyOf, sees } = published();
    const key = keyOf('Legal');
    master.set(0, 1, 'Group');
    owner.publish(owner.refresh().settings);
    expect(sees(key)).toEqual([2000]);
    master.deleteColumn(1);
    expect(failureOf(() => owner.refresh()).code).toBe('column-missing');
  });

  test('asks for a tick before old settings bring removed row keys back', () => {
    const { owner, result } = published();
    const without = structuredClone(result.settings);
    Object.assign(without.masters[0].sheets[0], { keysByRow: undefined, rowKeys: undefined });
    owner.publish(without, { tick: [] });
    expect(failureOf(() => owner.publish(result.settings, { tick: [] })).message).toContain(
      'The key "for each Team" would open more',
    );
  });

  test('warns of values that differ only in case, and quotes them only if they are public', () => {
    const { owner } = world([spreadsheet('master', { S: [...ROWS, ['Ed', 'sales', '', 1, 'x']] })]);
    const messagesFor = (more) =>
      owner
        .call('review', { settings: settingsOf({ ...STAFF, ...more }) })
        .warnings.filter(({ code }) => code === 'groups')
        .map(({ message }) => message);
    expect(messagesFor({})).toEqual([expect.stringContaining('such as "Sales" and "sales"')]);
    expect(messagesFor({ copy: ['Name'] })).toEqual([expect.not.stringContaining('ales')]);
  });
});

describe('a script', () => {
  const made = (rows = ROWS) => world([spreadsheet('master', { S: rows })]).google;

  test('gets an entry for each column and each group', () => {
    const google = made();
    const keys = exec(google, settingsOf(STAFF));
    const place = { id: 'clone', sheetName: 'S', privateKey: expect.stringMatching(/^cskey1/) };
    expect(keys).toEqual([
      { ...place, columnName: 'Pay' },
      { ...place, columnName: 'Advice' },
      { ...place, group: 'Sales' },
      { ...place, group: 'Legal' },
    ]);
    expect(seenBy(google, keys[3].privateKey)).toEqual([2000, 'move']);
  });

  test("gives each group's key with the fourth argument, and is stopped if it ignores that", () => {
    const google = made();
    const run = ({ settings, ignores }) => {
      settings.masters[0].sheets[0].generatePrivateKey = (_master, _sheet, _column, group) =>
        (({ Sales: 'a', Legal: 'b' })[ignores || group] ?? 'c').repeat(64);
      return ColumnSeal.newCrypter({ settings }).exec();
    };
    expect(
      failureOf(() => script(google, run, { settings: settingsOf(STAFF), ignores: true })).message,
    ).toContain('Use its fourth argument');
    expect(titlesOf(google, 'clone')).toEqual(['Notes']);
    script(google, run, { settings: settingsOf(STAFF) });
    expect(seenBy(google, 'b'.repeat(64))).toEqual([2000, 'move']);
  });

  test("is stopped if any group would get a column's key, and asks each sheet for its own keys", () => {
    const { google } = world([spreadsheet('master', { S: ROWS, T: ROWS })]);
    const run = ({ settings, letters }) => {
      settings.masters[0].sheets.forEach((sheet, index) => {
        sheet.generatePrivateKey = (_master, _sheet, _column, group) =>
          (letters[index][group] ?? 'c').repeat(64);
      });
      return ColumnSeal.newCrypter({ settings }).exec();
    };
    const settings = settingsOf(STAFF, { ...STAFF, name: 'T' });
    const first = { Sales: 'a', Legal: 'b' };
    expect(
      failureOf(() => script(google, run, { settings, letters: [first, { Sales: 'd' }] })).message,
    ).toContain('Use its fourth argument');
    script(google, run, { settings, letters: [first, { Sales: 'd', Legal: 'e' }] });
    expect(['b', 'e'].map((letter) => seenBy(google, letter.repeat(64)))).toEqual([
      [2000, 'move'],
      [2000, 'move'],
    ]);
  });

  test.each([
    [{ ...settingsOf(STAFF), clone: { id: 'clone' } }, 'cannot work without the About sheet'],
    [settingsOf({ ...STAFF, encrypt: [] }), 'would open nothing'],
    [settingsOf({ ...STAFF, keysByRow: 'Town' }), '"Town" is named in the keys by row'],
  ])('is refused when its keys by row cannot work (%#)', (settings, message) => {
    expect(failureOf(() => exec(made(), settings)).message).toContain(message);
  });

  test('is refused past the limit, before anything is written', () => {
    const google = made([['Team', 'Pay'], ...Array.from({ length: 10_001 }, (_, id) => [`t${id}`, 1])]);
    expect(
      failureOf(() =>
        exec(google, settingsOf({ name: 'S', copy: ['Team'], encrypt: ['Pay'], keysByRow: 'Team' })),
      ),
    ).toMatchObject({ code: 'limit', message: expect.stringContaining('the limit is 10,000') });
    expect(titlesOf(google, 'clone')).toEqual(['Notes']);
  });
});

describe('groups stay with their rows', () => {
  const PUPILS = Array.from({ length: 8 }, (_, index) => [`p${index}`, `Pupil ${index}`, 50 + index]);
  const choice = {
    name: 'S',
    copy: ['Id', 'Name'],
    encrypt: ['Mark'],
    keysByRow: 'Id',
    rowKeys: { set: 'team', opens: ['Mark'] },
  };
  const marks = () => published([choice], { S: [['Id', 'Name', 'Mark'], ...PUPILS] });

  test('a refresh stops when the grouping column alone was sorted', () => {
    const { owner, master } = marks();
    master.write(1, 0, PUPILS.map(([id]) => [id]).reverse());
    expect(failureOf(() => owner.refresh())).toMatchObject({
      code: 'unconfirmed',
      message: expect.stringContaining('sorted or shifted without the other columns'),
    });
  });

  test('it goes on when whole rows were sorted', () => {
    const { owner, master, sees, keyOf } = marks();
    master.write(1, 0, [...PUPILS].reverse());
    owner.refresh();
    expect(sees(keyOf('p1'))).toEqual([51]);
  });
});

test('a key does not go beside the one member of a team who has an address', () => {
  const { groups } = published(undefined, {
    S: ROWS.map((row, index) => (index === 3 ? row.with(2, '') : row)),
  });
  expect(groups({ beside: 'Lead' }).map((group) => group.beside)).toEqual([null, 'Vic']);
});
