import { expect, test } from 'vitest';
import { box, lines, rowsOf, withStaff } from './staff.ts';

const CHECKBOX = { condition: { type: 'BOOLEAN' } };
const RED = { backgroundColor: { red: 1 } };
const PERCENT = { numberFormat: { type: 'PERCENT' } };

/** A range as Google gives it back for the sheet whose id is 0. */
const given = (...edges) => ({ ...box(...edges), sheetId: undefined });
const put = (sheetId, rows, fields = '*') => ({
  updateCells: { start: { sheetId }, rows: rowsOf(rows), fields },
});
const paste = (source, destination, pasteType?) => ({ copyPaste: { source, destination, pasteType } });
const format = (range, userEnteredFormat) => ({
  repeatCell: {
    range,
    cell: { userEnteredFormat },
    fields: `userEnteredFormat.${Object.keys(userEnteredFormat)[0]}`,
  },
});
const rule = (range) => ({
  addConditionalFormatRule: {
    rule: { ranges: [range], booleanRule: { condition: { type: 'NOT_BLANK' }, format: RED } },
  },
});
const filter = (more) => ({ setBasicFilter: { filter: { range: box(0, 5, 0, 3), ...more } } });

function staff() {
  const made = withStaff();
  const get = (fields, range = 'People') =>
    made.api.get('staff', { fields: `sheets(${fields})`, ranges: [range] }).sheets[0];
  const cells = (fields, range) =>
    get(`data.rowData.values(${fields})`, range).data[0].rowData?.map(({ values }) => values);
  const rowsWith = (field) =>
    get('data.rowMetadata').data[0].rowMetadata.flatMap((row, at) => (row[field] ? at : []));
  return { ...made, get, cells, rowsWith };
}

test('a paste skips the rows that a filter hides, even after their cells were cleared', () => {
  const { batch, read, rowsWith } = staff();
  batch(put(7, [['a'], ['b'], ['c']]), filter({ criteria: { 0: { hiddenValues: ['Cy'] } } }));
  expect(rowsWith('hiddenByFilter')).toEqual([1]);
  batch(
    { updateCells: { range: { sheetId: 0 }, fields: 'userEnteredValue' } },
    paste(box(0, 3, 0, 1, 7), box(0, 3, 0, 1)),
  );
  expect(read('People')).toEqual([['a'], [], ['c']]);
  batch({ clearBasicFilter: { sheetId: 0 } }, { clearBasicFilter: { sheetId: 0 } });
  expect(rowsWith('hiddenByFilter')).toEqual([]);
});

test('a filter sorts, reads back whole in both forms, and follows its columns', () => {
  const { batch, read, get, rowsWith } = staff();
  const filterCriteria = { condition: { type: 'NUMBER_GREATER', values: [{ userEnteredValue: '20' }] } };
  batch(
    filter({
      filterSpecs: [{ columnIndex: 1, filterCriteria }],
      sortSpecs: [{ dimensionIndex: 1, sortOrder: 'ASCENDING' }],
    }),
  );
  expect(read('People!A2:A3')).toEqual([['Al'], ['Cy']]);
  expect(rowsWith('hiddenByFilter')).toEqual([1, 3, 4]);
  batch({ insertDimension: { range: lines('COLUMNS', 1) } });
  expect(get('basicFilter').basicFilter).toEqual({
    range: given(0, 5, 0, 4),
    criteria: { 2: filterCriteria },
    filterSpecs: [{ columnIndex: 2, filterCriteria }],
    sortSpecs: [{ dimensionIndex: 2, sortOrder: 'ASCENDING' }],
  });
  expect(() => batch(filter({ criteria: { 3: {} } }))).toThrow("inside the filter's range");
});

test("a Table's typed column takes values and colours, but no number format or validation", () => {
  const { batch, read, get } = staff();
  const columnProperties = [{ columnIndex: 1, columnType: 'CURRENCY' }];
  batch({ addTable: { table: { tableId: 't', name: 'Pay', range: box(0, 5, 0, 3), columnProperties } } });
  const [pay, blank] = [box(1, 2, 1, 2), box(0, 1, 0, 1, 7)];
  for (const request of [
    format(pay, PERCENT),
    { setDataValidation: { range: pay, rule: CHECKBOX } },
    paste(blank, pay),
  ])
    expect(() => batch(request)).toThrow('typed columns');
  batch(format(pay, RED), paste(blank, pay, 'PASTE_VALUES'), format(box(0, 5, 0, 1), PERCENT));
  expect(get('tables').tables).toEqual([
    { tableId: 't', name: 'Pay', range: given(0, 5, 0, 3), columnProperties },
  ]);
  batch({ deleteTable: { tableId: 't' } });
  expect(read('People')).toBeUndefined();
});

