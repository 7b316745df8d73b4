// Writing, copying and reading cells.
import { indexesOf, rangeName } from '../../shared/a1.ts';
import { BLANK, cellOf } from '../../shared/cells.ts';
import { LIMITS } from '../../shared/limits.ts';
import { expectSame } from '../../shared/self-check.ts';
import { readGrids, toCell } from '../google/book.ts';
import { clearCells, copyArea, first, single } from '../google/requests.ts';
import { applyBatch, getColumns } from '../google/sheets.ts';
import { AWKWARD, readCells, writeCells } from './awkward.ts';
import { expectRefusal, type Probes } from './probe.ts';

const COLUMN = AWKWARD.map((cell) => [cell]);

export const cellProbes: Probes = {
  "Raw writes keep 'x, =1+1, 00123 and dates as they are"(scratch) {
    const sheet = scratch.sheet(COLUMN.length, 1);
    writeCells(sheet, COLUMN);
    expectSame('Cell', readCells(sheet, COLUMN.length, 1), COLUMN);
  },

  'Cells copy unchanged from a hidden sheet'(scratch) {
    const from = scratch.sheet(COLUMN.length, 1, { hidden: true });
    const to = scratch.sheet(COLUMN.length, 2);
    writeCells(from, COLUMN);
    writeCells(to, [[cellOf('old'), cellOf(1, 'PERCENT:0%')]]);
    const area = (sheetId: number) => ({ sheetId, rows: first(COLUMN.length), columns: first(1) });
    applyBatch(to.file, [clearCells(to.sheetId), copyArea(area(from.sheetId), area(to.sheetId))]);
    expectSame(
      'Cell',
      readCells(to, COLUMN.length, 2),
      AWKWARD.map((cell) => [cell, BLANK]),
    );
  },

  'A paste of values alone changes none of them, and keeps the formats that were there'(scratch) {
    const [from, to] = [scratch.sheet(COLUMN.length, 1, { hidden: true }), scratch.sheet(COLUMN.length, 1)];
    writeCells(from, COLUMN);
    writeCells(
      to,
      AWKWARD.map(({ format }) => [cellOf(1, format)]),
    );
    const area = (sheetId: number) => ({ sheetId, rows: first(COLUMN.length), columns: first(1) });
    applyBatch(to.file, [copyArea(area(from.sheetId), area(to.sheetId), 'PASTE_VALUES')]);
    expectSame('Cell', readCells(to, COLUMN.length, 1), COLUMN);
  },

  'A cell holds 50,000 characters'(scratch) {
    const sheet = scratch.sheet(1, 1);
    const rows = [[cellOf('x'.repeat(LIMITS.cellCharacters))]];
    writeCells(sheet, rows);
    expectSame('Cell', readCells(sheet, 1, 1), rows);
  },

  'One read takes 40 ranges, and answers them in order'(scratch) {
    const sheet = scratch.sheet(1, 80, { title: 'S' });
    writeCells(sheet, [indexesOf(first(80)).map((index) => cellOf(index))]);
    const wanted = indexesOf(first(40)).map((index) => 79 - 2 * index);
    const ranges = wanted.map((column) => rangeName(sheet.title, first(1), single(column)));
    const { grids } = readGrids(sheet.file, ranges);
    expectSame(
      'Grid',
      grids.map(([row]) => toCell(row?.values?.[0] ?? {}).value),
      wanted,
    );
    expectSame('Values', getColumns(sheet.file, ranges).flat(2), wanted);
  },

  'A read below the last row is refused'(scratch) {
    const { file, title } = scratch.sheet(2, 1);
    expectRefusal('a read outside the grid', () => readGrids(file, [rangeName(title, single(5), first(1))]));
  },
};
