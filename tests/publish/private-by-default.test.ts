// What a new sheet starts with in the sidebar. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { exec, failureOf, settingsFor, world } from '../support/addon.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';
import { staffRows } from '../support/staff.ts';

const people = (count) => staffRows(count, ['Id', 'Name', 'Team', 'Salary']);

function added(sheet) {
  const { google, owner } = world([spreadsheet('master', { S: sheet })]);
  const described = owner.call('describeSheet', { masterId: 'master', choice: { name: 'S' } });
  return { google, owner, ...described };
}
const actionsOf = ({ columns }) => columns.map(({ name, action }) => `${name} ${action}`);
const set = ({ columns }, action, ...names) =>
  columns.filter(({ name }) => names.includes(name)).forEach((entry) => (entry.action = action));
const portable = (choice) => ({ ...settingsFor(choice), clone: { id: 'clone', portable: true } });

describe('columns', () => {
  test('start encrypted whatever they are called, and hidden and empty ones start skipped', () => {
    const rows = people(1200)
      .slice(1)
      .map(([id, name, team, pay], row) => [id, name, team, '', row === 1150 ? 'late' : '', pay]);
    const { choice, headerRow, columns } = added({
      rows: [['Title'], [], ['TIN #', 'Notes', 'Provision', 'Unused', 'Rare', ''], ...rows],
      columnMetadata: [{}, { hiddenByUser: true }],
    });
    expect(actionsOf(choice)).toEqual([
      'TIN # encrypt',
      'Notes skip',
      'Provision encrypt',
      'Unused skip',
      'Rare encrypt',
      'F encrypt',
    ]);
    expect([headerRow, columns.slice(0, 3).map(({ sample }) => sample)]).toEqual([3, rows[0].slice(0, 3)]);
  });

  test('of a table with no rows yet start encrypted', () => {
    expect(actionsOf(added([['Name', 'Answer']]).choice)).toEqual(['Name encrypt', 'Answer encrypt']);
  });

  test('show no value in the clone, even when a title is taken for the header', () => {
    const rows = staffRows(200, ['Name', 'Team', 'Salary']);
    const { google, owner, choice } = added([['Staff payroll', '', 'J. Doe'], ...rows]);
    expect(choice.columns.map(({ action }) => action)).toEqual(Array(3).fill('encrypt'));
    owner.publish(settingsFor({ ...choice, headerRow: 1 }), { tick: ['header-doubt', 'second-table'] });
    expect(
      valuesOf(google, 'clone', 'S')
        .slice(1)
        .flat()
        .filter((cell) => !/^cs1\./.test(cell)),
    ).toEqual([]);
  });
});

describe('keys', () => {
  const ROWS = people(120);

  test('are one for all columns in the sidebar, and one for each in a script', () => {
    const { google, owner, choice } = added(ROWS);
    set(choice, 'copy', 'Id');
    expect(owner.publish(settingsFor(choice)).keys).toEqual([
      { name: 'Readers', columns: ['Name', 'Team', 'Salary'] },
    ]);
    expect(
      owner.read('clone', [owner.keys.Readers]).cells.map((row) => row.map((cell) => cell.value ?? cell)),
    ).toEqual(ROWS);
    const scripted = exec(
      google,
      settingsFor({ name: 'S', renameAs: 'T', copy: ['Id'], encrypt: ['Name', 'Salary'] }),
    );
    expect(new Set(scripted.map(({ privateKey }) => privateKey)).size).toBe(2);
  });

  test('that were handed out gain no column unasked, and get none back', () => {
    const { owner, choice } = added(ROWS);
    set(choice, 'skip', 'Team');
    const { settings } = owner.publish(settingsFor(choice));
    const [sheet] = settings.masters[0].sheets;
    set(sheet, 'encrypt', 'Team');
    delete sheet.columns[3].keys;
    expect(owner.publish(settings).keys).toEqual([
      { name: 'Readers', columns: ['Id', 'Name'] },
      { name: 'Readers (2)', columns: ['Team', 'Salary'] },
    ]);
  });

  test('for whole columns are not made beside keys by row, and a column that none opens is pointed out', () => {
    const { owner, choice } = added(ROWS);
    set(choice, 'skip', 'Id');
    const settings = portable({
      ...choice,
      keysByRow: 'Id',
      rowKeys: { set: 'id', opens: ['Name', 'Salary'] },
    });
    expect(owner.call('review', { settings }).warnings).toContainEqual({
      code: 'no-key',
      message: expect.stringContaining('No key opens "Team" in "S"'),
    });
    const published = owner.publish(settings);
    expect([published.keys, published.settings.keys, published.groups[0].count]).toEqual([[], [], 120]);
    expect(owner.refresh().keys).toEqual([]);
  });
});

