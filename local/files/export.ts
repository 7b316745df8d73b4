// Downloads of what `drive.export` gives, in which each sheet has one grid that starts at A1.
import type { WorkSheet } from '@e965/xlsx';
import { format as formatNumber } from 'numfmt';
import { BLANK, cellOf, isDated, type Cell, type Value } from '../../shared/cells.ts';
import { toCsv } from '../../shared/csv.ts';
import { excelSheet, writeWorkbook } from '../../shared/workbook/write.ts';
import { scalarOf } from '../google/api/load.ts';
import type { CellJson, GridData, SheetJson } from '../google/api/resources.ts';
import { errorText, patternOf } from '../google/model/display.ts';
import { widthOf, type Spreadsheet } from './resource.ts';

/** A formula gives its result, and an error its code. */
function cellFrom({ effectiveValue, userEnteredValue, effectiveFormat, userEnteredFormat }: CellJson): Cell {
  const json = effectiveValue ?? userEnteredValue;
  if (json?.errorValue) return { kind: 'error', value: errorText(json.errorValue), format: '' };
  const format = effectiveFormat ?? userEnteredFormat;
  const pattern = patternOf(format);
  return cellOf(scalarOf(json) ?? '', pattern ? `${format?.numberFormat?.type ?? ''}:${pattern}` : '');
}

const cellsOf = ({ data }: SheetJson): Cell[][] =>
  data?.[0]?.rowData?.map(({ values = [] }) => values.map(cellFrom)) ?? [];

function csvValue(cell = BLANK): Value {
  const { kind, value } = cell;
  if (typeof value !== 'number' || !isDated(cell)) return value;
  const clock = Math.round(value * 86_400_000) % 1000 === 0 ? ':mm:ss' : ':mm:ss.000';
  const isDay = kind === 'date' && Number.isInteger(value);
  const pattern = kind === 'time' ? `[hh]${clock}` : isDay ? 'yyyy-mm-dd' : `yyyy-mm-dd hh${clock}`;
  return formatNumber(pattern, value, { leap1900: false, dateErrorNumber: true });
}

/** One sheet's values, with numbers in full and dates as ISO 8601. Throws when there is no such sheet. */
export function exportCsv({ sheets = [] }: Spreadsheet, sheetId: number): string {
  const sheet = sheets.find(({ properties }) => (properties?.sheetId ?? 0) === sheetId);
  if (!sheet) throw new Error(`The spreadsheet has no sheet with the id ${sheetId}.`);
  const rows = cellsOf(sheet);
  const length = widthOf(rows);
  return toCsv(rows.map((cells) => Array.from({ length }, (_, column) => csvValue(cells[column]))));
}

/** Empty when nothing is hidden, since Excel refuses a list of columns that names none. */
function hiddenOf(lines: GridData['rowMetadata'] = []) {
  const hidden: { hidden: true }[] = [];
  lines.forEach((line, index) => line.hiddenByUser && (hidden[index] = { hidden: true }));
  return hidden;
}

function worksheetOf(sheet: SheetJson): WorkSheet {
  const rows = cellsOf(sheet);
  const width = widthOf(rows);
  return {
    ...excelSheet(sheet.properties?.title ?? '', rows),
    '!rows': hiddenOf(sheet.data?.[0]?.rowMetadata),
    '!cols': hiddenOf(sheet.data?.[0]?.columnMetadata),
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