test('a protected range binds all but the owner and its editors, unless it only warns', () => {
  const { google, batch } = staff();
  const editor = google.sheets('editor').Spreadsheets;
  const asEditor = (request) => () => editor.batchUpdate({ requests: [request] }, 'staff');
  const protect = (protectedRange) => ({ addProtectedRange: { protectedRange } });
  batch(
    protect({ range: box(0, 1, 0, 1) }),
    protect({ range: box(1, 2, 0, 1), editors: { users: ['editor'] } }),
    protect({ range: { sheetId: 7 }, warningOnly: true }),
    put(0, [['by the owner']]),
  );
  for (const request of [
    put(0, [['x']]),
    { deleteDimension: { range: lines('COLUMNS', 0) } },
    { deleteSheet: { sheetId: 0 } },
  ])
    expect(asEditor(request)).toThrow('protected cell or object');
  asEditor(format(box(1, 2, 0, 1), RED))();
  asEditor(put(7, [['x']]))();
  const { sheets } = editor.get('staff', { fields: 'sheets.protectedRanges.requestingUserCanEdit' });
  const allowed = { requestingUserCanEdit: true };
  expect(sheets.map((sheet) => sheet.protectedRanges)).toEqual([[{}, allowed], [allowed]]);
});

const link = { uri: 'https://example.com/a' };
const text = (stringValue, more) => ({ userEnteredValue: { stringValue }, ...more });
const RUNS = [{ format: {} }, { startIndex: 4, format: { link } }];
const CHIPS = [{ chip: { richLinkProperties: link } }];
const LINKED = [
  { userEnteredValue: { formulaValue: `=HYPERLINK("${link.uri}","Plan")` } },
  text('see this', { textFormatRuns: RUNS }),
  text('Budget', { chipRuns: CHIPS }),
  { userEnteredValue: { formulaValue: `=IMAGE("${link.uri}")` } },
];

test('links, chips and pictures are read as Google gives them, and a new value erases them', () => {
  const { google, batch, cells } = staff();
  const read = () => cells('formattedValue,hyperlink,textFormatRuns,chipRuns', 'People!1:1')[0];
  batch(put(0, [LINKED]));
  expect(read()).toEqual([
    { formattedValue: 'Plan', hyperlink: link.uri },
    { formattedValue: 'see this', textFormatRuns: RUNS },
    { formattedValue: 'Budget', chipRuns: CHIPS },
    {},
  ]);
  batch(put(0, [['a', 'b', 'c', null]], 'userEnteredValue'));
  expect(read()).toEqual([{ formattedValue: 'a' }, { formattedValue: 'b' }, { formattedValue: 'c' }]);
  expect(google.drive.history('staff')).toContain('richLinkProperties');
});

test.each([
  [
    'PASTE_NORMAL',
    {
      formattedValue: 'see this',
      textFormatRuns: RUNS,
      userEnteredFormat: RED,
      note: 'new',
      dataValidation: CHECKBOX,
    },
  ],
  ['PASTE_VALUES', { formattedValue: 'see this', note: 'old' }],
  ['PASTE_FORMAT', { formattedValue: 'Name', userEnteredFormat: RED, note: 'old', dataValidation: CHECKBOX }],
])('%s carries its own parts of a cell', (type, expected) => {
  const { batch, cells } = staff();
  batch(put(7, [[{ ...LINKED[1], userEnteredFormat: RED, note: 'new', dataValidation: CHECKBOX }]]));
  batch(put(0, [[{ note: 'old' }]], 'note'), paste(box(0, 1, 0, 1, 7), box(0, 1, 0, 1), type));
  expect(cells('formattedValue,textFormatRuns,userEnteredFormat,note,dataValidation', 'People!A1')).toEqual([
    [expected],
  ]);
});

test('a normal paste cuts a hole in a conditional rule, and a paste of values does not', () => {
  const { batch, get } = staff();
  const ranges = () => get('conditionalFormats').conditionalFormats[0].ranges;
  batch(rule(box(0, 10, 1, 2)), paste(box(0, 2, 0, 4, 7), box(2, 4, 0, 4), 'PASTE_VALUES'));
  expect(ranges()).toEqual([given(0, 10, 1, 2)]);
  batch(paste(box(0, 2, 0, 4, 7), box(2, 4, 0, 4)));
  expect(ranges()).toEqual([given(0, 2, 1, 2), given(4, 10, 1, 2)]);
});

test('a checkbox makes an empty cell FALSE, and stays when the value is cleared', () => {
  const { batch, read, cells } = staff();
  batch({ setDataValidation: { range: box(0, 2, 3, 4), rule: CHECKBOX } });
  expect(read('People!D:D')).toEqual([[false], [false]]);
  batch({ updateCells: { range: { sheetId: 0 }, fields: 'userEnteredValue' } });
  expect(cells('effectiveValue,dataValidation', 'People!D1')).toEqual([[{ dataValidation: CHECKBOX }]]);
  batch({ setDataValidation: { range: { sheetId: 0 } } });
  expect(cells('dataValidation', 'People')).toBeUndefined();
});

