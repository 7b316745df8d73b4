import type { CloneView } from '../../shared/contract.ts';
import { collecting, Failure, type Problem } from '../../shared/failure.ts';
import { quoted } from '../../shared/wording.ts';
import { isBmColumn, readLayouts, type Layout, type EncryptedColumn } from '../clone/layout.ts';
import { STANDARD_NAMES } from '../clone/metadata.ts';
import { readBook, type Book } from '../google/book.ts';
import { Keyring } from './keyring.ts';

export interface Clone {
  book: Book;
  /** The sheets that have encrypted columns. */
  layouts: Layout[];
}

export const cloneOf = (book: Book): Clone => ({
  book,
  layouts: readLayouts(book, STANDARD_NAMES).filter(({ encryptedColumns }) => encryptedColumns.length > 0),
});

/** Reads a clone, which takes only the right to view it. Throws `not-a-clone`. */
export function readClone(id: string): Clone {
  const clone = cloneOf(readBook({ id }));
  if (clone.layouts.length > 0) return clone;
  throw new Failure(
    'not-a-clone',
    `${quoted(clone.book.title)} has no encrypted columns. Choose the spreadsheet that your key came with.`,
  );
}

/** The columns of a sheet that the keys open. One with a damaged tag does not keep the others shut. */
export const openedBy = (keyring: Keyring, { encryptedColumns }: Layout): EncryptedColumn[] =>
  encryptedColumns.filter((secret) => collecting([], () => keyring.unlock(secret)));

export const wrongKeys = ({ title }: Book): Failure =>
  new Failure(
    'wrong-key',
    `These keys open nothing in ${quoted(title)}. They may be for another spreadsheet, or the owner has replaced them.`,
  );

/** For each key, the columns that it opens. What stops a key from working is added to the column's problems. */
export function tryKeys(
  { layouts }: Clone,
  keys: string[],
  problems = new Map<EncryptedColumn, Problem[]>(),
): EncryptedColumn[][] {
  const keyring = new Keyring(keys);
  const encryptedColumns = layouts.flatMap((layout) => layout.encryptedColumns);
  for (const secret of encryptedColumns) problems.set(secret, secret.problem ? [secret.problem] : []);
  return keys.map((key) =>
    encryptedColumns.filter((secret) =>
      collecting(problems.get(secret) ?? [], () => keyring.unlockWith(key, secret)),
    ),
  );
}

export function viewOf(clone: Clone, keys: string[]): CloneView {
  const { book, layouts } = clone;
  const problems = new Map<EncryptedColumn, Problem[]>();
  const opened = tryKeys(clone, keys, problems);
  const encryptedColumns = layouts.flatMap((layout) => layout.encryptedColumns);
  return {
    id: book.id,
    title: book.title,
    locale: book.locale,
    salts: [
      ...new Set(encryptedColumns.flatMap((secret) => (isBmColumn(secret) ? [] : (secret.publicKey ?? [])))),
    ],
    hasBmCrypterColumns: encryptedColumns.some(isBmColumn),
    sheets: layouts.map(({ sheet, encryptedColumns }) => ({
      sheetId: sheet.sheetId,
      name: sheet.title,
      columns: encryptedColumns.map((secret) => {
        const open = opened.some((columns) => columns.includes(secret));
        // An editor could swap two headers, so the name that the owner gave is always shown.
        const name =
          secret.name === secret.publishedAs
            ? secret.name
            : `${secret.name} (published as ${secret.publishedAs})`;
        return { name, open, problem: open ? undefined : problems.get(secret)?.[0] };
      }),
    })),
    used: opened.map((columns) => columns.length > 0),
  };
}
