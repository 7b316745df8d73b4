import { Refusal } from '../errors.ts';
import { clip, type Area } from '../model/boxes.ts';
import { editContents, editFormats, internFormat, uncalculated } from '../model/cells.ts';
import type { Content, Format, Spreadsheet } from '../model/spreadsheet.ts';
import { scalarOf } from './load.ts';
import { overlay, parseMask, select, within } from './mask.ts';
import { areaOf } from './ranges.ts';
import { ENTERED_CELL, GRID_RANGE, type CellJson, type ValueJson } from './resources.ts';
import type { Infer } from './schema.ts';

export const UPDATE_CELLS = {
  rows: [{ values: [ENTERED_CELL] }],
  fields: 'string',
  range: GRID_RANGE,
  start: { sheetId: 'int', rowIndex: 'int', columnIndex: 'int' },
} as const;

export const REPEAT_CELL = { range: GRID_RANGE, cell: ENTERED_CELL, fields: 'string' } as const;

function contentOf(value: ValueJson | undefined): Content {
  if (value && Object.keys(value).length > 1)
    throw new Refusal("Invalid value (oneof field 'value' is already set)");
  return value?.formulaValue === undefined ? scalarOf(value) : uncalculated(value.formulaValue);
}

/** Writes the masked fields. A cell for which `cellAt` gives nothing is left alone. */
function write(
  file: Spreadsheet,
  { sheet, box }: Area,
  fields: string | undefined,
  cellAt: (row: number, column: number) => CellJson | undefined,
): void {
  const mask = parseMask(fields, ENTERED_CELL);
  const [valueMask, formatMask] = [within(mask, 'userEnteredValue'), within(mask, 'userEnteredFormat')];
  if (valueMask) {
    editContents(file, sheet, box, (row, column, old) => {
      const cell = cellAt(row, column);
      return cell ? contentOf(select(cell.userEnteredValue, valueMask)) : old;
    });
  }
  if (!formatMask) return;
  // Neighbours mostly share their formats, so the last answer is usually the next.
  let last: { old?: Format; given?: Format; result?: Format } = {};
  editFormats(file, sheet, box, (row, column, old) => {
    const cell = cellAt(row, column);
    if (!cell) return old;
    const given = cell.userEnteredFormat;
    if (last.old !== old || last.given !== given) {
      last = { old, given, result: internFormat(overlay(old, given, formatMask)) };
      if (last.result?.numberFormat && !last.result.numberFormat.type)
        throw new Refusal('A number format must have a type.');
    }
    return last.result;
  });
}

function requireStartInGrid({ sheet, box }: Area): void {
  if (box.top >= sheet.rowCount)
    throw new Refusal(`GridCoordinate.rowIndex[${box.top}] is after last row in grid[${sheet.rowCount - 1}]`);
  if (box.left >= sheet.columns.length)
    throw new Refusal(
      `GridCoordinate.columnIndex[${box.left}] is after last column in grid[${sheet.columns.length - 1}]`,
    );
}

export function updateCells(file: Spreadsheet, request: Infer<typeof UPDATE_CELLS>): void {
  const { rows = [], fields, range, start } = request;
  if (!range === !start) throw new Refusal('Exactly one of start and range must be set.');
  const asked = areaOf(
    file,
    range ?? {
      sheetId: start?.sheetId,
      startRowIndex: start?.rowIndex,
      startColumnIndex: start?.columnIndex,
    },
  );
  requireStartInGrid(asked);
  const { sheet, box } = clip(asked);
  const bottom = box.top + rows.length;
  const right = box.left + rows.reduce((widest, row) => Math.max(widest, row.values?.length ?? 0), 0);
  if (bottom > box.bottom)
    throw new Refusal(
      `Attempting to write row: ${box.bottom}, beyond the last requested row of: ${box.bottom - 1}`,
    );
  if (right > box.right)
    throw new Refusal(
      `Attempting to write column: ${box.right}, beyond the last requested column of: ${box.right - 1}`,
    );
  const missing = range && {};
  const area = { sheet, box: range ? box : { ...box, bottom, right } };
  write(file, area, fields, (row, column) => rows[row]?.values?.[column] ?? missing);
}

export function repeatCell(file: Spreadsheet, { range, cell = {}, fields }: Infer<typeof REPEAT_CELL>): void {
  write(file, clip(areaOf(file, range)), fields, () => cell);
}
