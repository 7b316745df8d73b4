// Moves rows into and out of the stand-in a block at a time, as all of a large file's JSON would fill the heap.
import { describe } from '../google/api/describe.ts';
import { loadData } from '../google/api/load.ts';
import { within, type Mask } from '../google/api/mask.ts';
import { SAVED } from '../google/api/saved.ts';
import { formatArea, wholeOf } from '../google/model/boxes.ts';
import { transact, type Sheet, type Spreadsheet } from '../google/model/spreadsheet.ts';
import { BLOCK_CELLS, type Imported, type RowJson } from './resource.ts';

/** Loads an import's rows into `file`, which must have been made from that import's `outline`. */
export function loadBlocks(file: Spreadsheet, { outline, blocks }: Imported): void {
  for (const { sheet: index, part, row, rowData } of blocks()) {
    const { startRow = 0, startColumn } = outline.sheets?.[index]?.data?.[part] ?? {};
    const sheet = file.sheets[index];
    if (sheet?.type === 'GRID')
      transact(file, () => loadData(file, sheet, { startRow: startRow + row, startColumn, rowData }));
  }
}

const ROWS = { sheets: { data: { rowData: within(SAVED, 'sheets', 'data', 'rowData') ?? true } } };
const ALL_BUT_ROWS = structuredClone(SAVED);
delete (within(ALL_BUT_ROWS, 'sheets', 'data') as Record<string, Mask>).rowData;
const DETAIL = { lineMetadata: true, saving: true };

/** An item for each row, up to the last that is not empty. `saveJson` calls it to get that row. */
function rowsOf(file: Spreadsheet, sheet: Sheet): ((row: number) => RowJson)[] {
  const height = Math.ceil(BLOCK_CELLS / sheet.columns.length);
  let block: { top?: number; rows?: RowJson[] } = {};
  function rowAt(row: number): RowJson | undefined {
    const top = row - (row % height);
    if (top !== block.top) {
      const box = { ...wholeOf(sheet), top, bottom: Math.min(top + height, sheet.rowCount) };
      const { sheets } = describe(file, ROWS, [formatArea({ sheet, box })], DETAIL);
      block = { top, rows: sheets?.[0]?.data?.[0]?.rowData };
    }
    return block.rows?.[row - top];
  }
  // `describe` leaves out the empty rows at the end of a block.
  let length = sheet.rowCount;
  while (length > 0 && !rowAt(length - 1)) length -= 1;
  return Array(length).fill((row: number) => rowAt(row) ?? {});
}

/** The resource for `saveJson`, whose rows are made as they are written. */
export function describeInBlocks(file: Spreadsheet): object {
  const outline = describe(file, ALL_BUT_ROWS, [], DETAIL);
  for (const [index, sheet] of file.sheets.entries())
    Object.assign(outline.sheets?.[index]?.data?.[0] ?? {}, { rowData: () => rowsOf(file, sheet) });
  return outline;
}
