import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cellOf } from '../../shared/cells.ts';
import { addRow, changedColumns, startSums } from '../../shared/format/plain-sums.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { MASTER } from '../reader/libreoffice/master.ts';

/** The sums of rows that each have an id and one more plain cell. */
function sumsOf(cells) {
  const { sums } = startSums(3, 0, [2]);
  cells.forEach((cell, row) => addRow(sums, [cellOf(`E${row}`), cell], 0));
  return sums;
}

test('awkward values have the same sums after LibreOffice has saved them', async () => {
  const saved = await readWorkbook(
    readFileSync(new URL('../reader/libreoffice/sorted.xlsx', import.meta.url)),
  );
  for (const [name, [, ...rows]] of Object.entries(MASTER)) {
    const before = rows.map(([cell]) =>
      cell.numberFormat
        ? cellOf(cell.value, `${cell.numberFormat.type}:${cell.numberFormat.pattern}`)
        : cellOf(cell),
    );
    // That file's rows were put in the reverse order.
    const after = saved
      .find((sheet) => sheet.name === name)
      .rows.slice(1)
      .map((row) => row[0])
      .reverse();
    expect(sumsOf(after), name).toEqual(sumsOf(before));
  }
});

test('any two different values that trade places among 300 are noticed', () => {
  const cells = Array.from({ length: 300 }, (_, row) => cellOf(row % 2 ? `Name ${row}` : row + 0.01));
  const published = sumsOf(cells);
  for (let row = 1; row < cells.length; row++)
    expect(changedColumns(published, sumsOf(cells.with(0, cells[row]).with(row, cells[0])), 0)).toEqual([1]);
});