test('a read of a range gives the merges that reach into it, whole', () => {
  const { batch, get } = staff();
  batch(
    ...[box(1, 3, 0, 1), box(5, 7, 0, 1)].map((range) => ({ mergeCells: { range, mergeType: 'MERGE_ALL' } })),
  );
  expect(get('merges', 'People!3:5').merges).toEqual([given(1, 3, 0, 1)]);
});

test('a group hides its rows when collapsed, and grouping it again nests it', () => {
  const { batch, get, rowsWith } = staff();
  const range = lines('ROWS', 2, 4);
  const groups = () => get('rowGroups(depth,collapsed)').rowGroups;
  batch(
    { addDimensionGroup: { range } },
    { updateDimensionGroup: { dimensionGroup: { range, depth: 1, collapsed: true }, fields: 'collapsed' } },
  );
  expect([groups(), rowsWith('hiddenByUser')]).toEqual([[{ depth: 1, collapsed: true }], [2, 3]]);
  batch({ addDimensionGroup: { range } });
  expect(groups().map(({ depth }) => depth)).toEqual([1, 2]);
  batch({ deleteDimensionGroup: { range } }, { deleteDimensionGroup: { range } });
  expect(() => batch({ deleteDimensionGroup: { range } })).toThrow('does not exist');
});

test('all of it follows inserted, moved and deleted lines, and survives a copy of the file', () => {
  const { google, batch, get, cells } = staff();
  batch(
    put(0, [LINKED, [null, { note: 'here', dataValidation: CHECKBOX }]]),
    rule(box(1, 3, 1, 2)),
    filter({ criteria: { 0: { hiddenValues: ['Bo'] } } }),
    { addDimensionGroup: { range: lines('ROWS', 1, 3) } },
    { addProtectedRange: { protectedRange: { range: box(1, 2, 1, 2) } } },
    {
      addTable: {
        table: { range: box(6, 9, 0, 3), columnProperties: [{ columnIndex: 1, columnType: 'DATE' }] },
      },
    },
    {
      updateDimensionProperties: {
        range: lines('COLUMNS', 1),
        properties: { pixelSize: 40 },
        fields: 'pixelSize',
      },
    },
    { insertDimension: { range: lines('ROWS', 0, 2) } },
    { deleteDimension: { range: lines('ROWS', 0) } },
    { moveDimension: { source: lines('COLUMNS', 1), destinationIndex: 0 } },
  );
  expect(cells('note,textFormatRuns', 'People!A2:A3')).toEqual([
    [{ textFormatRuns: RUNS }],
    [{ note: 'here' }],
  ]);
  expect(get('*')).toMatchObject({
    conditionalFormats: [{ ranges: [{ startRowIndex: 2, startColumnIndex: 0 }] }],
    protectedRanges: [{ range: { startRowIndex: 2, startColumnIndex: 0 } }],
    tables: [{ range: { startRowIndex: 7 }, columnProperties: [{ columnType: 'DATE' }] }],
    rowGroups: [{ range: { startIndex: 2, endIndex: 4 } }],
  });
  expect(get('data.columnMetadata', 'People!A1').data[0].columnMetadata).toEqual([{ pixelSize: 40 }]);
  const { drive } = google;
  expect(drive.export(drive.copy('staff', 'owner')).sheets).toEqual(drive.export('staff').sheets);
});

test('SpreadsheetApp offsets ranges, lists them, and moves metadata to a whole column', () => {
  const { evaluate } = withStaff();
  const run = () => {
    const sheet = SpreadsheetApp.getActiveSheet();
    const [entry] = sheet.getRange('A:A').addDeveloperMetadata('key', 'value').getDeveloperMetadata();
    const moved = entry.moveToColumn(sheet.getRange('C:C')).getLocation().getColumn().getA1Notation();
    const list = sheet.getRangeList(['A2', 'B2:B3']).clearContent().getRanges();
    return [moved, list.length, sheet.getRange('B1').offset(1, -1, 1, 3).getValues()];
  };
  expect(evaluate(`(${run})()`)).toEqual(['C:C', 2, [['', '', 'Ops']]]);
  const inSheet = (call) => () => evaluate(`const sheet = SpreadsheetApp.getActiveSheet(); ${call}`);
  expect(inSheet("sheet.getRange('A1').offset(-1, 0)")).toThrow('outside the dimensions');
  expect(
    inSheet("sheet.getRange('C:C').getDeveloperMetadata()[0].moveToColumn(sheet.getRange('A1'))"),
  ).toThrow('entire row or column');
});

test('a digest is a list of signed bytes', () => {
  const digest = "Utilities.computeDigest(Utilities.DigestAlgorithm.SHA_1, 'abc', Utilities.Charset.UTF_8)";
  expect(withStaff().evaluate(`[${digest}[0], Utilities.base64EncodeWebSafe(${digest})]`)).toEqual([
    -87,
    'qZk-NkcGgWq6PiVxeFDCbJzQ2J0=',
  ]);
});
