// Which of a clone's columns some keys open.
import type { CloneView } from '../contract/revealing.ts';
import { collecting, Failure, problemOf, type Problem } from '../failure.ts';
import type { About } from '../format/about.ts';
import type { Metadata } from '../format/metadata.ts';
import { reports } from '../language/words.ts';
import { placeOf } from '../wording.ts';
import { isBmColumn, shownNameOf, type EncryptedColumn } from './column.ts';
import { deletionsIn, unlistedIn, type Deletion } from './deleted.ts';
import { isPartial, Keyring, type BoxReader } from './keyring.ts';
import { beingUpdated, type Layout } from './layout.ts';

export interface Clone {
  book: { id: string; title: string; locale: string };
  /** The sheets that have encrypted columns, or are being updated. */
  layouts: Layout[];
  deleted?: Deletion[];
  readBoxes: BoxReader;
}

export const keyringFor = ({ readBoxes }: Clone, keys: string[]): Keyring => new Keyring(keys, { readBoxes });

/** Makes a clone from the layouts of all its sheets. */
export function cloneFrom<Book extends Clone['book'], L extends Layout>(
  book: Book,
  about: About,
  all: L[],
  readBoxes: BoxReader,
  metadata: Metadata[] = [],
) {
  const deleted = [...deletionsIn(book.title, about.entries, all), ...unlistedIn(book.title, metadata, all)];
  const layouts = all
    .filter(({ encryptedColumns, updating }) => updating || encryptedColumns.length > 0)
    .map((layout): L => ({ ...layout, deleted: deleted.find(({ from }) => from === layout)?.problem }));
  return { book, layouts, deleted, readBoxes };
}

/** Throws `updating` while a sheet is being pasted. */
export function requireWhole({ title }: { title: string }, { sheet, updating }: Layout): void {
  if (updating) throw beingUpdated(placeOf(title, sheet.title));
}

/** Throws `not-a-clone`, `damaged` or `updating` when no sheet has anything to open. */
export function requireSheets({ book, layouts, deleted = [] }: Clone): void {
  const [first] = layouts;
  if (!first && deleted.length > 0)
    throw new Failure('damaged', deleted.map(({ problem }) => problem.message).join('\n'));
  if (!first) throw new Failure('not-a-clone', reports.notAClone(book.title));
  if (layouts.every(({ updating }) => updating)) requireWhole(book, first);
}

/** The columns of a sheet that the keys open. A column with a damaged tag is left out, and the others still open. */
export const openedBy = (keyring: Keyring, { encryptedColumns }: Layout): EncryptedColumn[] =>
  encryptedColumns.flatMap((column) => collecting([], () => keyring.opened(column)) ?? []);

export const wrongKeys = ({ title }: { title: string }): Failure =>
  new Failure('wrong-key', reports.wrongKeys(title));

/** Throws `updating` or `wrong-key` unless the keys open something in that sheet. */
export function openSheet<L extends Layout>(
  { book, layouts }: Clone & { layouts: L[] },
  sheetId: number,
  keyring: Keyring,
): { layout: L; opened: EncryptedColumn[] } {
  const layout = (layouts as L[]).find(({ sheet }) => sheet.sheetId === sheetId);
  if (layout) requireWhole(book, layout);
  const opened = layout ? openedBy(keyring, layout) : [];
  if (!layout || opened.length === 0) throw wrongKeys(book);
  return { layout, opened };
}

const shownColumns = ({ encryptedColumns, updating }: Layout) => (updating ? [] : encryptedColumns);

/** For each key, the columns that it opens. What stops a key from working is added to the column's problems. */
export function tryKeys(
  clone: Clone,
  keys: string[],
  keyring = keyringFor(clone, keys),
  problems = new Map<EncryptedColumn, Problem[]>(),
): EncryptedColumn[][] {
  const columns = clone.layouts.flatMap(shownColumns);
  for (const column of columns) problems.set(column, column.problem ? [column.problem] : []);
  return keys.map((key) =>
    columns.filter((column) => collecting(problems.get(column) ?? [], () => keyring.unlockWith(key, column))),
  );
}

export function viewOf(clone: Clone, keys: string[], keyring = keyringFor(clone, keys)): CloneView {
  const { book, layouts, deleted = [] } = clone;
  const problems = new Map<EncryptedColumn, Problem[]>();
  const opened = tryKeys(clone, keys, keyring, problems);
  const all = layouts.flatMap(shownColumns);
  return {
    id: book.id,
    title: book.title,
    locale: book.locale,
    salts: [...new Set(all.flatMap((column) => (isBmColumn(column) ? [] : (column.publicKey ?? []))))],
    hasBmCrypterColumns: all.some(isBmColumn),
    sheets: layouts.map((layout) => {
      const { sheet, entry, updating } = layout;
      const columns = shownColumns(layout).map((column) => {
        const open = opened.some((some) => some.includes(column));
        const ownRows = (open && isPartial(keyring.unlock(column))) || undefined;
        return {
          name: shownNameOf(column),
          open,
          ownRows,
          problem: open ? undefined : problems.get(column)?.[0],
        };
      });
      const shown = { sheetId: sheet.sheetId, name: sheet.title, columns };
      if (updating) return { ...shown, problem: problemOf(beingUpdated(placeOf(book.title, sheet.title))) };
      if (!entry) return shown;
      const { name, publishedAt, statement } = entry.publication;
      return { ...shown, publishedAs: name, freshness: { publishedAt, ...entry.check }, statement };
    }),
    deleted: deleted.map(({ problem: { sheet, message }, columns }) => ({
      sheet,
      message,
      isYours: columns.length === 0 || columns.some((column) => collecting([], () => keyring.unlock(column))),
    })),
    used: opened.map((columns) => columns.length > 0),
  };
}
