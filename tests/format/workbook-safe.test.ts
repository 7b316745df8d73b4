// LibreOffice reads "_xE_" as one character, and may trim spaces. Nothing that must come back whole has either.
import { expect, test } from 'vitest';
import { cellOf } from '../../shared/cells.ts';
import { hashAnchor } from '../../shared/format/anchor.ts';
import { CellCipher, emptyTally } from '../../shared/format/cell.ts';
import { randomFrom } from '../../shared/format/random.ts';
import { findRecords, recordCells } from '../../shared/format/records.ts';
import { columnIds } from '../../shared/format/tag.ts';

const random = randomFrom('workbooks');
const ESCAPE = /_x[\da-fA-F]{1,4}_/;

test('no cell has an escape, and a cell that was made again is counted once', () => {
  const [dataKey, written, read] = [random(32), emptyTally(), emptyTally()];
  const [writer, reader] = [written, read].map((tally) => new CellCipher('cs1.abcdefgh.', dataKey, tally));
  // About one in ten cells of this size would have one.
  const value = 'a'.repeat(30_000);
  const cells = Array.from({ length: 80 }, () => writer.seal(cellOf(value), 0, hashAnchor(''), random));
  expect(cells.filter((cell) => ESCAPE.test(cell)).length).toBe(0);
  expect(cells.every((cell) => reader.open(cell, undefined).value === value)).toBe(true);
  expect([written[0], written]).toEqual([80, read]);
});

test('no column id has an underscore', () => {
  expect(Array.from({ length: 500 }, () => columnIds(random)()).join('')).toMatch(/^[A-Za-z0-9-]{4000}$/);
});

test('a long record comes back whole from its cells in any order, and not at all if one is missing', () => {
  const content = { text: ' é_x0041_ \\_xE_\r\n'.repeat(2_000) };
  const cells = recordCells('sheet', 'abc', content);
  expect(cells.length).toBeGreaterThan(2);
  expect(cells.filter((cell) => cell.length > 30_000 || /[^!-~]|_x/.test(cell)).length).toBe(0);
  expect(findRecords(['other', 7, ...cells.toReversed(), cells[0]])).toMatchObject([
    { subject: 'abc', content },
  ]);
  expect(findRecords(cells.slice(1)).map((record) => record.content)).toEqual([undefined]);
});
