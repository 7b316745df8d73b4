// Masters as people lay them out. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { cellOf } from '../../shared/cells.ts';
import { compileCondition, readCondition } from '../../shared/plan/conditions.ts';
import { exec, failureOf, settingsFor, world } from '../support/addon.ts';
import {
  checkbox,
  columnOf,
  editing,
  failing,
  formula,
  grid,
  merge,
  rich,
  sheetOf,
  shown,
  spreadsheet,
  valuesOf,
} from '../support/sheets.ts';

function made(sheet) {
  const { google, owner } = world([spreadsheet('master', { S: sheet })]);
  const settings = (choice) => settingsFor({ name: 'S', copy: ['*'], ...choice });
  const clone = () =>
    valuesOf(google, 'clone', 'S').map((row) => row.map((value) => (/^cs1\./.test(value) ? '*' : value)));
  return {
    google,
    owner,
    settings,
    clone,
    master: editing(google, 'master', 'S'),
    run: (choice) => (exec(google, settings(choice)), clone()),
  };
}

const times = (count, row) => Array.from({ length: count }, (_, index) => row(index));
const NOT_LEGAL = { where: [{ column: 'Team', test: 'isNot', value: 'Legal' }] };

describe('merged cells', () => {
  test('every row under a merge has its value', () => {
    const { run } = made({
      rows: grid('Name,Team/Ann,Legal/Bo,/Cy,Sales/Di,'),
      merges: [merge(1, 3, 1, 2), merge(3, 5, 1, 2)],
    });
    expect(run(NOT_LEGAL)).toEqual(grid('Name,Team/Cy,Sales/Di,Sales'));
  });

  test('also when the merge began in an earlier piece', () => {
    const rows = [
      ['Text', 'Team'],
      ...times(300, (row) => [`${row}${'x'.repeat(9000)}`, row === 5 ? 'Legal' : '']),
    ];
    const { run } = made({ rows, merges: [merge(6, 291, 1, 2)] });
    expect(run(NOT_LEGAL)).toHaveLength(1 + 5 + 10);
  });

  test('a value never spreads sideways, and a condition does not take its merge for a blank', () => {
    const { run } = made({
      rows: grid('Name,Pay,Team/Ann,Legal,/Bo,2000,Sales'),
      merges: [merge(1, 2, 1, 3)],
    });
    expect(run({ encrypt: ['Pay'] })).toEqual(grid('Name,Pay,Team/Ann,*,/Bo,*,Sales'));
    expect(run({ encrypt: ['Pay'], ...NOT_LEGAL })).toEqual(grid('Name,Pay,Team/Bo,*,Sales'));
  });
});

