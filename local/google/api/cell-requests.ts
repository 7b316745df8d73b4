import { Refusal } from '../errors.ts';
import { clip, type Area } from '../model/boxes.ts';
import { editContents, editDetails, editFormats, internFormat, uncalculated } from '../model/cells.ts';
import { requireUntyped } from '../model/obstacles.ts';
import { shifted } from '../model/references.ts';
import type { Computed, Content, Details, Format, Spreadsheet } from '../model/spreadsheet.ts';
import { scalarOf } from './load.ts';
import { overlay, parseMask, select, within, type Mask } from './mask.ts';
import { areaOf } from './ranges.ts';
import { ENTERED_CELL, GRID_RANGE, VALIDATION, type CellJson, type ValueJson } from './resources.ts';
import type { Infer } from './schema.ts';

export const UPDATE_CELLS = {
  rows: [{ values: [ENTERED_CELL] }],
  fields: 'string',
  range: GRID_RANGE,
  start: { sheetId: 'int', rowIndex: 'int', columnIndex: 'int' },
} as const;

export const REPEAT_CELL = { range: GRID_RANGE, cell: ENTERED_CELL, fields: 'string' } as const;

export const SET_VALIDATION = {
  range: GRID_RANGE,
  rule: VALIDATION,
  filteredRowsIncluded: 'boolean',
} as const;

/** Gives what to write in a cell, or nothing to leave the cell alone. */
type CellAt = (row: number, column: number) => CellJson | undefined;

function contentOf(value: ValueJson | undefined): Content {
  if (value && Object.keys(value).length > 1)
    throw new Refusal("Invalid value (oneof field 'value' is already set)");
  return value?.formulaValue === undefined ? scalarOf(value) : uncalculated(value.formulaValue);
}

function writeValues(file: Spreadsheet, { sheet, box }: Area, mask: Mask, cellAt: CellAt): void {
  const workload = file.caller?.workload;
  editContents(file, sheet, box, (row, column, old) => {
    const cell = cellAt(row, column);
    if (!cell) return old;
    const content = contentOf(select(cell.userEnteredValue, mask));
    // A cell that is cleared does not count towards the limit on rows in one call.
    if (content !== undefined) workload?.addRows(sheet, box.top + row, box.top + row + 1);
    workload?.addCell(content);
    return content;
  });
}

function writeRuns(
  file: Spreadsheet,
  { sheet, box }: Area,
  name: 'textFormatRuns' | 'chipRuns',
  cellAt: CellAt,
): void {
  editContents(file, sheet, box, (row, column, old) => {
    const cell = cellAt(row, column);
    const rich: Computed = typeof old === 'object' ? old : { value: old };
    if (!cell || !(cell[name] ?? rich[name])) return old;
    if (typeof rich.value !== 'string' || rich.formula !== undefined)
      throw new Refusal(`${name} are only valid on cells that hold text.`);
    return { ...rich, hyperlink: undefined, [name]: cell[name] };
  });
}

function writeFormats(file: Spreadsheet, { sheet, box }: Area, mask: Mask, cellAt: CellAt): void {
  if (within(mask, 'numberFormat')) requireUntyped({ sheet, box });
  // Neighbouring cells mostly have the same format, so we keep the last result and reuse it.
  let last: { old?: Format; given?: Format; result?: Format } = {};
  editFormats(file, sheet, box, (row, column, old) => {
    const cell = cellAt(row, column);
    if (!cell) return old;
    const given = cell.userEnteredFormat;
    if (last.old !== old || last.given !== given) {
      last = { old, given, result: internFormat(overlay(old, given, mask)) };
      if (last.result?.numberFormat && !last.result.numberFormat.type)
        throw new Refusal('A number format must have a type.');
    }
    return last.result;
  });
}

function writeDetail(file: Spreadsheet, { sheet, box }: Area, name: keyof Details, cellAt: CellAt): void {
  editDetails(file, sheet, box, (row, column, old) => {
    const cell = cellAt(row, column);
    return cell ? { ...old, [name]: cell[name] } : old;
  });
}

// An empty cell that gets a checkbox holds FALSE from then on.
function writeValidation(file: Spreadsheet, area: Area, cellAt: CellAt): void {
  requireUntyped(area);
  writeDetail(file, area, 'dataValidation', cellAt);
  editContents(file, area.sheet, area.box, (row, column, old) => {
    const condition = cellAt(row, column)?.dataValidation?.condition;
    return old ?? (condition?.type === 'BOOLEAN' && !condition.values?.length ? false : undefined);
  });
}

/** Writes the masked fields. A new value erases the runs that the old one had. */
function write(file: Spreadsheet, area: Area, fields: string | undefined, cellAt: CellAt): void {
  const mask = parseMask(fields, ENTERED_CELL);
  const [valueMask, formatMask] = [within(mask, 'userEnteredValue'), within(mask, 'userEnteredFormat')];
  if (valueMask) writeValues(file, area, valueMask, cellAt);
  for (const name of ['textFormatRuns', 'chipRuns'] as const)
    if (within(mask, name)) writeRuns(file, area, name, cellAt);
  if (formatMask) writeFormats(file, area, formatMask, cellAt);
  if (within(mask, 'note')) writeDetail(file, area, 'note', cellAt);
  if (within(mask, 'dataValidation')) writeValidation(file, area, cellAt);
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

/** A formula is written as it is into the first cell, and shifted for each of the others. */
export function repeatCell(file: Spreadsheet, { range, cell = {}, fields }: Infer<typeof REPEAT_CELL>): void {
  const formula = cell.userEnteredValue?.formulaValue;
  write(file, clip(areaOf(file, range)), fields, (row, column) => {
    if (formula === undefined) return cell;
    const { formula: formulaValue } = shifted({ formula }, row, column) as Computed;
    return { ...cell, userEnteredValue: { ...cell.userEnteredValue, formulaValue } };
  });
}

export function setValidation(file: Spreadsheet, request: Infer<typeof SET_VALIDATION>): void {
  const area = clip(areaOf(file, request.range));
  const skipped = new Set(request.filteredRowsIncluded ? [] : area.sheet.filteredRows);
  const cell = { dataValidation: request.rule };
  writeValidation(file, area, (row) => (skipped.has(area.box.top + row) ? undefined : cell));
}
