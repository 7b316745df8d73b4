import fc from 'fast-check';
import { expect, test } from 'vitest';
import { box, lines, rowsOf, withStaff } from './staff.ts';

const tag = (location, more = {}) => ({
  createDeveloperMetadata: {
    developerMetadata: { metadataKey: 'tag', visibility: 'DOCUMENT', location, ...more },
  },
});
const grid = (name, value) => ({
  updateSheetProperties: {
    properties: { gridProperties: { [name]: value } },
    fields: `gridProperties.${name}`,
  },
});
const write = (rowIndex, rows) => ({
  updateCells: { start: { rowIndex }, rows: rowsOf(rows), fields: 'userEnteredValue' },
});
const hide = (sheetId) => ({
  updateSheetProperties: { properties: { sheetId, hidden: true }, fields: 'hidden' },
});
const paste = {
  copyPaste: { source: box(0, 2, 0, 2, 7), destination: box(0, 2, 0, 2), pasteType: 'PASTE_NORMAL' },
};
const percent = {
  repeatCell: {
    range: box(1, 9, 1, 2),
    cell: { userEnteredFormat: { numberFormat: { type: 'PERCENT' } } },
    fields: 'userEnteredFormat.numberFormat',
  },
};
const filter = {
  setBasicFilter: { filter: { range: box(0, 5, 0, 3), criteria: { 0: { hiddenValues: ['Cy'] } } } },
};
const merge = { mergeCells: { range: box(1, 3, 1, 3), mergeType: 'MERGE_ALL' } };
const byName = {
  sortRange: { range: box(1, 5, 0, 4), sortSpecs: [{ dimensionIndex: 0, sortOrder: 'ASCENDING' }] },
};
const tagged = (api) =>
  api.DeveloperMetadata.search(
    { dataFilters: [{ developerMetadataLookup: { metadataKey: 'tag' } }] },
    'staff',
  ).matchedDeveloperMetadata?.map(({ developerMetadata }) => developerMetadata.location);

test.each([
  ['a row past the grid', [write(10, [['x']])], 'is after last row in grid[9]'],
  ['rows that run off the grid', [write(9, [['x'], ['y']])], 'beyond the last requested row'],
  ['a cell of 50,001 characters', [write(0, [['x'.repeat(50_001)]])], 'maximum of 50000 characters'],
  ['a name that differs only in case', [{ addSheet: { properties: { title: 'PEOPLE' } } }], 'already exists'],
  ['a name of 101 characters', [{ addSheet: { properties: { title: 'x'.repeat(101) } } }], '100 characters'],
  ['a sheet id in use', [{ addSheet: { properties: { sheetId: 7 } } }], 'Sheet with id 7 already exists'],
  ['over twenty million cells', [grid('rowCount', 5_000_000)], 'limit of 20000000 cells'],
  ['too many columns', [grid('columnCount', 18_279)], '18278 columns'],
  ['freezing every row', [grid('frozenRowCount', 10)], "can't freeze all visible rows"],
  ['keeping only frozen rows', [grid('frozenRowCount', 1), grid('rowCount', 1)], 'all non-frozen rows'],
  ['hiding every sheet', [hide(0), hide(7)], "requests[1].updateSheetProperties: You can't hide all"],
  [
    'deleting the last visible sheet',
    [hide(7), { deleteSheet: { sheetId: 0 } }],
    "can't remove all the visible",
  ],
  [
    'copying filtered rows',
    [filter, { copyPaste: { source: box(0, 2, 0, 2), destination: box(0, 2, 0, 2, 7) } }],
    'filtered out row',
  ],
  ['pasting over part of a merge', [merge, paste], 'partially intersects a merge'],
  [
    'inserting at the end without inheriting',
    [{ insertDimension: { range: lines('COLUMNS', 4) } }],
    'less than the grid size (4)',
  ],
  ['metadata on two columns', [tag({ dimensionRange: lines('COLUMNS', 0, 2) })], 'single row or column'],
  [
    'a metadata id in use',
    [tag({ sheetId: 0 }, { metadataId: 1 }), tag({ sheetId: 7 }, { metadataId: 1 })],
    'ID [1]',
  ],
  ['too much metadata', [tag({ sheetId: 0 }, { metadataValue: 'x'.repeat(29_998) })], 'storage limit'],
  ['an update with no mask', [{ updateCells: { range: { sheetId: 0 } } }], 'At least one field'],
  ['an unknown kind of request', [{ addChart: {} }], 'does not implement the field body.requests.0.addChart'],
])('a batch refuses %s', (_, requests, message) => {
  expect(() => withStaff().batch(...requests)).toThrow(message);
});