describe('a header of two rows', () => {
  const QUARTERS = {
    rows: grid('Name,Q1,,Q2,/,Hours,Salary,Hours,Salary/Ann,10,5000,11,5100/Bo,12,6000,13,6100'),
    merges: [merge(0, 2, 0, 1), merge(0, 1, 1, 3), merge(0, 1, 3, 5)],
  };
  const JOINED = grid('Name,Q1 Hours,Q1 Salary,Q2 Hours,Q2 Salary/Ann,10,*,11,*/Bo,12,*,13,*');

  test('is joined, starts encrypted, and is found again by a refresh', () => {
    const { owner, master, clone } = made(QUARTERS);
    const { choice, headerRows } = owner.call('describeSheet', { masterId: 'master', choice: { name: 'S' } });
    expect([headerRows, choice.columns.map(({ action }) => action)]).toEqual([2, Array(5).fill('encrypt')]);
    for (const entry of choice.columns) if (!entry.name.endsWith('Salary')) entry.action = 'copy';
    owner.publish(settingsFor(choice));
    master.insertRows(0, [['A new title']]);
    expect([owner.refresh().warnings, clone()]).toEqual([[], JOINED]);
  });

  test('is matched by any of its labels', () => {
    const { run } = made(QUARTERS);
    expect(run({ encrypt: ['Salary'] })).toEqual(JOINED);
    expect(run({ encrypt: ['Q2'] })[1]).toEqual(['Ann', 10, 5000, '*', '*']);
  });

  test('stays one row for settings that were written for one', () => {
    const { run } = made(QUARTERS);
    const columns = [
      { name: 'Name', action: 'copy' },
      { name: 'Q1', action: 'copy' },
      ...['Q1 (2)', 'Q2', 'Q2 (2)'].map((name) => ({ name, header: name.slice(0, 2), action: 'skip' })),
    ];
    for (const choice of [{ copy: ['Name', 'Q1'] }, { copy: undefined, columns }])
      expect(run(choice)).toEqual(grid('Name,Q1/,Hours/Ann,10/Bo,12'));
  });

  test('takes in a label that is merged over only some columns', () => {
    const { run } = made({
      rows: grid(',Salary,/Name,Base,Extra/Ann,5000,100'),
      merges: [merge(0, 1, 1, 3)],
    });
    expect(run({ encrypt: ['Salary'] })).toEqual(grid('Name,Salary Base,Salary Extra/Ann,*,*'));
  });

  test('is not made of a row of data, or of a title that a script does not encrypt', () => {
    const { run } = made({
      rows: grid('Name,Salary,/Ann,on leave,unpaid/Bo,52000,4000'),
      merges: [merge(0, 1, 1, 3)],
    });
    expect(run({ encrypt: ['Salary'] })).toEqual(grid('Name,Salary,Salary (2)/Ann,*,*/Bo,*,*'));
    const titled = made({
      rows: grid(',Staff list,/Name,Team,Salary/Ann,Ops,5000'),
      merges: [merge(0, 1, 1, 3)],
    });
    expect(titled.run({ encrypt: ['Salary'] })).toEqual(grid('Name,Team,Salary/Ann,Ops,*'));
  });

  test('is not made by a header that is merged into the first row of data', () => {
    const { run } = made({
      rows: grid('Name,Notes,Salary/Ann,,52000/Bo,x,61000'),
      merges: [merge(0, 2, 1, 2)],
    });
    expect(run({ encrypt: ['Salary'] })).toEqual(grid('Name,Notes,Salary/Ann,,*/Bo,x,*'));
  });

  test('with no merges is found over figures, and otherwise stops until the owner says how many rows it has', () => {
    const joined = grid('Name,Salary Base,Salary Extra/Ann,*,*');
    expect(made(grid('Name,Salary,/,Base,Extra/Ann,5000,100')).run({ encrypt: ['Salary'] })).toEqual(joined);
    const { run } = made(grid('Name,Salary,/,Base,Extra/Ann,high,low'));
    expect(failureOf(() => run({ encrypt: ['Salary'] }))).toMatchObject({
      code: 'header-row',
      message: expect.stringContaining('Say how many rows the header has'),
    });
    expect(run({ encrypt: ['Salary'], headerRows: 2 })).toEqual(joined);
  });
});

test('a title row that is padded with spaces is left out', () => {
  expect(
    made([['Staff', ' ', '\u00a0'], [' ', ' ', ' '], ...grid('Id,Name,Pay/1,Ann,10')]).run({
      encrypt: ['Pay'],
    }),
  ).toEqual(grid('Id,Name,Pay/1,Ann,*'));
});

