// Encrypts the cells of a row that has been mapped for the clone.
import { cellName } from '../../../shared/a1.ts';
import { cellOf, isBlank, type Cell } from '../../../shared/cells.ts';
import { at, Failure } from '../../../shared/failure.ts';
import { hashAnchor } from '../../../shared/format/anchor.ts';
import { textToBytes } from '../../../shared/format/bytes.ts';
import { CellCipher, MAX_TEXT_BYTES, standsOut } from '../../../shared/format/cell.ts';
import { groupCipher, MAX_GROUP_TEXT_BYTES } from '../../../shared/format/groups.ts';
import { addRow } from '../../../shared/format/plain-sums.ts';
import { UNLISTED_FORMAT } from '../../../shared/format/tag.ts';
import type { Row } from '../../../shared/plan/body.ts';
import { groupOf } from '../../../shared/plan/groups.ts';
import { masterColumnOf } from '../../../shared/plan/rows.ts';
import { figure } from '../../../shared/wording.ts';
import { changedWhileReading } from '../../google/book.ts';
import { random } from '../../google/execution.ts';
import { NOTHING_PUBLISHED } from '../plan/plan.ts';
import { groupCounter } from './groups.ts';
import { dataKeyOf, type PublishJob, type SealedColumn } from './job.ts';

/** The tag lists a column's formats, and tags must stay small. */
const MOST_FORMATS = 24;

/** Changes `cells`. `row` is the master's row that they came from. */
export type RowSealer = (cells: Cell[], row: Row, masterRow: number) => void;

function formatNumber({ formats }: SealedColumn, cell: Cell): number {
  if (isBlank(cell)) return 0;
  const known = formats.indexOf(cell.format);
  if (known >= 0) return known;
  return formats.length < MOST_FORMATS ? formats.push(cell.format) - 1 : UNLISTED_FORMAT;
}

function tooLong(place: string, cell: string, text: string, limit: number): Failure {
  const size = `it has ${figure(textToBytes(text).length)} bytes, and the limit is ${figure(limit)}`;
  return new Failure(
    'value-too-long',
    `Cell ${cell} in ${place} is too long to encrypt: ${size}. Shorten it, or skip its column. ${NOTHING_PUBLISHED}`,
  );
}

function cellSealer(
  sealed: SealedColumn,
): (cell: Cell, anchor: Uint8Array, group: { id: string; ordinal: number }) => string | undefined {
  const column = { ...sealed, dataKey: dataKeyOf(sealed) };
  if (sealed.keyedBy === undefined) {
    const cipher = new CellCipher(column.id, column.dataKey, column.tally, column.room);
    return (cell, anchor) => cipher.seal(cell, formatNumber(sealed, cell), anchor, random);
  }
  const ciphers = new Map<string, ReturnType<typeof groupCipher>>();
  return (cell, anchor, { id, ordinal }) => {
    const cipher = ciphers.get(id) ?? groupCipher(column, id);
    ciphers.set(id, cipher);
    return cipher.seal(cell, formatNumber(sealed, cell), anchor, random, ordinal);
  };
}

export function rowSealer(job: PublishJob, scanIndex: number): RowSealer {
  const { place, from, sheet, groupedBy } = at(job.readings, scanIndex);
  const { anchor, encryptedColumns, groups, plain } = at(job.sheets, sheet);
  if (encryptedColumns.length === 0) return () => undefined;
  const sealers = encryptedColumns.map((sealed) => ({ sealed, seal: cellSealer(sealed) }));
  const count = groupCounter(groups, place);
  return (cells, row, masterRow) => {
    if (plain) addRow(plain.sums, cells, anchor);
    const anchorHash = hashAnchor(cells[anchor]?.value ?? '');
    const group = count(groupedBy === undefined ? undefined : groupOf(row[groupedBy]));
    for (const { sealed, seal } of sealers) {
      const cell = at(cells, sealed.column);
      // The value is longer than any that was planned for. Its cell would be longer than the others, and reveal that.
      if (standsOut(cell.value, sealed.room)) throw changedWhileReading(place);
      const text = seal(cell, anchorHash, group);
      if (text === undefined) {
        const name = cellName(masterRow, masterColumnOf(from[sealed.column] ?? null) ?? 0);
        throw tooLong(
          place,
          name,
          String(cell.value),
          sealed.keyedBy === undefined ? MAX_TEXT_BYTES : MAX_GROUP_TEXT_BYTES,
        );
      }
      cells[sealed.column] = cellOf(text);
    }
  };
}
