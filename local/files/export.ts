import type { CellObject, WorkSheet } from '@e965/xlsx';
import { format as formatNumber } from 'numfmt';
import { cellName } from '../../shared/a1.ts';
import type { Value } from '../../shared/cells.ts';
import { toCsv } from '../../shared/csv.ts';
import { checkLimit } from '../../shared/limits.ts';
import type { CellJson, SheetJson } from '../google/api/resources.ts';
import { errorText, patternOf } from '../google/model/display.ts';
import { ERRORS, toExcelDate } from './excel.ts';
import { widthOf, type Spreadsheet } from './resource.ts';

const EXCEL = { rows: 1_048_576, columns: 16_384, cellCharacters: 32_767, nameCharacters: 31 };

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
    error: ERRORS.find(({ type }) => type === errorValue?.type),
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

function excelCell(cell: CellJson, place: () => string): CellObject | undefined {
  const { value, error, type, pattern: z } = contentOf(cell);
  if (error) return { t: 'e', v: error.code };
  if (typeof value === 'boolean') return { t: 'b', v: value };
  if (typeof value === 'number')
    return { t: 'n', v: type.startsWith('DATE') ? toExcelDate(value) : value, z };
  if (value.length > EXCEL.cellCharacters)
    checkLimit(place(), value.length, EXCEL.cellCharacters, 'characters', 'Download it as CSV.');
  // A workbook reads _x0041_ as "A". The text format keeps "=1+1" as text even when its cell is edited.
  const text = value.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
  return value === '' ? undefined : { t: 's', v: text, z: /^\s*[=+\-@]/.test(value) ? '@' : z };
}

function excelSheet(sheet: SheetJson): WorkSheet {
  const rows = cellsOf(sheet);
  const [title, width] = [`"${sheet.properties?.title}"`, widthOf(rows)];
  checkLimit(`For a workbook, ${title} has`, rows.length, EXCEL.rows, 'rows', 'Download it as CSV.');
  checkLimit(`For a workbook, ${title} has`, width, EXCEL.columns, 'columns', 'Download it as CSV.');
  const [{ startRow = 0, startColumn = 0, rowMetadata = [], columnMetadata = [] } = {}] = sheet.data ?? [];
  const hiddenOf = (lines: typeof rowMetadata, start: number) => {
    const hidden: { hidden: true }[] = [];
    lines.forEach((line, index) => line.hiddenByUser && (hidden[start + index] = { hidden: true }));
    return hidden;
  };
  return {
    '!ref': width > 0 ? `A1:${cellName(rows.length - 1, width - 1)}` : undefined,
    '!data': rows.map((cells, row) =>
      cells.map((cell, column) =>
        excelCell(cell, () => `For a workbook, ${cellName(row, column)} of ${title} has`),
      ),
    ) as CellObject[][],
    '!rows': hiddenOf(rowMetadata, startRow),
    '!cols': hiddenOf(columnMetadata, startColumn),
    '!merges': sheet.merges?.map((merge) => ({
      s: { r: merge.startRowIndex ?? 0, c: merge.startColumnIndex ?? 0 },
      e: { r: (merge.endRowIndex ?? rows.length) - 1, c: (merge.endColumnIndex ?? width) - 1 },
    })),
  };
}

/** The nearest name that Excel allows and that is not taken. */
function excelName(title: string, taken: string[]): string {
  const used = ['history', ...taken].map((name) => name.toLowerCase());
  for (let copy = 1; ; copy++) {
    const suffix = copy === 1 ? '' : ` (${copy})`;
    const stem = title.slice(0, EXCEL.nameCharacters - suffix.length);
    const name = (stem.replace(/[:\\/?*[\]\p{Surrogate}]|^'|'$/gu, '_') || 'Sheet') + suffix;
    if (!used.includes(name.toLowerCase())) return name;
  }
}

/** A workbook of values with no formulas. Throws when a sheet or a text is larger than Excel allows. */
export async function exportXlsx({ sheets = [] }: Spreadsheet): Promise<Uint8Array> {
  const { utils, write } = await import('@e965/xlsx');
  const book = utils.book_new();
  const grids = sheets.filter(({ properties }) => (properties?.sheetType ?? 'GRID') === 'GRID');
  for (const sheet of grids.length > 0 ? grids : [{}]) {
    const name = excelName(sheet.properties?.title ?? '', book.SheetNames);
    utils.book_append_sheet(book, excelSheet(sheet), name);
    utils.book_set_sheet_visibility(book, name, sheet.properties?.hidden ? 1 : 0);
  }
  return write(book, { type: 'buffer', bookType: 'xlsx', bookSST: true, compression: true });
}
