import { Refusal } from '../errors.ts';
import type { Area } from '../model/boxes.ts';
import { sizeOf, type Lines } from '../model/dimensions.ts';
import { gridById } from '../model/sheets.ts';
import type { Box, Sheet, Spreadsheet } from '../model/spreadsheet.ts';
import type { DimensionRange, GridRange } from './resources.ts';

export function boxOf(sheet: Sheet, range: GridRange): Box {
  const { startRowIndex: top = 0, startColumnIndex: left = 0 } = range;
  const { endRowIndex: bottom = Math.max(top, sheet.rowCount) } = range;
  const { endColumnIndex: right = Math.max(left, sheet.columns.length) } = range;
  if (top < 0 || left < 0) throw new Refusal('GridRange indexes must be >= 0');
  if (bottom < top || right < left) throw new Refusal("A GridRange's end cannot be before its start.");
  return { top, left, bottom, right };
}

export function areaOf(file: Spreadsheet, range: GridRange | undefined): Area {
  if (!range) throw new Refusal('A range is required.');
  const sheet = gridById(file, range.sheetId);
  return { sheet, box: boxOf(sheet, range) };
}

export function linesOf(file: Spreadsheet, range: DimensionRange | undefined): Lines {
  const dimension = range?.dimension;
  if (!range || (dimension !== 'ROWS' && dimension !== 'COLUMNS'))
    throw new Refusal('No dimension specified');
  const sheet = gridById(file, range.sheetId);
  return { sheet, dimension, start: range.startIndex ?? 0, end: range.endIndex ?? sizeOf(sheet, dimension) };
}

export function gridRangeOf(sheet: Sheet, box: Box): GridRange {
  return {
    sheetId: sheet.id || undefined,
    startRowIndex: box.top,
    endRowIndex: box.bottom,
    startColumnIndex: box.left,
    endColumnIndex: box.right,
  };
}
