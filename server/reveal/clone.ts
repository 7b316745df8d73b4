import { STANDARD_NAMES } from '../../shared/format/metadata.ts';
import type { About } from '../../shared/format/about.ts';
import { cloneFrom, requireSheets } from '../../shared/reveal/clone.ts';
import type { Deletion } from '../../shared/reveal/deleted.ts';
import { headerRowAmong, headersIn } from '../../shared/reveal/header-row.ts';
import type { BoxReader } from '../../shared/reveal/keyring.ts';
import { layoutOf } from '../../shared/reveal/layout.ts';
import { boxReader } from '../clone/boxes.ts';
import { readSheets, type Layout } from '../clone/layout.ts';
import { readBook, type Book, type Sheet } from '../google/book.ts';

export interface SealedClone {
  book: Book;
  layouts: Layout[];
  deleted?: Deletion[];
  readBoxes: BoxReader;
}

/** The layout from the header down, where rows were inserted above it. */
function belowTitle(book: Book, about: About, layout: Layout): Layout {
  const { sheet, head, encryptedColumns } = layout;
  const tagged = encryptedColumns.flatMap(({ stored, publishedAs }) => (stored ? publishedAs : []));
  const start = headerRowAmong(head.rows, [...tagged, ...headersIn(about)]);
  if (start === 0 || layout.updating) return layout;
  return layoutOf(
    { ...book, about },
    sheet,
    { ...head, start, rows: head.rows.slice(start) },
    STANDARD_NAMES,
  );
}

/** Reads the layouts of some sheets, by default all, as a reader sees them. */
export function readForReader(book: Book, sheets?: Sheet[]): { about: About; layouts: Layout[] } {
  const { about, layouts } = readSheets(book, STANDARD_NAMES, sheets);
  return { about, layouts: layouts.map((layout) => belowTitle(book, about, layout)) };
}

/** It has only the sheets that have encrypted columns, or are being updated. */
export function cloneOf(book: Book): SealedClone {
  const { about, layouts } = readForReader(book);
  return cloneFrom(book, about, layouts, boxReader(), book.metadata);
}

/** Reads a clone, which takes only the right to view it. Throws `not-a-clone`, `damaged` or `updating`. */
export function readSealedClone(id: string, read = readBook): SealedClone {
  const clone = cloneOf(read({ id }));
  requireSheets(clone);
  return clone;
}
