import { describe, expect, test } from 'vitest';
import { failureOf, script, world } from '../support/addon.ts';
import { cellsOf, day, formula, sheetOf, shown, spreadsheet, valuesOf } from '../support/sheets.ts';

const money = (amount) => shown(amount, 'CURRENCY', '$0');
const ROWS = [
  ['Id', 'Team', 'Pay'],
  [1, 'Ops', money(30)],
  [2, 'Dev', shown(10, 'CURRENCY', '€0')],
  [3, 'Ops', money(20)],
];
const TEAMS = [
  ['Name', 'Since'],
  ['Ops', day(45_000)],
  ['Law', day(45_001)],
];

/** `run` gives a function the tables of the sheets S and T, as a script. */
function tables(rows = ROWS) {
  const { google } = world([spreadsheet('master', { S: rows, T: TEAMS })]);
  const run = (use) =>
    script(
      google,
      `() => (${use})(...['S', 'T'].slice(0, (${use}).length).map((sheetName) => ColumnSeal.PreFiddler().getFiddler({ id: 'master', sheetName })))`,
    );
  return { google, run, cells: () => cellsOf(google, 'master', 'S') };
}

test('rows and columns are read and selected', () => {
  const found = tables().run((table) => ({
    size: [table.getNumRows(), table.getNumColumns(), table.isEmpty(), table.hasHeaders()],
    headers: [
      table.getHeaderIndex('Pay'),
      table.getHeaderByIndex(-2),
      table.getHeadersBetween('Pay', 'Team'),
    ],
    values: [table.getColumnValues('Pay'), table.getRowValues(1), table.getUniqueValues('Team')],
    alike: table.getUniqueValues('Id', (a, b) => a % 2 === b % 2),
    selected: table.selectRows('Team', (team, { row }) => team === 'Ops' && row.Pay < 25),
    sorted: [table.sort('Pay', true).map(({ Id }) => Id), table.getColumnValues('Id')],
    byLength: table.handySort(['ccc', 'a', 'bb'], { extractFunction: (values, at) => values[at].length }),
    ranges: [
      table.getRange().getA1Notation(),
      ...table.getA1s({ columnNames: ['Pay', 'Id'], includeSheetName: true }),
    ],
    custom: table.setCustom(7).getSelf().getCustom(),
  }));
  expect(found).toEqual({
    size: [3, 3, false, true],
    headers: [2, 'Team', ['Pay', 'Team']],
    values: [
      [30, 10, 20],
      [2, 'Dev', 10],
      ['Ops', 'Dev'],
    ],
    alike: [1, 2],
    selected: [2],
    sorted: [
      [1, 3, 2],
      [1, 2, 3],
    ],
    byLength: ['a', 'bb', 'ccc'],
    ranges: ['A1:C4', "'S'!C2:C4", "'S'!A2:A4"],
    custom: 7,
  });
});

test('values keep their formats through sorting, renaming, moving, copying and inserting', () => {
  const { run, cells } = tables();
  run((table) => {
    table
      .filterUnique('Team', true)
      .sortFiddler('Pay', true)
      .mapHeaders((name) => (name === 'Pay' ? 'Salary' : name))
      .moveColumn('Salary', 'Id')
      .copyColumn('Salary', 'Next', 'Team')
      .mapColumn('Next', (value, { rowOffset }) => value + rowOffset + 1)
      .insertColumn('Note', 'Team')
      .insertRows(1, 1, { Id: 9, Note: '=x' })
      .mapColumns((values, { name }) => (name === 'Team' ? values.map((team) => team.toUpperCase()) : values))
      .dumpValues();
  });
  expect(cells()).toEqual([
    ['Salary', 'Id', 'Next', 'Note', 'Team'],
    [money(20), 3, money(21), '', 'OPS'],
    ['', 9, '', '=x', ''],
    [ROWS[2][2], 2, money(12), '', 'DEV'],
  ]);
});

test('tables are joined in each of the four ways, with or without a comparison', () => {
  const { run, cells } = tables();
  const found = run((staff, teams) => {
    const left = { data: staff.getData(), makeKey: (row) => row.Team };
    const right = {
      data: teams.getData(),
      makeKey: (row) => row.Name,
      makeColumnName: (name) => `Team ${name}`,
    };
    const pairs = (joinType, compareKeys) =>
      staff
        .join({ left, right, joinType, compareKeys })
        .map((row) => `${row.Id ?? ''}${row['Team Name'] ?? ''}`);
    const all = ['inner', 'left', 'right', 'full'].map((type) => pairs(type, undefined));
    const ordered = pairs('right', (team, name) => team < name);
    staff.setData(staff.join({ left, right })).dumpValues();
    return [...all, ordered].map((list) => list.join(' '));
  });
  expect(found).toEqual(['1Ops 3Ops', '1Ops 2 3Ops', '1Ops 3Ops Law', '1Ops 2 3Ops Law', '2Ops 2Law']);
  expect(cells()[1]).toEqual([1, 'Ops', money(30), 'Ops', day(45_000)]);
});