test('a batch that fails leaves the file exactly as it was', () => {
  const request = fc.constantFrom(
    write(3, [['x', 1], [true]]),
    { updateCells: { range: { sheetId: 0 }, fields: '*' } },
    { insertDimension: { range: lines('ROWS', 1, 3) } },
    { deleteDimension: { range: lines('COLUMNS', 0) } },
    { moveDimension: { source: lines('ROWS', 0), destinationIndex: 3 } },
    { addSheet: {} },
    { repeatCell: { range: box(0, 4, 0, 2), cell: { note: 'a note' }, fields: 'note' } },
    { addDimensionGroup: { range: lines('ROWS', 1, 3) } },
    { addProtectedRange: { protectedRange: { range: box(0, 2, 0, 2) } } },
    { deleteSheet: { sheetId: 7 } },
    tag({ dimensionRange: lines('COLUMNS', 1) }),
    grid('rowCount', 6),
    ...[paste, percent, filter, merge, byName, hide(0)],
  );
  fc.assert(
    fc.property(fc.array(request), (requests) => {
      const { google, batch } = withStaff();
      const before = google.drive.export('staff');
      expect(() => batch(...requests, { deleteSheet: { sheetId: 99 } })).toThrow('Invalid requests[');
      expect(google.drive.export('staff')).toEqual(before);
    }),
  );
});

test('a range clears the cells that it is not given, and a start does not', () => {
  const { batch, read } = withStaff();
  batch(write(1, [['=1+1']]), {
    updateCells: { range: box(0, 1, 0, 3), rows: rowsOf([['007']]), fields: '*' },
  });
  expect(read('People!1:2')).toEqual([['007'], ['=1+1', 30, 'Ops']]);
});

test('pasting carries formats, and works once the filter and the merge are gone', () => {
  const { api, batch } = withStaff();
  batch(percent, { copyPaste: { source: box(1, 2, 0, 2), destination: box(0, 2, 0, 2, 7) } }, filter, merge);
  batch({ clearBasicFilter: { sheetId: 0 } }, { unmergeCells: { range: { sheetId: 0 } } }, paste);
  expect(api.Values.get('staff', 'People!A1:B2').values).toEqual([
    ['Cy', '3000.00%'],
    ['Cy', '3000.00%'],
  ]);
});

test('RAW keeps text and the format, USER_ENTERED parses, and neither grows the grid', () => {
  const { api, batch, read } = withStaff();
  const update = (range, values, valueInputOption) =>
    api.Values.update({ values }, 'staff', range, { valueInputOption });
  update('People!A8', [['007', 'TRUE', '2024-01-02', "'x"]], 'RAW');
  update('People!A9', [['007', 'TRUE', '2024-01-02', "'x"]], 'USER_ENTERED');
  expect(read('People!8:9')).toEqual([
    ['007', 'TRUE', '2024-01-02', "'x"],
    [7, true, 45_293, 'x'],
  ]);
  batch(percent);
  update('People!A2:C2', [[null, 0.5, '']], 'RAW');
  expect(api.Values.get('staff', 'People!2:2').values).toEqual([['Cy', '50.00%']]);
  expect(() => update('People!A10', [[1], [2]], 'RAW')).toThrow('exceeds grid limits');
  expect(() => update('People!A1:A1', [[1], [2]], 'RAW')).toThrow('tried writing to row [2]');
});

test('metadata follows its column or row, and goes with it', () => {
  const { api, batch, read } = withStaff();
  const indexes = () => tagged(api).map(({ dimensionRange }) => dimensionRange.startIndex);
  batch(tag({ dimensionRange: lines('COLUMNS', 1) }), tag({ dimensionRange: lines('ROWS', 1) }), byName);
  batch(
    { insertDimension: { range: lines('COLUMNS', 0) } },
    { moveDimension: { source: lines('COLUMNS', 2), destinationIndex: 4 } },
  );
  expect(indexes()).toEqual([3, 3]);
  expect(read('People!4:4')).toEqual([['', 'Cy', 'Ops', 30]]);
  batch({ deleteDimension: { range: lines('COLUMNS', 3) } }, grid('rowCount', 3));
  expect(tagged(api)).toBeUndefined();
});

test('a lookup by location intersects unless it is exact, and may match nothing', () => {
  const { api, batch } = withStaff();
  const remove = (developerMetadataLookup) =>
    batch({ deleteDeveloperMetadata: { dataFilter: { developerMetadataLookup } } });
  const kinds = () => tagged(api).map(({ locationType }) => locationType);
  batch(tag({ spreadsheet: true }), tag({ sheetId: 0 }), tag({ dimensionRange: lines('COLUMNS', 0) }));
  remove({ metadataKey: 'other' });
  remove({ metadataLocation: { sheetId: 0 }, locationMatchingStrategy: 'EXACT_LOCATION' });
  expect(kinds()).toEqual(['SPREADSHEET', 'COLUMN']);
  remove({ metadataLocation: { sheetId: 0 } });
  expect(kinds()).toEqual(['SPREADSHEET']);
});

test('history keeps what was overwritten or deleted, unless it is off', () => {
  const { google, batch, evaluate } = withStaff();
  batch(write(0, [['a "secret"']]), write(0, [[null]]), tag({ sheetId: 7 }, { metadataValue: 'a note' }));
  batch({ deleteSheet: { sheetId: 7 } });
  evaluate(
    `SpreadsheetApp.getActiveSheet().setName('Renamed').getRange('A1').setValue(98765).clearContent(), 0`,
  );
  expect(google.drive.history('staff').split('\n')).toEqual(
    expect.arrayContaining(['a "secret"', 'a note', "O'Neil", 'Renamed', '98765']),
  );
  expect(() => withStaff({ history: false }).google.drive.history('staff')).toThrow('switched off');
});
