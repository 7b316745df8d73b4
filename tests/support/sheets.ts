// Builds spreadsheets for the stand-in, and reads them back.

/** A number with a format, such as `shown(45000, 'DATE', 'yyyy-mm-dd')`. */
export const shown = (value, type, pattern) => ({ value, numberFormat: { type, pattern } });
export const day = (serial) => shown(serial, 'DATE', 'yyyy-mm-dd');
export const formula = (text, value) => ({ value, formula: text });
/** A value with more of Google's CellData, such as `hyperlink` or `dataValidation`. */
export const rich = (value, more) => ({ value, more });
export const checkbox = (value) => rich(value, { dataValidation: { condition: { type: 'BOOLEAN' } } });
export const merge = (startRowIndex, endRowIndex, startColumnIndex, endColumnIndex) => ({
  sheetId: 0,
  startRowIndex,
  endRowIndex,
  startColumnIndex,
  endColumnIndex,
});
export const failing = (text, type, message) => ({ formula: text, errorValue: { type, message } });

function extended(value) {
  if (typeof value === 'number') return { numberValue: value };
  return typeof value === 'boolean' ? { boolValue: value } : { stringValue: value };
}

function cellData(cell) {
  if (cell === '' || cell === null || cell === undefined) return {};
  const { value, numberFormat, formula, errorValue, more } =
    typeof cell === 'object' ? cell : { value: cell };
  const effectiveValue = errorValue ? { errorValue } : extended(value);
  return {
    userEnteredValue: formula ? { formulaValue: formula } : effectiveValue,
    effectiveValue,
    ...(numberFormat && { userEnteredFormat: { numberFormat }, effectiveFormat: { numberFormat } }),
    ...more,
  };
}

/** Rows are parted by slashes, and cells by commas. */
export const grid = (text) =>
  text.split('/').map((row) => row.split(',').map((cell) => (/^\d+$/.test(cell) ? Number(cell) : cell)));

/** `sheets` maps each title to its rows, or to `{ rows, rowCount, columnCount, ...more of Google's Sheet }`. */
export function spreadsheet(id, sheets, properties = {}) {
  return {
    spreadsheetId: id,
    properties: { title: id, ...properties },
    sheets: Object.entries(sheets).map(([title, given], index) => {
      const {
        rows = [],
        rowCount,
        columnCount,
        columnMetadata,
        rowMetadata,
        ...more
      } = Array.isArray(given) ? { rows: given } : given;
      const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
      const gridProperties = { rowCount: rowCount ?? rows.length + 5, columnCount: columnCount ?? width + 2 };
      return {
        properties: { sheetId: index, title, gridProperties },
        data: [{ rowData: rows.map((row) => ({ values: row.map(cellData) })), columnMetadata, rowMetadata }],
        ...more,
      };
    }),
  };
}

export const sheetOf = (google, id, title) =>
  google.drive.export(id).sheets.find(({ properties }) => properties.title === title);
export const titlesOf = (google, id) => google.drive.spreadsheet(id).sheets.map(({ title }) => title);

/** A sheet's cells in the form that `spreadsheet` takes them, padded to a rectangle. A formula would show as `{ formula }`. */
export function cellsOf(google, id, title) {
  const rows = (sheetOf(google, id, title).data?.[0]?.rowData ?? []).map(({ values = [] }) =>
    values.map(({ userEnteredValue: entered, userEnteredFormat }) => {
      if (entered?.formulaValue) return { formula: entered.formulaValue };
      const value = entered?.stringValue ?? entered?.numberValue ?? entered?.boolValue ?? '';
      const numberFormat = userEnteredFormat?.numberFormat;
      return value !== '' && numberFormat ? { value, numberFormat } : value;
    }),
  );
  while (rows.at(-1)?.every((cell) => cell === '')) rows.pop();
  const width = rows.reduce((most, row) => Math.max(most, row.findLastIndex((cell) => cell !== '') + 1), 0);
  return rows.map((row) => Array.from({ length: width }, (_, column) => row[column] ?? ''));
}

export const valuesOf = (google, id, title) =>
  cellsOf(google, id, title).map((row) => row.map((cell) => cell.value ?? cell));

export function columnOf(rows, header) {
  const index = rows[0].indexOf(header);
  if (index < 0) throw new Error(`No column ${header} among ${rows[0].join(', ')}`);
  return rows.slice(1).map((row) => row[index]);
}

/** Changes a sheet as a person would. */
export function editing(google, id, title, user = 'owner') {
  const sheetId = google.drive.spreadsheet(id).sheets.find((sheet) => sheet.title === title).id;
  const send = (...requests) => google.sheets(user).Spreadsheets.batchUpdate({ requests }, id);
  const span = (dimension, startIndex, count = 1) => ({
    sheetId,
    dimension,
    startIndex,
    endIndex: startIndex + count,
  });
  const write = (rowIndex, columnIndex, rows) =>
    send({
      updateCells: {
        start: { sheetId, rowIndex, columnIndex },
        rows: rows.map((row) => ({
          values: row.map((cell) => ({ userEnteredValue: cellData(cell).userEnteredValue })),
        })),
        fields: 'userEnteredValue',
      },
    });
  return {
    sheetId,
    send,
    write,
    set: (row, column, value) => write(row, column, [[value]]),
    rename: (to) => send({ updateSheetProperties: { properties: { sheetId, title: to }, fields: 'title' } }),
    insertColumn(index, cells = []) {
      send({ insertDimension: { range: span('COLUMNS', index), inheritFromBefore: index > 0 } });
      if (cells.length > 0)
        write(
          0,
          index,
          cells.map((cell) => [cell]),
        );
    },
    insertRows(index, rows) {
      send({ insertDimension: { range: span('ROWS', index, rows.length), inheritFromBefore: index > 0 } });
      write(index, 0, rows);
    },
    deleteColumn: (index) => send({ deleteDimension: { range: span('COLUMNS', index) } }),
    deleteRows: (index, count) => send({ deleteDimension: { range: span('ROWS', index, count) } }),
    moveColumn: (from, destinationIndex) =>
      send({ moveDimension: { source: span('COLUMNS', from), destinationIndex } }),
    sort: (dimensionIndex, sortOrder = 'DESCENDING') =>
      send({
        sortRange: { range: { sheetId, startRowIndex: 1 }, sortSpecs: [{ dimensionIndex, sortOrder }] },
      }),
    deleteMetadata: (metadataKey) =>
      send({ deleteDeveloperMetadata: { dataFilter: { developerMetadataLookup: { metadataKey } } } }),
  };
}
