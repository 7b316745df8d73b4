// What a reader gets of a sheet: the plain columns and the opened ones. Locked ones are left out.
import { BLANK, type Cell } from '../cells.ts';
import type { Page } from '../contract/revealing.ts';
import type { EncryptedColumn } from './column.ts';
import type { Layout } from './layout.ts';
import type { OpenedRow } from './reading.ts';

const UNREADABLE: Cell = { kind: 'error', value: '#UNREADABLE', format: '' };

export interface ReadableColumn {
  index: number;
  name: string;
  /** Its place among the opened columns, or -1 for a plain one. */
  opening: number;
}

export interface ReadableRow {
  /** Counts from one. */
  row: number;
  cells: Cell[];
  /** The cells that have a problem. */
  flagged?: number[];
  /** The cells that only others can read. They are blank. A row with none is the reader's own. */
  locked?: number[];
  /** It has locked cells, and is the reader's own all the same, as a manager's row is beside their team's. */
  isOwn?: true;
}

export function readableColumns(
  { names, encryptedColumns }: Layout,
  opened: EncryptedColumn[],
): ReadableColumn[] {
  return names
    .map((name, index) => ({ index, name, opening: opened.findIndex((column) => column.index === index) }))
    .filter(
      ({ index, opening }) => opening >= 0 || !encryptedColumns.some((column) => column.index === index),
    );
}

export const headingsOf = (columns: ReadableColumn[]): Page['columns'] =>
  columns.map(({ name, opening }) => ({ name, revealed: opening >= 0 }));

/** A cell that does not decrypt shows as #UNREADABLE, so that text typed over it is not taken for the real value. */
export function readableCell({ stored, openings }: OpenedRow, { index, opening }: ReadableColumn): Cell {
  if (opening < 0) return stored[index] ?? BLANK;
  return openings.length === 0 || openings[opening]?.locked ? BLANK : (openings[opening]?.cell ?? UNREADABLE);
}

/** Rows with no values are left out. */
export function readableRows(opened: OpenedRow[], columns: ReadableColumn[]): ReadableRow[] {
  return opened
    .filter(({ openings }) => openings.length > 0)
    .map((row) => {
      const readable: ReadableRow = {
        row: row.index + 1,
        cells: columns.map((column) => readableCell(row, column)),
      };
      const positionsWith = (mark: 'fault' | 'locked') =>
        columns.flatMap(({ opening }, position) => (row.openings[opening]?.[mark] ? position : []));
      if (row.openings.some(({ fault }) => fault)) readable.flagged = positionsWith('fault');
      if (row.openings.some(({ locked }) => locked)) readable.locked = positionsWith('locked');
      if (readable.locked && row.openings.some(({ whose, fault }) => whose === 'own' && fault !== 'moved'))
        readable.isOwn = true;
      return readable;
    });
}