describe('conditions', () => {
  const due = (serial) => shown(serial, 'DATE', 'm/d/yyyy');
  const fee = (amount) => shown(amount, 'CURRENCY', '"$"#,##0');
  const ROWS = [
    ['Id', 'Due', 'Fee'],
    [1, due(46_112), fee(1500)],
    [2, due(46_113), fee(900)],
    [3, 'soon', 'ask'],
  ];
  const where = (column, test, value) => ({ copy: ['Id'], where: [{ column, test, value }] });

  test.each([
    ['Due', 'isNot', '3/31/2026', [2, 3]],
    ['Fee', 'isNot', '$1,500', [2, 3]],
    ['Fee', 'less', '$1,000', [2]],
    ['Due', 'greater', 'Mar 31, 2026', [2]],
  ])('%s %s %s keeps %j', (column, test, value, ids) => {
    expect(
      made(ROWS)
        .run(where(column, test, value))
        .flat(),
    ).toEqual(['Id', ...ids]);
  });

  test.each([
    [
      'de_DE',
      'NUMBER:#,##0',
      [
        [1500, '1.500'],
        [900, '900'],
      ],
      'greater',
      '1.000',
      [true, false],
    ],
    [
      'de_DE',
      'CURRENCY:#,##0.00 €',
      [
        [1500.5, '1.500,50 €'],
        [2, '2,00 €'],
      ],
      'is',
      '1500,5',
      [true, false],
    ],
    [
      'fr_FR',
      'PERCENT:0%',
      [
        [1 / 3, '33 %'],
        [0.5, '50 %'],
      ],
      'is',
      '33 %',
      [true, false],
    ],
    [
      'en_GB',
      'DATE:',
      [
        [46_054, '01/02/2026'],
        [46_024, '02/01/2026'],
      ],
      'less',
      '15/1/2026',
      [false, true],
    ],
    [
      'en_US',
      'DATE:dd.mm.yyyy',
      [
        [46_054, '01.02.2026'],
        [46_024, '02.01.2026'],
      ],
      'is',
      '1.2.26',
      [true, false],
    ],
    [
      'ja_JP',
      'DATE:yyyy/mm/dd',
      [
        [46_054, '2026/02/01'],
        [46_024, '2026/01/02'],
      ],
      'greater',
      '2026/1/15',
      [true, false],
    ],
    [
      'de_DE',
      'DATE:d. mmmm yyyy',
      [
        [46_112, '31. März 2026'],
        [46_113, '1. April 2026'],
      ],
      'greater',
      '31. März 2026',
      [false, true],
    ],
    [
      'en_US',
      'TIME:h:mm am/pm',
      [
        [14.5 / 24, '2:30 PM'],
        [0.25, '6:00 AM'],
      ],
      'is',
      '14:30',
      [true, false],
    ],
    [
      'en_US',
      'NUMBER:#,##0;(#,##0)',
      [
        [-1200, '(1,200)'],
        [5, '5'],
      ],
      'less',
      '(1,000)',
      [true, false],
    ],
    ['en_US', 'DATE:yyyy-mm-dd', [[46_112, '2026-03-31']], 'isNot', '3/31/2026', [undefined]],
  ])('in %s, under %s, %j %s %s gives %j', (locale, format, cells, test, value, verdicts) => {
    const samples = cells.map(([number, text]) => ({ ...cellOf(number, format), shown: text }));
    expect(
      samples.map(compileCondition(readCondition({ column: 'X', test, value }, samples, locale))),
    ).toEqual(verdicts);
  });

  test('a reviewed date keeps its meaning when its column gets another format', () => {
    const { owner, settings, master, clone } = made(ROWS);
    owner.publish(settings(where('Due', 'less', '4/1/2026')));
    const cell = { userEnteredFormat: { numberFormat: { type: 'DATE', pattern: 'd mmm yyyy' } } };
    master.send({
      repeatCell: {
        range: { sheetId: 0, startColumnIndex: 1, endColumnIndex: 2 },
        cell,
        fields: 'userEnteredFormat.numberFormat',
      },
    });
    owner.refresh();
    expect(clone().flat()).toEqual(['Id', 1]);
  });

  test('cells that cannot be compared are counted over the whole sheet', () => {
    const { owner, settings } = made([
      ...ROWS,
      ...times(80, (id) => [id + 4, '', id % 20 ? fee(id) : 'n/a']),
    ]);
    expect(owner.publish(settings(where('Fee', 'greater', 10))).warnings).toMatchObject([
      { code: 'uncompared', message: expect.stringMatching(/^5 rows of master › S/) },
    ]);
  });

  test('a condition that can compare no cell stops the run', () => {
    const { owner, settings, run, clone } = made(grid('Id,Fee/1,ask/2,/3,free'));
    run({});
    for (const publish of [run, (choice) => owner.publish(settings(choice))])
      expect(failureOf(() => publish(where('Fee', 'greater', 10))).message).toContain(
        'cannot be compared with any of its 2 cells',
      );
    expect(clone()).toHaveLength(4);
  });
});