test('a table is made from values or from a sheet, and goes back to what it was filled with', () => {
  const { run, google } = tables();
  const found = run((table) => {
    const { Fiddler, getSheet, getss } = ColumnSeal.PreFiddler();
    const made = new Fiddler();
    const wasEmpty = made.isEmpty();
    const sheet = getSheet({ id: 'master', sheetName: 'New', createIfMissing: true });
    made
      .setValues([
        ['A', 2026],
        ['007', true],
      ])
      .setSheet(sheet)
      .dumpValues();
    return [
      wasEmpty,
      new Fiddler(sheet).createValues(),
      table.removeAllRows().createValues(),
      table.init().getNumRows(),
      table.setData([{ Pay: 1, Id: 2 }], true).getHeaders(),
      getSheet({ id: 'master', sheetName: 'Gone' }),
      getss({ id: 'master' }).getName(),
    ];
  });
  expect(found).toEqual([
    true,
    [
      ['A', '2026'],
      ['007', true],
    ],
    [ROWS[0]],
    3,
    ['Id', 'Pay'],
    null,
    'master',
  ]);
  expect(valuesOf(google, 'master', 'New')).toEqual([
    ['A', 2026],
    ['007', true],
  ]);
});

test('formulas are read when asked for, and writing one column leaves those of the others', () => {
  const { run, cells } = tables([
    ['Id', 'Twice'],
    [1, formula('=A2*2', 2)],
  ]);
  const found = run((table) => {
    const [{ range, values }] = table
      .needFormulas()
      .mapColumn('Id', () => 5)
      .dumpColumns('Id');
    return [
      table.getColumnsWithFormulas(),
      table.getColumnFormulaValues('Twice'),
      range.getA1Notation(),
      values,
    ];
  });
  expect(found).toEqual([['Twice'], ['=A2*2'], 'A2', [[5]]]);
  expect(cells()[1]).toEqual([5, { formula: '=A2*2' }]);
});

describe('formats', () => {
  const formatsOf = (google) =>
    sheetOf(google, 'master', 'S').data[0].rowData.map(({ values = [] }) =>
      values.map((cell) => cell.userEnteredFormat),
    );

  test('an unknown option for the header is named in a warning, and the others are applied', () => {
    const { run, google } = tables();
    run((table) => void table.setHeaderFormat({ fontColour: 'red', fontSizes: 14 }).dumpValues());
    expect(google.logs).toEqual([expect.stringContaining('setHeaderFormat has no option "fontColour"')]);
    expect(formatsOf(google)[0][0].textFormat).toEqual({ fontSize: 14 });
  });

  test("a column's format follows it to a new name", () => {
    const { run, google } = tables();
    run((table) => {
      table
        .setColumnFormat({ fontStyles: 'italic' }, 'Team')
        .mapHeaders((name) => name.toUpperCase())
        .dumpValues();
    });
    expect(formatsOf(google)[1][1].textFormat).toEqual({ italic: true });
  });

  test('every option reaches the header or its column', () => {
    const { run, google } = tables();
    run((table) => {
      table
        .setHeaderFormat({ fontColors: 'red', fontSizes: 14, fontFamily: 'Inter', fontLines: 'underline' })
        .setColumnFormat(
          { numberFormats: 'd mmm', horizontalAlignments: 'center', fontStyles: 'italic' },
          'Id',
        )
        .setColumnFormat({ verticalAlignments: 'top', wrapStrategies: 'CLIP' }, ['Team'])
        .clearColumnFormats('Pay')
        .dumpValues();
    });
    const [header, first] = formatsOf(google);
    expect(header[2].textFormat).toEqual({
      foregroundColor: { red: 1, green: 0, blue: 0 },
      foregroundColorStyle: { rgbColor: { red: 1, green: 0, blue: 0 } },
      fontSize: 14,
      fontFamily: 'Inter',
      underline: true,
      strikethrough: false,
    });
    expect(first).toEqual([
      {
        numberFormat: { type: 'DATE', pattern: 'd mmm' },
        horizontalAlignment: 'CENTER',
        textFormat: { italic: true },
      },
      { verticalAlignment: 'TOP', wrapStrategy: 'CLIP' },
      undefined,
    ]);
  });

  test('ranges are formatted at once, and tidying clears what lies around the table', () => {
    const { run, google, cells } = tables();
    const weights = run((table) => {
      const all = table.getSheet().getRange('A1:D5');
      const read = () => all.getFontWeights().map((row) => row.map((weight) => weight[0]).join(''));
      table.setFormats(all, { fontWeights: 'bold' });
      table.setRangelistFormat(table.getRangeList('Team', { numberOfRows: 1 }), { fontWeights: 'normal' });
      table.applyHeaderFormat(all.offset(2, 1), { fontWeights: null });
      const before = read();
      table
        .mapColumn('Id', () => 0)
        .setTidyFormats(true)
        .dumpFormats();
      return [before.join(' '), read().join(' ')];
    });
    expect(weights).toEqual(['bbbb bnbb bnnn bbbb bbbb', 'bbbn bnbn bnnn bbbn nnnn']);
    expect([cells(), formatsOf(google).length]).toEqual([ROWS, 4]);
  });
});

