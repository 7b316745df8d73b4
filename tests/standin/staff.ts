import { Google } from '../../local/google/google.ts';

const cell = (value) => {
  if (value === null) return {};
  if (typeof value === 'object') return value;
  const field = { string: 'stringValue', number: 'numberValue', boolean: 'boolValue' }[typeof value];
  return { userEnteredValue: { [field]: value } };
};

export const rowsOf = (rows) => rows.map((row) => ({ values: row.map(cell) }));

export const lines = (dimension, startIndex, endIndex = startIndex + 1) => ({
  sheetId: 0,
  dimension,
  startIndex,
  endIndex,
});

export const box = (startRowIndex, endRowIndex, startColumnIndex, endColumnIndex, sheetId = 0) => ({
  sheetId,
  startRowIndex,
  endRowIndex,
  startColumnIndex,
  endColumnIndex,
});

const PEOPLE = [['Name', 'Pay', 'Team'], ['Cy', 30, 'Ops'], ['Al', 10], [], ['Bo', null, 'Dev']];

/** A Google with one small spreadsheet, `staff`, whose add-on evaluates whatever source it is given. */
export function withStaff(options = {}) {
  const google = new Google({ code: 'function evaluate(source) { return eval(source); }', ...options });
  const gridProperties = { rowCount: 10, columnCount: 4 };
  google.drive.add(
    {
      spreadsheetId: 'staff',
      properties: { title: 'Staff', timeZone: 'Asia/Tokyo' },
      sheets: [
        { properties: { sheetId: 0, title: 'People', gridProperties }, data: [{ rowData: rowsOf(PEOPLE) }] },
        { properties: { sheetId: 7, title: "O'Neil", gridProperties } },
      ],
    },
    { owner: 'owner', editors: ['editor'], viewers: ['viewer'] },
  );
  const api = google.sheets('owner').Spreadsheets;
  return {
    google,
    api,
    batch: (...requests) => api.batchUpdate({ requests }, 'staff'),
    read: (range, more = {}) =>
      api.Values.get('staff', range, { valueRenderOption: 'UNFORMATTED_VALUE', ...more }).values,
    evaluate: (source, more = {}) =>
      google.run('evaluate', [source], { user: 'owner', spreadsheetId: 'staff', ...more }),
  };
}
