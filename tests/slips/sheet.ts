// A master's sheet as plain data.
export type Value = string | number | boolean;

/** What a column holds, which decides the work that people do on it. A `party` is an id or a name that many rows share. */
export type Role =
  | 'id'
  | 'running number'
  | 'party'
  | 'name'
  | 'contact'
  | 'category'
  | 'date'
  | 'money'
  | 'measure'
  | 'text'
  | 'opt-out';

export interface Column {
  /** Its header when it was first published, by which a setup knows it. */
  name: string;
  header: string;
  role: Role;
  /** `TYPE:pattern`, or empty. */
  format: string;
  isPrivate: boolean;
}

/** What was done to whole columns. It is done again in the stand-in, so that markers move as they would. */
export type ColumnStep = { insert: number } | { remove: number } | { move: number; to: number };

export interface Sheet {
  columns: Column[];
  /** Without the header. A blank is an empty string, and a date is a serial number. */
  rows: Value[][];
  /** Each cell's format, where it is not its column's. */
  formats?: string[][];
  steps: ColumnStep[];
}

export const indexes = (length: number, first = 0) => Array.from({ length }, (_, index) => first + index);

export const indexOf = ({ columns }: Sheet, name?: string) =>
  columns.findIndex((column) => column.name === name);

/** As Sheets sorts: numbers before texts, and blanks last in either direction. */
export const inOrder = (direction: number) => (one: Value, other: Value) => {
  if (one === '' || other === '') return Number(one === '') - Number(other === '');
  if (typeof one !== typeof other) return typeof one === 'number' ? -direction : direction;
  return (
    direction * (typeof one === 'number' ? one - Number(other) : String(one).localeCompare(String(other)))
  );
};
