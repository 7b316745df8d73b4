// Which tag unlocks which cell. A table knows the tags of the sheet that it was read from, and those come first.
// But a script may copy encrypted text into new row objects, and write those through another table. Only the text then
// leads back to its tag, so every tag that an execution has read is also kept here, under its column's random id.
import type { Cell } from '../../shared/cells.ts';
import { isBmCell } from '../../shared/format/bmcrypter.ts';
import { describeCell } from '../../shared/format/cell.ts';
import { isBmColumn, type EncryptedColumn } from '../../shared/reveal/column.ts';
import type { Layout } from '../clone/layout.ts';

export interface KnownTag {
  column: EncryptedColumn;
  anchorName?: string;
  /** The spreadsheet that it was read from. */
  bookId: string;
}

/** Tags by the `columnIdOf` of their cells. */
export type KnownTags = Map<string, KnownTag>;

const everRead: KnownTags = new Map();

/** The column id in an encrypted cell. bmCrypter's cells have none, so each stands for itself. */
export const columnIdOf = ({ value }: Cell): string | undefined =>
  describeCell(value)?.id ?? (isBmCell(value) ? String(value) : undefined);

export const knownTagOf = (column: EncryptedColumn, { names }: Layout, bookId: string): KnownTag => ({
  column,
  bookId,
  anchorName: column.anchor && names[column.anchor.index],
});

/** Gives the tags of a sheet's cells, and keeps them for text that a script carries to another table. */
export function rememberTags(bookId: string, layout: Layout, cellsOf: (index: number) => Cell[]): KnownTags {
  const tags: KnownTags = new Map();
  for (const column of layout.encryptedColumns.filter(({ stored }) => stored)) {
    const known = knownTagOf(column, layout, bookId);
    for (const id of new Set(cellsOf(column.index).map(columnIdOf))) {
      // A cell pasted in from another column must not claim that column's id.
      if (id && (isBmColumn(column) || column.stored?.text.includes(id))) tags.set(id, known);
    }
  }
  for (const [id, known] of tags) everRead.set(id, known);
  return tags;
}

/** The tag of most of these cells. `own` are the tags of the table that holds them. */
export function tagFor(cells: Cell[], own?: KnownTags): KnownTag | undefined {
  const votes = new Map<KnownTag, number>();
  for (const cell of cells) {
    const id = columnIdOf(cell) ?? '';
    const known = own?.get(id) ?? everRead.get(id);
    if (known) votes.set(known, (votes.get(known) ?? 0) + 1);
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
}
