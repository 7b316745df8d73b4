import { Refusal } from '../errors.ts';
import { wholeOf } from '../model/boxes.ts';
import { resize } from '../model/dimensions.ts';
import { requireUnprotected } from '../model/obstacles.ts';
import { addSheet, freeze, hideSheet, looksOf, moveSheet, renameSheet, sheetById } from '../model/sheets.ts';
import type { Spreadsheet } from '../model/spreadsheet.ts';
import { describeProperties } from './describe.ts';
import { overlay, parseMask, within } from './mask.ts';
import { SHEET_PROPERTIES, type SheetProperties } from './resources.ts';
import type { Infer } from './schema.ts';

export const UPDATE_SHEET = { properties: SHEET_PROPERTIES, fields: 'string' } as const;

export function createSheet(file: Spreadsheet, properties: SheetProperties = {}): SheetProperties {
  const { sheetId: id, title, index, hidden = false, gridProperties: grid = {} } = properties;
  const sheet = addSheet(file, { id, title, rows: grid.rowCount, columns: grid.columnCount });
  freeze(sheet, grid.frozenRowCount ?? 0, grid.frozenColumnCount ?? 0);
  sheet.looks = looksOf(grid);
  hideSheet(file, sheet, hidden);
  if (index !== undefined) moveSheet(file, sheet, index);
  return describeProperties(file, sheet);
}

export function updateSheet(
  file: Spreadsheet,
  { properties = {}, fields }: Infer<typeof UPDATE_SHEET>,
): void {
  const mask = parseMask(fields, SHEET_PROPERTIES);
  const sheet = sheetById(file, properties.sheetId);
  if (sheet.protections.some(({ box }) => !box)) requireUnprotected(file, { sheet, box: wholeOf(sheet) });
  const next = overlay(describeProperties(file, sheet), properties, mask) ?? {};
  if (within(mask, 'title')) renameSheet(file, sheet, next.title ?? '');
  if (within(mask, 'hidden')) hideSheet(file, sheet, next.hidden ?? false);
  if (within(mask, 'index')) moveSheet(file, sheet, next.index ?? file.sheets.length);
  if (!within(mask, 'gridProperties')) return;
  if (sheet.type !== 'GRID') throw new Refusal(`No grid with id: ${sheet.id}`);
  const {
    rowCount = 0,
    columnCount = 0,
    frozenRowCount = 0,
    frozenColumnCount = 0,
  } = next.gridProperties ?? {};
  sheet.looks = looksOf(next.gridProperties ?? {});
  sheet.frozenRows = Math.min(sheet.frozenRows, frozenRowCount);
  sheet.frozenColumns = Math.min(sheet.frozenColumns, frozenColumnCount);
  // Shrinking comes first, so that only the final size counts against the cap on cells.
  resize(file, sheet, 'COLUMNS', Math.min(columnCount, sheet.columns.length));
  resize(file, sheet, 'ROWS', rowCount);
  resize(file, sheet, 'COLUMNS', columnCount);
  freeze(sheet, frozenRowCount, frozenColumnCount);
}