describe('hidden rows', () => {
  const ROWS = people(1200);
  const hiding = (...hidden) => ({
    rows: ROWS,
    rowMetadata: Array.from({ length: 1205 }, (_, row) => ({ hiddenByUser: hidden.includes(row + 1) })),
  });
  const IDS = { name: 'S', copy: ['Id'] };

  test.each([
    [true, 1198],
    [false, 1200],
  ])('anywhere in the sheet need a choice, and skipHidden %s publishes %i rows', (skipHidden, rows) => {
    const { owner, hasHiddenRows } = added(hiding(7, 1100));
    expect(hasHiddenRows).toBe(true);
    expect(failureOf(() => owner.publish(settingsFor(IDS)))).toEqual({
      code: 'hidden-rows',
      message: expect.stringMatching(/^master › S has 2 hidden or filtered rows \(rows 7 and 1100\)\./),
    });
    expect(owner.publish(settingsFor({ ...IDS, skipHidden })).sheets).toEqual([{ name: 'S', rows }]);
  });

  test('need none if they are empty, or left out by a condition', () => {
    const { owner } = added(hiding(7, 1204));
    const where = [{ column: 'Id', test: 'isNot', value: ROWS[6][0] }];
    expect(owner.call('review', { settings: settingsFor({ ...IDS, where }) }).problems).toEqual([]);
  });

  test.each([5, 1150])('stop a refresh if one is new, as row %i, until the owner has chosen', (row) => {
    const { google, owner } = added(ROWS);
    const { settings } = owner.publish(settingsFor(IDS));
    const master = editing(google, 'master', 'S');
    master.insertRows(row - 1, [ROWS[1].map((cell, column) => (column < 2 ? `New ${column}` : cell))]);
    const range = { sheetId: master.sheetId, dimension: 'ROWS', startIndex: row - 1, endIndex: row };
    master.send({
      updateDimensionProperties: { range, properties: { hiddenByUser: true }, fields: 'hiddenByUser' },
    });
    expect(() => owner.refresh()).toThrow(`1 hidden or filtered row (row ${row})`);
    const chosen = structuredClone(settings);
    chosen.masters[0].sheets[0].skipHidden = true;
    owner.publish(chosen);
    expect(owner.refresh().sheets).toEqual([{ name: 'S', rows: 1200 }]);
  });

  const filterBy = (master, criteria) =>
    master.send({ setBasicFilter: { filter: { range: { sheetId: 0 }, criteria } } });
  const hide = (master, hiddenByUser) =>
    master.send({
      updateDimensionProperties: {
        range: { sheetId: 0, dimension: 'ROWS', startIndex: 1100, endIndex: 1110 },
        properties: { hiddenByUser },
        fields: 'hiddenByUser',
      },
    });
  const SOME = { 2: { hiddenValues: [ROWS[1][2]] } };

  test('stop a refresh but no script when published rows are hidden by hand, until the owner has chosen', () => {
    const { google, owner } = added(ROWS);
    const settings = structuredClone(owner.publish(settingsFor(IDS)).settings);
    hide(editing(google, 'master', 'S'), true);
    expect(() => owner.refresh()).toThrow(/hidden or filtered rows .* Choose/);
    exec(google, settingsFor({ ...IDS, renameAs: 'T' }));
    expect(valuesOf(google, 'clone', 'T')).toHaveLength(1201);
    settings.masters[0].sheets[0].skipHidden = false;
    owner.publish(settings);
    expect(owner.refresh().sheets).toEqual([{ name: 'S', rows: 1200 }]);
  });

  test('stop no refresh when a filter hides published rows, edited or not, but a new row under it does', () => {
    const { google, owner } = added(ROWS);
    owner.publish(settingsFor(IDS));
    const master = editing(google, 'master', 'S');
    master.set(1, 3, 51_234);
    filterBy(master, SOME);
    expect(owner.refresh().sheets).toEqual([{ name: 'S', rows: 1200 }]);
    master.insertRows(4, [['New 1', 'Noor Example', ROWS[1][2], 48_000]]);
    filterBy(master, SOME);
    expect(() => owner.refresh()).toThrow('1 hidden or filtered row (row 5)');
  });

  test('that the clone has from before there was a record go on being published, unlike one hidden later', () => {
    const { google, owner } = added(ROWS);
    owner.publish(settingsFor(IDS));
    const master = editing(google, 'master', 'S');
    hide(master, true);
    const record = google.drive.list('owner').find(({ title }) => /record/i.test(title));
    google.drive.items.delete(record.id);
    expect(owner.refresh().warnings.map(({ code }) => code)).toContain('no-baseline');
    master.deleteRows(3, 1);
    expect([owner.refresh(), owner.refresh()].map(({ sheets }) => sheets[0].rows)).toEqual([1199, 1199]);
    hide(master, true);
    expect(() => owner.refresh()).toThrow('1 hidden or filtered row (row 1110)');
  });

  test('that are left out come back after a passing filter, and need a review if they were hidden by hand', () => {
    const { google, owner } = added(ROWS);
    owner.publish(settingsFor({ ...IDS, skipHidden: true }));
    const [master, rows] = [editing(google, 'master', 'S'), () => owner.refresh().sheets[0].rows];
    filterBy(master, SOME);
    const left = ROWS.slice(1).filter((row) => row[2] !== ROWS[1][2]).length;
    expect([rows(), rows(), left < 1190]).toEqual([left, left, true]);
    filterBy(master, {});
    expect(rows()).toBe(1200);
    hide(master, true);
    expect(rows()).toBe(1190);
    hide(master, false);
    expect(rows).toThrow('10 of the 10 rows that were left out would now be published');
  });
});
