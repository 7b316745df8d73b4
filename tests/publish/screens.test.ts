// What the owner's screens rest on, with no browser. All data is made up.
import { describe, expect, test } from 'vitest';
import { setJoin, stackWith } from '../../client/sidebar/publish/combining-edits.ts';
import { patternFor, proposeIds, proposeReaders } from '../../client/sidebar/publish/proposals.ts';
import { namesakeLeftOut, rulesOf, setColumn, setRule } from '../../client/sidebar/publish/rule-edits.ts';
import { columnsOf, tablesIn } from '../../client/sidebar/publish/tables.ts';
import { exec, failureOf, settingsFor, world } from '../support/addon.ts';
import { spreadsheet } from '../support/sheets.ts';
import { staffRows } from '../support/staff.ts';

const column = (name, valueAt) => ({
  name,
  values: Array.from({ length: 100 }, (_, row) => String(valueAt(row))),
});
const address = (number) => `p${number}@example.org`;

describe('proposals', () => {
  test('people, managers and parents are told apart by their values, whatever the headers', () => {
    expect(
      proposeReaders([
        column('Name', (row) => `Person ${row}`),
        column('Vorgesetzte', (row) => address(row >> 3).toUpperCase()),
        column('Eltern', (row) => `${address(500 + (row >> 1))}; ${address(900 + (row >> 1))}`),
        column('Konto', address),
      ]),
    ).toEqual([
      { column: 'Konto', opens: [] },
      { column: 'Vorgesetzte', above: 'Konto', opens: [] },
      { column: 'Eltern', opens: [] },
    ]);
  });

  test('ids are found by their values, and row numbers are not taken for them', () => {
    const numbers = column('No.', (row) => row + 1);
    const staff = [numbers, column('Badge', (row) => `E${row}`)];
    expect(proposeIds([numbers, column('Who', (row) => `E${130 - row}`)], staff)).toEqual({
      on: 'Who',
      matches: 'Badge',
    });
    expect(proposeIds([numbers, column('Item', (row) => `Pen ${row}`)], staff)).toBeUndefined();
  });

  test('a pattern for later columns takes in no other kind of column', () => {
    const patterns = [['Week 2'], ['Weekly remark'], ['Week notes']].map((others) =>
      patternFor('Week 1', others),
    );
    expect([...patterns, patternFor('Salary', [])]).toEqual(['Week*', 'Week *', undefined, undefined]);
  });
});

describe('a stack with a joined sheet', () => {
  const sheet = (name, headers, more) => ({
    name,
    columns: headers.map((header) => ({ name: header, action: 'encrypt' })),
    ...more,
  });
  function combined() {
    const sheets = [
      sheet('North', ['Id', 'Email', 'Salary', 'Note']),
      sheet('South', ['Id', 'Email', 'Gross', 'Note'], { rename: { Gross: 'Salary' } }),
      sheet('Pay', ['Id', 'Bonus', 'Note']),
    ];
    const settings = settingsFor(...sheets);
    stackWith(settings, sheets[1], 'North');
    setJoin(sheets[2], { to: 'North', on: 'Id', matches: 'Id' });
    return { sheets, tables: tablesIn(settings) };
  }

  test('is one table with one id, and each sheet gets a rule under its own names', () => {
    const { sheets, tables } = combined();
    expect(tables.map((table) => columnsOf(table).map(({ name }) => name))).toEqual([
      ['Id', 'Email', 'Salary', 'Note', 'Bonus', 'Note (2)'],
    ]);
    const rule = { column: 'Email', opens: ['Salary', 'Bonus'] };
    setRule(tables[0], undefined, rule);
    expect(sheets.map(({ readers }) => readers?.[0].opens)).toEqual([
      ['Salary', 'Bonus'],
      ['Gross', 'Bonus'],
      undefined,
    ]);
    expect(rulesOf(tables[0])).toEqual([rule]);
    for (const action of ['skip', 'encrypt']) setColumn(tables[0], 'Bonus', action);
    expect(rulesOf(tables[0])[0].opens).toEqual(['Salary']);
  });

  test('does not let a rule open an unticked column with the same header', () => {
    const [table] = combined().tables;
    expect([['Note'], ['Note', 'Note (2)']].map((opens) => namesakeLeftOut(table, opens))).toEqual([
      'Note (2)',
      undefined,
    ]);
  });
});

describe('the server', () => {
  const settings = settingsFor({ name: 'S', copy: ['Id'], encrypt: ['Salary', 'Bonus'] });
  const started = () => world([spreadsheet('master', { S: staffRows(200, ['Id', 'Salary', 'Bonus']) })]);

  test('drops a draft that a later one has overtaken', () => {
    const { owner } = started();
    const save = (title, page, serial) => {
      owner.call('saveDraft', { settings: { ...settings, clone: { title } }, turn: { page, serial } });
      return owner.call('start').draft.clone.title;
    };
    expect([save('Second', 'a', 2), save('First', 'a', 1), save('Reopened', 'b', 1)]).toEqual([
      'Second',
      'Second',
      'Reopened',
    ]);
  });

  test('refuses two keys with one address, at the review and at the publish', () => {
    const { owner } = started();
    const twins = owner.publish(settings).settings;
    twins.keys[1].address = twins.keys[0].address;
    const { problems, publicKey, changes } = owner.call('review', { settings: twins });
    const message = expect.stringContaining('"Salary" and "Bonus" have the same password or address');
    expect(problems).toEqual([{ code: 'bad-settings', message }]);
    const input = {
      settings: twins,
      publicKey,
      replace: [],
      newKeys: [],
      confirmed: changes.map(({ id }) => id),
    };
    expect(failureOf(() => owner.call('publish', input))).toEqual({ code: 'bad-settings', message });
  });

  test('changes its stamp with a run, speaks of the record once, and keeps no refused refresh as a failure', () => {
    const { google, owner } = started();
    expect(owner.call('review', { settings }).makesRecord).toBe(true);
    const published = owner.publish(settings).settings;
    expect(owner.call('review', { settings: published }).makesRecord).toBe(false);
    const { stamp } = owner.call('start');
    expect(owner.call('pulse').stamp).toBe(stamp);
    google.clock.advance(60_000);
    owner.refresh();
    expect(owner.call('pulse').stamp).not.toBe(stamp);
    owner.begin(published);
    expect(failureOf(() => owner.call('refresh')).message).toContain('Resume or discard');
    expect(owner.call('start')).toMatchObject({
      lastRun: { outcome: 'published' },
      jobs: [{ kind: 'publish' }],
    });
  });
});

test('a setting is named to a script, and not on a screen', () => {
  const rows = staffRows(200, ['Id', 'Name']);
  const { google, owner } = world([
    spreadsheet('master', {
      S: rows,
      Pay: [
        ['Id', 'Pay'],
        [rows[1][0], 1],
        [rows[1][0], 2],
      ],
    }),
  ]);
  const settings = settingsFor(
    { name: 'S', copy: ['*'] },
    { name: 'Pay', encrypt: ['Pay'], join: { to: 'S', on: 'Id', matches: 'Id' } },
  );
  const [{ message }] = owner.call('review', { settings }).problems;
  expect(message).toContain('keep only the last row');
  expect(message).not.toMatch(/lastFor|script/);
  expect(failureOf(() => exec(google, settings)).message).toContain(`${message} In a script, set "lastFor".`);
});
