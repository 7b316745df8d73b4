// Which tag unlocks which cell. A script may copy encrypted text into new row objects and write those to another
// spreadsheet. Nothing but the text then leads back to the tag, so the tags that an execution has read are kept
// here. An entry only ever answers for cells of the column that it was read with.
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

const knownTags = new Map<string, KnownTag>();

/** The column id in an encrypted cell. bmCrypter's cells have none, so each stands for itself. */
export const columnIdOf = ({ value }: Cell): string | undefined =>
  describeCell(value)?.id ?? (isBmCell(value) ? String(value) : undefined);

export const knownTagOf = (column: EncryptedColumn, { names }: Layout, bookId: string): KnownTag => ({
  column,
  bookId,
  anchorName: column.anchor && names[column.anchor.index],
});

export function rememberTags(bookId: string, layout: Layout, cellsOf: (index: number) => Cell[]): void {
  for (const column of layout.encryptedColumns.filter(({ stored }) => stored)) {
    const known = knownTagOf(column, layout, bookId);
    for (const id of new Set(cellsOf(column.index).map(columnIdOf))) {
      // A cell pasted in from another column must not claim that column's id.
      if (id && (isBmColumn(column) || column.stored?.text.includes(id))) knownTags.set(id, known);
    }
  }
}

/** The tag of most of these cells. */
export function tagFor(cells: Cell[]): KnownTag | undefined {
  const votes = new Map<KnownTag, number>();
  for (const cell of cells) {
    const known = knownTags.get(columnIdOf(cell) ?? '');
    if (known) votes.set(known, (votes.get(known) ?? 0) + 1);
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
}
