import { describe, expect, test } from 'vitest';
import { exec, failureOf, script, settingsFor, world } from '../support/addon.ts';
import { cellsOf, day, editing, failing, shown, spreadsheet, valuesOf } from '../support/sheets.ts';

describe('stacking', () => {
  const euros = shown(20, 'CURRENCY', '€0');
  const regions = () =>
    world([
      spreadsheet('master', {
        North: [
          ['Id', 'Pay'],
          ['n1', shown(10, 'CURRENCY', '$0')],
        ],
        South: [
          ['PAY', 'Extra', 'id'],
          [euros, 'e', 's1'],
        ],
      }),
    ]);
  const stacked = (name, more) => ({ name, renameAs: 'All', stack: true, copy: ['*'], ...more });

  test('lines columns up by header, fills gaps, names origins, and encrypts for all', () => {
    const { google, owner } = regions();
    owner.publish(
      settingsFor(stacked('North', { originColumn: 'From' }), stacked('South', { encrypt: ['PAY'] })),
    );
    expect(valuesOf(google, 'clone', 'All').map((row) => row[1].slice(0, 4))).toEqual([
      'Pay',
      'cs1.',
      'cs1.',
    ]);
    expect(owner.read('clone', [owner.keys.Pay]).cells).toEqual([
      ['Id', 'Pay', 'Extra', 'From'],
      ['n1', shown(10, 'CURRENCY', '$0'), '', 'master › North'],
      ['s1', euros, 'e', 'master › South'],
    ]);
  });

  test('a tab that a pattern added keeps its first published name as its origin, until a review', () => {
    const { google, owner } = world([spreadsheet('master', { P1: [['Id'], ['a']] })]);
    const { settings } = owner.publish(settingsFor(stacked('P1', { pattern: 'P*', originColumn: 'From' })));
    const origins = () => valuesOf(google, 'clone', 'All').map((row) => row[1]);
    editing(google, 'master', 'P1').send({ addSheet: { properties: { title: 'P2 draft' } } });
    const tab = editing(google, 'master', 'P2 draft');
    tab.write(0, 0, [['Id'], ['b']]);
    // A name that was never published is not kept.
    owner.call('refresh');
    owner.call('cancel', { kind: 'publish' });
    tab.rename('P2');
    owner.refresh();
    tab.rename('P2 to be let go');
    owner.refresh();
    owner.refresh();
    expect(origins()).toEqual(['From', 'master › P1', 'master › P2']);
    owner.publish(settings);
    owner.refresh();
    expect(origins()).toEqual(['From', 'master › P1', 'master › P2 to be let go']);
  });

  test('renaming a column in one sheet does not take it out of the secret', () => {
    const { google } = regions();
    const keys = exec(
      google,
      settingsFor(stacked('North', { encrypt: ['Pay'] }), stacked('South', { rename: { PAY: 'Wage' } })),
    );
    expect(keys.map(({ columnName }) => columnName)).toEqual(['Pay', 'Wage']);
  });

  test('a stack holds after its secret column is renamed in one master', () => {
    const { google, owner } = regions();
    owner.publish(settingsFor(stacked('North', { encrypt: ['Pay'] }), stacked('South')));
    editing(google, 'master', 'North').set(0, 1, 'Base');
    owner.refresh();
    expect(owner.read('clone', [owner.keys.Pay]).cells.map((row) => row[1].value ?? row[1])).toEqual([
      'Pay',
      10,
      20,
    ]);
  });

  test("a column that turns up under one sheet's pattern does not open another sheet's values to that pattern's key", () => {
    const { google, owner } = world([
      spreadsheet('master', {
        North: [
          ['Id', 'Pay bonus'],
          ['n', 1],
        ],
        South: [
          ['Id', 'Pay'],
          ['s', 2],
        ],
      }),
    ]);
    owner.publish(
      settingsFor(stacked('North', { encrypt: ['Pay bonus'] }), stacked('South', { encrypt: ['Pay*'] })),
    );
    editing(google, 'master', 'South').insertColumn(2, ['Pay bonus', 3]);
    expect(owner.refresh().keys).toEqual([
      { name: 'Pay bonus', columns: ['Pay bonus'] },
      { name: 'Pay', columns: ['Pay'] },
    ]);
  });

  test('is opt-in for every sheet', () => {
    const failure = failureOf(() =>
      exec(regions().google, settingsFor(stacked('North'), stacked('South', { stack: false }))),
    );
    expect(failure).toMatchObject({
      code: 'sheet-name',
      message: expect.stringContaining('set them all to stack'),
    });
  });
});