test('misuse and missing methods are named, and change nothing', () => {
  const { run, cells } = tables();
  const MISUSES = {
    "setColumnFormat({ fontColour: 'red' })": 'has no format "fontColour"',
    "setColumnFormat({ fontSizes: 'big' })": 'setColumnFormat(format).fontSizes must be',
    "dumpValues(null, ['Id', 'Wage'])": 'dumpValues cannot find the column "Wage"',
    "dumpValues('S')": 'dumpValues(sheet) must be a sheet',
    "mapHeaders(() => 'X')": 'would make a second column "X"',
    "insertColumn('Id')": 'would make a second column "Id"',
    'insertRows(0, 1, { Wage: 1 })': 'insertRows cannot find the column "Wage"',
    'insertRows(9)': 'insertRows(rowOffset) must be <=3',
    'mapColumns(() => [])': 'one value for each row of "Id"',
    "filterRows('Id')": 'filterRows takes a function',
    'join({ left: { data: [{}] }, right: { data: [] } })': 'Give each side a makeKey',
    "join({ left: { data: [] }, right: { data: [] }, type: 'left' })": 'join(options).type is not a known',
    'setData([], true, false)': 'do not have setData(rows, preserveOrder, false)',
    'isDirty()': 'do not have isDirty. Compare',
    'setFlattener({})': 'do not have setFlattener',
  };
  const attempts = Object.keys(MISUSES).map((call) => `() => table.${call}`);
  const messages = run(
    `(table) => [${attempts}].map((attempt) => { try { attempt(); } catch (error) { return error.message; } })`,
  );
  expect(messages).toEqual(Object.values(MISUSES).map((message) => expect.stringContaining(message)));
  expect(failureOf(() => run(() => new (ColumnSeal.PreFiddler().Fiddler)().dumpValues())).message).toContain(
    'setSheet',
  );
  expect(cells()).toEqual(ROWS);
});

test('setHeaderFormat(null) forgets the format set so far', () => {
  const run = (table) =>
    table
      .setHeaderFormat({ fontColors: 'red' })
      .setHeaderFormat(null)
      .setHeaderFormat({ wraps: true })
      .getHeaderFormat();
  expect(tables().run(run)).toEqual({ wraps: true });
});

test.each([
  [
    'getss has no option "spreadsheetId"',
    () => ColumnSeal.PreFiddler().getss({ id: 'master', spreadsheetId: 'x' }),
  ],
  [
    'getSheet has no option "create"',
    () => ColumnSeal.PreFiddler().getSheet({ id: 'master', sheetName: 'S', create: true }),
  ],
  [
    'getFiddler has no option "headerRow"',
    () => ColumnSeal.PreFiddler().getFiddler({ id: 'master', sheetName: 'S', headerRow: 2 }),
  ],
  ['metaDataSettings has no option "key"', () => ColumnSeal.newDecrypter({ metaDataSettings: { key: {} } })],
  [
    'keys has no option "private"',
    () => ColumnSeal.newDecrypter({ metaDataSettings: { keys: { private: 'x' } } }),
  ],
  ['setHeaderFormat takes an object', () => new (ColumnSeal.PreFiddler().Fiddler)().setHeaderFormat('bold')],
  [
    'exec has no option "settings"',
    () =>
      ColumnSeal.newCrypter({
        settings: {
          clone: { id: 'clone' },
          masters: [{ id: 'master', sheets: [{ name: 'S', copy: ['Id'] }] }],
        },
      }).exec({ settings: {} }),
  ],
])('what a call cannot use is warned of: %s', (warning, call) => {
  const { google } = tables();
  script(google, `() => void (${call})()`);
  expect(google.logs).toEqual([expect.stringContaining(warning)]);
});

test('setValues writes a header that is a date, a number or true as what it is', () => {
  const { run } = tables();
  const found = run((table) => {
    const date = new Date(Date.UTC(2024, 0, 1, 12));
    table
      .setValues([
        [date, 2026, true, 'a'],
        [1, 2, 3, 4],
      ])
      .dumpValues();
    const [first, ...rest] = table.getSheet().getDataRange().getValues()[0];
    return [first.getTime() - date.getTime(), ...rest, table.getData()[0][date]];
  });
  expect(found).toEqual([0, 2026, true, 'a', 1]);
});
