import type { WorkSheet } from '@e965/xlsx';
import { format as formatNumber } from 'numfmt';
import { cellOf, type Cell, type Value } from '../../shared/cells.ts';
import { toCsv } from '../../shared/csv.ts';
import { excelSheet, writeWorkbook } from '../../shared/workbook/write.ts';
import type { CellJson, SheetJson } from '../google/api/resources.ts';
import { errorText, patternOf } from '../google/model/display.ts';
import { widthOf, type Spreadsheet } from './resource.ts';

function cellsOf({ data = [] }: SheetJson): CellJson[][] {
  const rows: CellJson[][] = [];
  for (const { startRow = 0, startColumn = 0, rowData = [] } of data)
    rowData.forEach(({ values = [] }, row) =>
      values.forEach((cell, column) => ((rows[startRow + row] ??= [])[startColumn + column] = cell)),
    );
  return Array.from(rows, (cells = []) => Array.from(cells, (cell = {}) => cell));
}

/** A formula gives its result, and an error its code. */
function contentOf({ effectiveValue, userEnteredValue, effectiveFormat, userEnteredFormat }: CellJson) {
  const { stringValue, numberValue, boolValue, errorValue } = effectiveValue ?? userEnteredValue ?? {};
  const format = effectiveFormat ?? userEnteredFormat;
  return {
    value: errorValue ? errorText(errorValue) : (stringValue ?? numberValue ?? boolValue ?? ''),
    isError: errorValue !== undefined,
    type: format?.numberFormat?.type ?? '',
    pattern: patternOf(format),
  };
}

function csvValue(cell: CellJson): Value {
  const { value, type } = contentOf(cell);
  if (typeof value !== 'number' || !/DATE|TIME/.test(type)) return value;
  const clock = Math.round(value * 86_400_000) % 1000 === 0 ? ':mm:ss' : ':mm:ss.000';
  const isDay = type === 'DATE' && Number.isInteger(value);
  const pattern = type === 'TIME' ? `[hh]${clock}` : isDay ? 'yyyy-mm-dd' : `yyyy-mm-dd hh${clock}`;
  return formatNumber(pattern, value, { leap1900: false, dateErrorNumber: true });
}

/** One sheet's values, with numbers in full and dates as ISO 8601. Throws when there is no such sheet. */
export function exportCsv({ sheets = [] }: Spreadsheet, sheetId: number): string {
  const sheet = sheets.find(({ properties }) => (properties?.sheetId ?? 0) === sheetId);
  if (!sheet) throw new Error(`The spreadsheet has no sheet with the id ${sheetId}.`);
  const rows = cellsOf(sheet);
  const length = widthOf(rows);
  return toCsv(rows.map((cells) => Array.from({ length }, (_, column) => csvValue(cells[column] ?? {}))));
}

function excelValue(json: CellJson): Cell {
  const { value, isError, type, pattern } = contentOf(json);
  return isError ? { kind: 'error', value, format: '' } : cellOf(value, pattern ? `${type}:${pattern}` : '');
}

function worksheetOf(sheet: SheetJson): WorkSheet {
  const rows = cellsOf(sheet);
  const width = widthOf(rows);
  const [{ startRow = 0, startColumn = 0, rowMetadata = [], columnMetadata = [] } = {}] = sheet.data ?? [];
  const hiddenOf = (lines: typeof rowMetadata, start: number) => {
    const hidden: { hidden: true }[] = [];
    lines.forEach((line, index) => line.hiddenByUser && (hidden[start + index] = { hidden: true }));
    return hidden;
  };
  return {
    ...excelSheet(
      sheet.properties?.title ?? '',
      rows.map((cells) => cells.map(excelValue)),
    ),
    '!rows': hiddenOf(rowMetadata, startRow),
    '!cols': hiddenOf(columnMetadata, startColumn),
    '!merges': sheet.merges?.map((merge) => ({
      s: { r: merge.startRowIndex ?? 0, c: merge.startColumnIndex ?? 0 },
      e: { r: (merge.endRowIndex ?? rows.length) - 1, c: (merge.endColumnIndex ?? width) - 1 },
    })),
  };
}

/** A workbook of values with no formulas. Throws when a sheet or a text is larger than Excel allows. */
export async function exportXlsx({ sheets = [] }: Spreadsheet): Promise<Uint8Array> {
  const grids = sheets.filter(({ properties }) => (properties?.sheetType ?? 'GRID') === 'GRID');
  const bytes = writeWorkbook(
    (grids.length > 0 ? grids : [{}]).map((sheet) => ({
      title: sheet.properties?.title ?? '',
      sheet: worksheetOf(sheet),
      hidden: sheet.properties?.hidden,
    })),
  );
  return Buffer.from(bytes.buffer);
}