describe('a formula that fills the table and fails', () => {
  const IMPORT = '=IMPORTRANGE("x","A2:C")';

  test.each([
    ['under typed headers', [[failing(IMPORT, 'REF')]], {}, 'A2'],
    ['in a skipped column', [[failing(IMPORT, 'N_A')]], { copy: ['Name', 'Pay'] }, 'A2'],
    [
      'in the column of a condition',
      [
        [1, failing('=ARRAYFORMULA(X)', 'REF'), 5],
        [2, '', 6],
      ],
      { where: [{ column: 'Name', test: 'isNot', value: 'Bo' }] },
      'B2',
    ],
    ['for some columns', [[1, failing(IMPORT, 'LOADING')], [2]], {}, 'B2'],
    [
      'as any error, beside checkboxes',
      [[failing('=QUERY(Raw!A2:B)', 'VALUE'), '', checkbox(false)]],
      {},
      'A2',
    ],
  ])('%s stops the run', (_, rows, choice, cell) => {
    expect(failureOf(() => made([['Id', 'Name', 'Pay'], ...rows]).run(choice))).toMatchObject({
      code: 'master-failing',
      message: expect.stringContaining(`Cell ${cell} `),
    });
  });

  test('far down stops a refresh, but a total that shows an error does not', () => {
    const { owner, settings, master } = made([['Id', 'Name'], ...times(200, (id) => [id, `Name ${id}`])]);
    owner.publish(settings({}));
    master.set(202, 1, '#REF!');
    expect(owner.refresh().sheets[0].rows).toBe(201);
    master.write(90, 0, [['#REF!', ''], ...times(112, () => ['', ''])]);
    expect(failureOf(() => owner.refresh()).message).toContain('Cell A91 ');
  });

  test('keeps the clone, and a weekly schedule tries again within the hour', () => {
    const rows = grid('Id,Name/1,Ann/2,Bo');
    const { google, owner, settings, master, clone } = made(rows);
    owner.publish(settings({}));
    owner.call('setSchedule', { every: 'weekly' });
    const fire = (hours) => (
      google.clock.advance(hours * 3_600_000),
      google.fireTriggers(),
      owner.call('start').lastRun.outcome
    );
    master.write(1, 0, [
      ['Loading...', ''],
      ['', ''],
    ]);
    expect([fire(168), clone()]).toEqual(['failed', rows]);
    master.write(1, 0, [[3, 'Cy']]);
    expect([fire(1), clone()]).toEqual(['published', grid('Id,Name/3,Cy')]);
  });
});

test.each([3, 70])('a form that adds a response to %i at any moment of a run does not stop it', (count) => {
  const rows = [['Time', 'Answer'], ...times(count, (id) => [id, `Answer ${id}`])];
  for (let moment = 0, calls = Infinity; moment < calls; moment++) {
    const { google, master, run } = made(rows);
    calls = 0;
    google.onCall = ({ service }) => {
      if (service === 'Sheets' && calls++ === moment)
        master.insertRows(count + 1, [[999, 'A much longer answer than any before it']]);
    };
    expect([count + 1, count + 2]).toContain(run({ encrypt: ['Answer'] }).length);
  }
});

test('a row that is inserted higher up is still noticed', () => {
  const { owner, settings, master } = made([['Id'], ...times(70, (id) => [id])]);
  owner.begin(settings({}));
  master.insertRows(60, [[999]]);
  expect(failureOf(() => owner.finish('publish')).code).toBe('changed');
});