describe('conditions', () => {
  const ROWS = [
    ['Id', 'Team', 'Score', 'Day'],
    [1, 'Ops', 5, day(45_000)],
    [2, 'ops ', 15, shown(45_001.5, 'DATE_TIME', 'd h')],
    [3, 'Dev Ops', 'n/a', ''],
    [4, '', 0.5, day(45_002)],
  ];
  const settings = (where) => settingsFor({ name: 'S', copy: ['Id'], where });
  const made = () => world([spreadsheet('master', { S: ROWS })]);

  test.each([
    [[['Team', 'is', 'OPS']], [1, 2]],
    [[['Team', 'isNot', 'ops']], [3, 4]],
    [[['Team', 'contains', 'ops']], [1, 2, 3]],
    [[['Team', 'blank']], [4]],
    [[['Day', 'notBlank']], [1, 2, 4]],
    [[['Score', 'greater', 5]], [2]],
    [[['Score', 'less', '5']], [4]],
    [[['Score', 'is', '50%']], [4]],
    [[['Day', 'is', '2023-03-16']], [2]],
    [[['Day', 'greater', '2023-03-16']], [4]],
    [
      [
        ['Team', 'is', 'ops'],
        ['Score', 'less', 10],
      ],
      [1],
    ],
    [[['Team', 'is', 'nobody']], []],
  ])('%j, on columns that are not published, keeps %j', (conditions, ids) => {
    const { google } = made();
    exec(google, settings(conditions.map(([column, test, value]) => ({ column, test, value }))));
    expect(valuesOf(google, 'clone', 'S').flat()).toEqual(['Id', ...ids]);
  });

  test.each([
    [{ column: 'Day', test: 'greater', value: '01/02/2024' }, 'a date such as 2026-03-31'],
    [{ column: 'Team', test: 'is' }, 'needs a value'],
    [{ column: 'Gone', test: 'blank' }, '"Gone" is named in a condition'],
  ])('%j is refused', (condition, message) => {
    expect(failureOf(() => exec(made().google, settings([condition]))).message).toContain(message);
  });

  test('a row whose condition rests on an error is left out, and counted', () => {
    const { google, owner } = world([
      spreadsheet('master', { S: [ROWS[0], [1, failing('=X', 'REF')], [2, 'Loading...'], [3, 'Ops']] }),
    ]);
    const { warnings } = owner.publish(settings([{ column: 'Team', test: 'isNot', value: 'Confidential' }]));
    expect([valuesOf(google, 'clone', 'S').flat(), warnings[0].message.slice(0, 7)]).toEqual([
      ['Id', 3],
      '2 cells',
    ]);
  });

  test('a condition on an encrypted column warns', () => {
    const risky = settingsFor({
      name: 'S',
      copy: ['Id'],
      encrypt: ['Score'],
      where: [{ column: 'Score', test: 'isNot', value: 5 }],
    });
    const warnings = script(
      made().google,
      (settings) => {
        const crypter = ColumnSeal.newCrypter({ settings });
        crypter.exec();
        return crypter.warnings;
      },
      risky,
    );
    expect(warnings).toEqual([expect.stringContaining('tells every reader something about it')]);
  });
});

test('columns are renamed and reordered, and a rename cannot dodge encryption', () => {
  const { google, owner } = world([
    spreadsheet('master', {
      S: [
        ['Id', '__proto__', 'Pay'],
        [1, 'p', 10],
      ],
    }),
  ]);
  owner.publish(
    settingsFor({
      name: 'S',
      copy: ['*'],
      encrypt: ['Pay'],
      order: ['Pay', '__proto__'],
      rename: JSON.parse('{"Pay":"Figure","__proto__":"Kind"}'),
    }),
  );
  expect(cellsOf(google, 'clone', 'S')).toEqual([
    ['Figure', 'Kind', 'Id'],
    [expect.stringMatching(/^cs1\./), 'p', 1],
  ]);
  expect(owner.read('clone', [owner.keys.Figure]).cells[1]).toEqual([10, 'p', 1]);
});
