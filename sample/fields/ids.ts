import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { column, demand, type Field } from '../field.ts';

const TRIES = 1000;

/** `E00001`, `E00002` and so on. */
export const serialId =
  (prefix = '', width = 5): Field<string> =>
  ({ index }) =>
    prefix + String(index + 1).padStart(width, '0');

export const uuid = (): Field<string> => (draw) => draw.faker.string.uuid();

/** Draws again until a value is new to the column. Throws when the field seems to have no more. */
export const unique = <T, Row = unknown>(field: Field<T, Row>): Field<T, Row> =>
  column<T, Row>(
    (draw) => {
      for (let tries = 0; tries < TRIES; tries++) {
        const value = field(draw);
        if (draw.taken.has(value)) continue;
        draw.taken.add(value);
        return value;
      }
      throw new Error(
        `unique() found no new value in ${TRIES} tries. Widen the field, or ask for fewer rows.`,
      );
    },
    { ...field },
  );

/** The first `length` hex digits of the SHA-256 of some columns' values, taken as a JSON list. */
export function digest<Row>(names: (keyof NoInfer<Row>)[], length = 64): Field<string, Row> {
  demand(Array.isArray(names) && names.length > 0, 'digest', 'a list of column names');
  demand(Number.isInteger(length) && length >= 1 && length <= 64, 'digest', 'a length from 1 to 64');
  return ({ row }) =>
    bytesToHex(sha256(utf8ToBytes(JSON.stringify(names.map((name) => row[name]))))).slice(0, length);
}