describe('links', () => {
  const uri = (name) => `https://example.com/${name}`;
  const ROWS = [
    ['Id', 'Doc'],
    [1, { ...formula(`=HYPERLINK("${uri('a')}","Plan")`, 'Plan'), more: { hyperlink: uri('a') } }],
    [2, rich('See this', { textFormatRuns: [{}, { startIndex: 4, format: { link: { uri: uri('b') } } }] })],
    [3, rich('@', { chipRuns: [{ chip: { richLinkProperties: { uri: uri('c') } } }] })],
    [4, rich('', { userEnteredValue: { formulaValue: `=IMAGE("${uri('d')}")` }, effectiveValue: undefined })],
    ...times(60, (id) => [id + 5, 'none']),
    [99, rich('@', { chipRuns: [{ chip: { personProperties: { email: 'someone@example.com' } } }] })],
  ];
  const ADDRESSES = [...'abcd'].map(uri).concat('mailto:someone@example.com');

  test('are left out at first, and the review counts them', () => {
    const { google, owner, settings } = made(ROWS);
    expect(owner.call('review', { settings: settings({}) }).warnings).toMatchObject([
      { code: 'links-left-out', message: expect.stringContaining('5 cells of "Doc"') },
    ]);
    owner.publish(settings({}));
    expect(google.drive.history('clone')).not.toContain('example.com');
  });

  test('go beside their column, for the same readers', () => {
    const { google, owner, settings, run } = made(ROWS);
    const choice = { encrypt: ['Doc'], links: ['Doc'] };
    owner.publish(settings(choice));
    expect(owner.refresh().keys).toEqual([{ name: 'Doc', columns: ['Doc', 'Doc (link)'] }]);
    expect(columnOf(owner.read('clone', [owner.keys.Doc]).cells, 'Doc (link)').filter(Boolean)).toEqual(
      ADDRESSES,
    );
    expect(new Set(exec(google, settings(choice)).map(({ privateKey }) => privateKey)).size).toBe(1);
    expect(google.drive.history('clone')).not.toContain('example.com');
    expect(columnOf(run({ links: ['Doc'] }), 'Doc (link)').filter(Boolean)).toEqual(ADDRESSES);
  });
});

test('unticked checkboxes make no rows and stay checkboxes, for a script only when it asks', () => {
  const rows = [
    ['Task', 'Done'],
    ['Plan', checkbox(true)],
    ['Build', checkbox(false)],
    ...times(997, () => ['', checkbox(false)]),
  ];
  const TASKS = [
    ['Task', 'Done'],
    ['Plan', true],
    ['Build', false],
  ];
  const { google, owner, settings, clone } = made(rows);
  owner.publish(settings({}));
  expect(clone()).toEqual(TASKS);
  expect(sheetOf(google, 'clone', 'S').data[0].rowData[2].values[1].dataValidation).toMatchObject({
    condition: { type: 'BOOLEAN' },
  });
  expect(made(rows).run({})).toHaveLength(1000);
  expect(made(rows).run({ checkboxes: true })).toEqual(TASKS);
});

test('hidden and filtered rows can be left out, anywhere in the sheet', () => {
  const rows = [['Id', 'Team'], ...times(80, (id) => [id, id === 70 ? 'Legal' : 'Sales'])];
  const { owner, settings, run } = made({
    rows,
    rowMetadata: times(81, (row) => ({ hiddenByUser: row === 1 || row === 61 })),
    basicFilter: { range: { sheetId: 0 }, criteria: { 1: { hiddenValues: ['Legal'] } } },
  });
  expect(owner.call('review', { settings: settings({ skipHidden: true }) }).sheets[0].preview[0][0]).toBe(
    '1',
  );
  expect(run({ skipHidden: true })).toEqual(rows.filter(([id]) => ![0, 60, 70].includes(id)));
});

test('reads that Google finds too large are halved', () => {
  const rows = [
    ['Id', 'Text'],
    ...times(400, (id) => [
      id,
      id < 60 ? 'short' : `${id}`.padEnd(2000, 'x'),
      ...(id === 390 ? ['', 'late'] : []),
    ]),
  ];
  const { google, run } = made(rows);
  google.limits.replyBytes = 150_000;
  const clone = run({});
  expect([columnOf(clone, 'Text'), clone[391][3]]).toEqual([columnOf(rows, 'Text'), 'late']);
});

test('a few long texts in a huge empty grid take few reads', () => {
  const { google, run } = made({
    rows: [['Text'], ['x'.repeat(9000)], ['y'.repeat(9000)]],
    rowCount: 300_000,
  });
  expect(run({})).toHaveLength(3);
  expect(google.traffic.calls).toBeLessThanOrEqual(15);
});
