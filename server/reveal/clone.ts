import { STANDARD_NAMES } from '../../shared/format/metadata.ts';
import { concernsReaders, requireSheets } from '../../shared/reveal/clone.ts';
import { readLayouts, type Layout } from '../clone/layout.ts';
import { readBook, type Book } from '../google/book.ts';

export interface Clone {
  book: Book;
  layouts: Layout[];
}

/** It has only the sheets that have encrypted columns, or are being updated. */
export const cloneOf = (book: Book): Clone => ({
  book,
  layouts: readLayouts(book, STANDARD_NAMES).filter(concernsReaders),
});

/** Reads a clone, which takes only the right to view it. Throws `not-a-clone` or `updating`. */
export function readClone(id: string, read = readBook): Clone {
  const clone = cloneOf(read({ id }));
  requireSheets(clone);
  return clone;
}
