import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { rowsOf, withStaff } from './staff.ts';

test('values come back ragged, by rows or by columns', () => {
  const { read } = withStaff();
  expect(read('People!A2:D99')).toEqual([['Cy', 30, 'Ops'], ['Al', 10], [], ['Bo', '', 'Dev']]);
  expect(read('People!B:D', { majorDimension: 'COLUMNS' })).toEqual([
    ['Pay', 30, 10],
    ['Team', 'Ops', '', '', 'Dev'],
  ]);
  expect(read("'O''Neil'")).toBeUndefined();
});

test('a range must name a sheet and start inside its grid', () => {
  const { read } = withStaff();
  expect(() => read('People!A11:B12')).toThrow('exceeds grid limits. Max rows: 10, max columns: 4');
  expect(() => read('Nobody!A1')).toThrow('Unable to parse range: Nobody!A1');
  expect(() => read("'O'Neil'!A1")).toThrow('Unable to parse range');
});

test('ranges give their sheets in sheet order and their data in request order, with zeros left out', () => {
  const ranges = ["'O''Neil'!1:2", 'People!B2:C3', 'People!A1'];
  const fields = 'sheets(properties.title,data(startRow,startColumn,rowData.values.formattedValue))';
  const texts = (...values) => ({ values: values.map((formattedValue) => ({ formattedValue })) });
  expect(withStaff().api.get('staff', { ranges, fields }).sheets).toEqual([
    {
      properties: { title: 'People' },
      data: [
        { startRow: 1, startColumn: 1, rowData: [texts('30', 'Ops'), texts('10')] },
        { rowData: [texts('Name')] },
      ],
    },
    { properties: { title: "O'Neil" }, data: [{}] },
  ]);
});

test('masks, fields and parameters are checked', () => {
  const { api } = withStaff();
  expect(() => api.get('staff', { fields: 'sheets(properties' })).toThrow('Invalid field selection');
  expect(() => api.get('staff', { fields: 'sheets.charts' })).toThrow('does not implement the field charts');
  expect(() => api.get('staff', { colour: 1 })).toThrow('does not implement the field params.colour');
  expect(() => api.get('staff', { ranges: [1] })).toThrow("Invalid value at 'params.ranges.0'");
});

test('formulas, errors, formats and the rest survive loading, reading and copying', () => {
  const google = new Google();
  const date = { numberFormat: { type: 'DATE', pattern: 'yyyy-mm-dd' } };
  const cells = [
    {
      userEnteredValue: { formulaValue: '=B9' },
      effectiveValue: { numberValue: 45_000 },
      effectiveFormat: date,
    },
    {
      userEnteredValue: { formulaValue: '=C9' },
      effectiveValue: { errorValue: { type: 'N_A', message: 'No Al' } },
    },
  ];
  const columnMetadata = [{ hiddenByUser: true, developerMetadata: [{ metadataId: 5, metadataKey: 'tag' }] }];
  const sheets = [
    {
      properties: { title: 'Data' },
      data: [{ rowData: rowsOf([cells]), columnMetadata }],
      charts: [{ chartId: 1 }],
    },
    { properties: { title: 'Chart', sheetType: 'OBJECT' } },
  ];
  const id = google.drive.add({ sheets }, { owner: 'owner' });
  const copy = google.drive.copy(id, 'editor');
  expect(google.drive.export(copy).sheets).toEqual(google.drive.export(id).sheets);
  expect(google.drive.export(copy).sheets).toMatchObject(sheets);

  const { Values } = google.sheets('editor').Spreadsheets;
  expect(Values.get(copy, 'Data').values).toEqual([['2023-03-15', '#N/A']]);
  expect(Values.get(copy, 'Data', { valueRenderOption: 'UNFORMATTED_VALUE' }).values).toEqual([
    [45_000, '#N/A (No Al)'],
  ]);
  expect(() => Values.get(copy, 'Chart!A1')).toThrow('Unable to parse range');
});

test('permissions, missing files and workbooks give the codes that Google does', () => {
  const { google } = withStaff();
  google.drive.add({ spreadsheetId: 'book' }, { owner: 'owner', mimeType: 'application/vnd.ms-excel' });
  const failure = (details) =>
    expect.objectContaining({
      name: 'GoogleJsonResponseException',
      details: expect.objectContaining(details),
    });
  const as = (user) => google.sheets(user).Spreadsheets;
  expect(as('viewer').get('staff').properties.title).toBe('Staff');
  expect(() => as('viewer').batchUpdate({ requests: [{ addSheet: {} }] }, 'staff')).toThrow(
    failure({ code: 403 }),
  );
  expect(() => as('stranger').get('staff')).toThrow(failure({ code: 403 }));
  expect(() => as('owner').get('gone')).toThrow(failure({ code: 404 }));
  expect(() => as('owner').get('book')).toThrow(failure({ code: 400, status: 'FAILED_PRECONDITION' }));
});
