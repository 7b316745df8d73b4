import { randomInt } from 'node:crypto';
import { Refusal } from '../errors.ts';
import { findSheet, wholeOf } from './boxes.ts';
import { requireUnprotected } from './obstacles.ts';
import type { Column, Sheet, Spreadsheet } from './spreadsheet.ts';

const MAX_CELLS = 20_000_000;
const MAX_COLUMNS = 18_278;
const MAX_TITLE = 100;

export const blankColumns = (count: number): Column[] =>
  Array.from({ length: count }, () => ({ contents: [], formats: [], details: [] }));

export const looksOf = (grid: Sheet['looks']): Sheet['looks'] => ({
  hideGridlines: grid.hideGridlines || undefined,
  rowGroupControlAfter: grid.rowGroupControlAfter || undefined,
  columnGroupControlAfter: grid.columnGroupControlAfter || undefined,
});

export function sheetById(file: Spreadsheet, id = 0): Sheet {
  const sheet = file.sheets.find((candidate) => candidate.id === id);
  if (!sheet) throw new Refusal(`No sheet with id: ${id}`);
  return sheet;
}

export function gridById(file: Spreadsheet, id = 0): Sheet {
  const sheet = file.sheets.find((candidate) => candidate.id === id);
  if (sheet?.type !== 'GRID') throw new Refusal(`No grid with id: ${id}`);
  return sheet;
}

/** Throws unless the file has room for this sheet at that size. */
export function requireRoom(file: Spreadsheet, sheet: Sheet, rows: number, columns: number): void {
  if (columns > MAX_COLUMNS)
    throw new Refusal(
      `This action would increase the number of columns above the limit of ${MAX_COLUMNS} columns.`,
    );
  const others = file.sheets.filter((other) => other !== sheet);
  if (others.reduce((sum, other) => sum + other.rowCount * other.columns.length, rows * columns) > MAX_CELLS)
    throw new Refusal(
      `This action would increase the number of cells in the workbook above the limit of ${MAX_CELLS} cells.`,
    );
}

export function renameSheet(file: Spreadsheet, sheet: Sheet, title: string): void {
  if (title.trim() === '') throw new Refusal('The sheet name cannot be empty.');
  if (title.length > MAX_TITLE)
    throw new Refusal(`The sheet name cannot be greater than ${MAX_TITLE} characters.`);
  if ((findSheet(file, title) ?? sheet) !== sheet)
    throw new Refusal(`A sheet with the name "${title}" already exists. Please enter another name.`);
  sheet.title = title;
  file.history?.push(title);
}

/** `index` counts the sheets as they are before the move. */
export function moveSheet(file: Spreadsheet, sheet: Sheet, index: number): void {
  if (index < 0 || index > file.sheets.length)
    throw new Refusal(`The new sheet index is out of range: ${index}`);
  const others = (sheets: Sheet[]) => sheets.filter((other) => other !== sheet);
  file.sheets = [...others(file.sheets.slice(0, index)), sheet, ...others(file.sheets.slice(index))];
}

const isLastVisible = (file: Spreadsheet, sheet: Sheet) =>
  file.sheets.every((other) => other === sheet || other.hidden);

export function hideSheet(file: Spreadsheet, sheet: Sheet, hidden: boolean): void {
  if (hidden && isLastVisible(file, sheet)) throw new Refusal("You can't hide all the sheets in a document.");
  sheet.hidden = hidden;
}

export function freeze(sheet: Sheet, rows: number, columns: number): void {
  if (rows < 0 || columns < 0) throw new Refusal('A frozen count must not be negative.');
  if (rows >= sheet.rowCount) throw new Refusal("You can't freeze all visible rows on the sheet.");
  if (columns >= sheet.columns.length)
    throw new Refusal("You can't freeze all visible columns on the sheet.");
  sheet.frozenRows = rows;
  sheet.frozenColumns = columns;
}

export interface NewSheet {
  id?: number;
  type?: string;
  title?: string;
  rows?: number;
  columns?: number;
}

function nextTitle(file: Spreadsheet): string {
  let number = file.sheets.length + 1;
  while (findSheet(file, `Sheet${number}`)) number += 1;
  return `Sheet${number}`;
}

/** Adds a blank, visible sheet at the end. */
export function addSheet(file: Spreadsheet, wanted: NewSheet): Sheet {
  const { id = randomInt(1, 2 ** 31), type = 'GRID', rows = 1000, columns = 26 } = wanted;
  if (id < 0) throw new Refusal('The sheet id must be non-negative.');
  if (file.sheets.some((sheet) => sheet.id === id)) throw new Refusal(`Sheet with id ${id} already exists.`);
  if (rows < 1 || columns < 1) throw new Refusal('A sheet must have at least one row and one column.');
  const sheet: Sheet = {
    id,
    type,
    title: '',
    hidden: false,
    rowCount: 0,
    frozenRows: 0,
    frozenColumns: 0,
    columns: [],
    hiddenRows: [],
    filteredRows: [],
    rowHeights: [],
    merges: [],
    filter: undefined,
    filterViews: [],
    slicers: [],
    rules: [],
    protections: [],
    tables: [],
    namedRanges: [],
    groups: [],
    looks: {},
  };
  renameSheet(file, sheet, wanted.title || nextTitle(file));
  if (type === 'GRID') {
    requireRoom(file, sheet, rows, columns);
    sheet.rowCount = rows;
    sheet.columns = blankColumns(columns);
  }
  file.sheets = [...file.sheets, sheet];
  return sheet;
}

export function deleteSheet(file: Spreadsheet, sheet: Sheet): void {
  if (isLastVisible(file, sheet)) throw new Refusal("You can't remove all the visible sheets in a document.");
  requireUnprotected(file, { sheet, box: wholeOf(sheet) });
  file.sheets = file.sheets.filter((other) => other !== sheet);
  file.metadata = file.metadata.filter((entry) => entry.sheetId !== sheet.id);
}
