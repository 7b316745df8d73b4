// Encrypts the cells of a row that has been mapped for the clone.
import { cellName } from '../../../shared/a1.ts';
import { cellOf, isBlank, type Cell } from '../../../shared/cells.ts';
import { at, Failure } from '../../../shared/failure.ts';
import { hashAnchor } from '../../../shared/format/anchor.ts';
import { textToBytes } from '../../../shared/format/bytes.ts';
import {
  CellCipher,
  MAX_PORTABLE_TEXT_BYTES,
  MAX_TEXT_BYTES,
  prefixOf,
  standsOut,
} from '../../../shared/format/cell.ts';
import { KeyedColumn } from '../../../shared/format/keyed-column.ts';
import { addRow } from '../../../shared/format/plain-sums.ts';
import { MOST_FORMATS } from '../../../shared/format/tag.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { masterColumnOf } from '../../../shared/plan/rows.ts';
import { figure, quoted } from '../../../shared/wording.ts';
import { changedWhileReading } from '../../google/book.ts';
import { random } from '../../google/execution.ts';
import { NOTHING_PUBLISHED } from '../plan/plan.ts';
import { dataKeyOf, type PublishJob, type SealedColumn } from './job.ts';

/** Where a row stands in the clone, and who reads it. */
type Seat = { position: number; bundle: number };

/** Changes `cells`. */
export type RowSealer = (cells: Cell[], masterRow: number, seat: Seat) => void;

/** Lists the cell's format among its column's, if it is new there. */
function formatNumber({ formats }: SealedColumn, cell: Cell): number {
  if (isBlank(cell)) return 0;
  const known = formats.indexOf(cell.format);
  return known >= 0 ? known : formats.push(cell.format) - 1;
}

const sizeOf = (size: number, unit: string, limit: number) =>
  `it has ${figure(size)} ${unit}, and the limit is ${figure(limit)}`;

const tooLong = (cell: string, problem: string): Failure =>
  new Failure(
    'value-too-long',
    `${cell} is too long ${problem}. Shorten it, or skip its column. ${NOTHING_PUBLISHED}`,
  );

/** People without the add-on read a clone as a downloaded workbook, whose cells hold less than Google's. */
const FOR_A_WORKBOOK = 'for a clone that people can read without the add-on';

function tooLongToEncrypt(cell: string, { value }: Cell, portable: boolean): Failure {
  const size = (limit: number) => sizeOf(textToBytes(String(value)).length, 'bytes', limit);
  return portable
    ? tooLong(cell, `to encrypt ${FOR_A_WORKBOOK}: ${size(MAX_PORTABLE_TEXT_BYTES)}`)
    : tooLong(cell, `to encrypt: ${size(MAX_TEXT_BYTES)}`);
}

const tooManyFormats = (cell: string): Failure =>
  new Failure(
    'limit',
    `${cell} has one number format too many: a private column can have ${MOST_FORMATS}. Use fewer formats in that column, or skip it. ${NOTHING_PUBLISHED}`,
  );

function cellSealer(
  sealed: SealedColumn,
): (cell: Cell, anchor: Uint8Array, seat: Seat) => string | undefined {
  const { id, tally, room, keyedBy } = sealed;
  if (keyedBy === undefined) {
    const cipher = new CellCipher(prefixOf(id), dataKeyOf(sealed), tally, room);
    return (cell, anchor) => cipher.seal(cell, formatNumber(sealed, cell), anchor, random);
  }
  const column = new KeyedColumn(id, dataKeyOf(sealed), tally, room);
  return (cell, anchor, seat) => column.seal(cell, formatNumber(sealed, cell), anchor, random, seat);
}

export function rowSealer(job: PublishJob, scanIndex: number): RowSealer {
  const { place, from, sheet } = at(job.readings, scanIndex);
  const { anchor, encryptedColumns, headers, plain } = at(job.sheets, sheet);
  const longest = job.portable ? LIMITS.workbookCellCharacters : LIMITS.cellCharacters;
  const nameOf = (masterRow: number, column: number) => {
    const own = masterColumnOf(from[column] ?? null);
    return typeof own === 'number'
      ? `Cell ${cellName(masterRow, own)} in ${place}`
      : `The ${quoted(at(headers, column))} that is joined to row ${masterRow + 1} of ${place}`;
  };
  const sealers = encryptedColumns.map((sealed) => ({ sealed, seal: cellSealer(sealed) }));

  const sealRow: RowSealer = (cells, masterRow, seat) => {
    if (plain) addRow(plain.sums, cells, anchor);
    const anchorHash = hashAnchor(cells[anchor]?.value ?? '');
    for (const { sealed, seal } of sealers) {
      const cell = at(cells, sealed.column);
      // The value is longer than any that was planned for. Its cell would be longer than the others, and reveal that.
      if (standsOut(cell.value, sealed.room)) throw changedWhileReading(place);
      const text = seal(cell, anchorHash, seat);
      if (text === undefined || text.length > longest)
        throw tooLongToEncrypt(nameOf(masterRow, sealed.column), cell, job.portable);
      if (sealed.formats.length > MOST_FORMATS) throw tooManyFormats(nameOf(masterRow, sealed.column));
      cells[sealed.column] = cellOf(text);
    }
  };
  return (cells, masterRow, seat) => {
    if (sealers.length > 0) sealRow(cells, masterRow, seat);
    if (!job.portable) return;
    cells.forEach(({ value }, column) => {
      if (typeof value === 'string' && value.length > longest)
        throw tooLong(
          nameOf(masterRow, column),
          `${FOR_A_WORKBOOK}: ${sizeOf(value.length, 'characters', longest)}`,
        );
    });
  };
}
