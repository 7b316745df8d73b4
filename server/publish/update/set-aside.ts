// Collects what one commit takes out of the clone, keeps it for the owner, and tells them.
import { columnLetter } from '../../../shared/a1.ts';
import type { Value } from '../../../shared/cells.ts';
import type { Warning } from '../../../shared/plan/warnings.ts';
import { counted, listed, listedNames, quoted } from '../../../shared/wording.ts';
import type { Book, Sheet } from '../../google/book.ts';
import type { CellData } from '../../google/sheets.ts';
import { keepForOwner, type Kept } from '../../memory/kept.ts';
import type { Copy } from './copies.ts';
import type { OldColumn } from './old-columns.ts';

const REASONS = {
  gone: 'its row has left, or looks like another',
  typedOver: 'it was typed over a published cell',
  differs: 'it is not what the master has now, and you have no record that tells whether someone typed it',
  copy: 'it is in a copy of a column that is not public',
  column: 'it is a note on a column that was removed or made private',
  sheet: 'its sheet was removed',
};

/** A row is named by this many of its published values. */
export const NAMING_COLUMNS = 3;

/** A sheet, with the values that name its rows. Each column starts under the header. */
export interface NamedRows {
  sheet: Sheet;
  naming: Value[][];
}

export const headerOrLetter = ({ header, index }: OldColumn): string =>
  header || `Column ${columnLetter(index)}`;

export class SetAside {
  private readonly entries: Kept[] = [];
  private readonly messages: string[] = [];

  /** A cell with neither a value nor a note is not worth listing. */
  add(
    { sheet, naming }: NamedRows,
    row: number,
    column: OldColumn,
    cell: CellData,
    why: keyof typeof REASONS,
  ): void {
    if (!cell.userEnteredValue && !cell.note) return;
    const values = naming.map((values) => String(values[row - 1] ?? '')).filter((value) => value !== '');
    const name = values.join(', ').slice(0, 200) || `Row ${row + 1}`;
    this.entries.push({
      sheet: sheet.title,
      row: name,
      column: headerOrLetter(column),
      cell,
      why: REASONS[why],
    });
  }

  /** A whole column is kept with all that else it holds. */
  addCopy(named: NamedRows, { column, rows, isWhole }: Copy): void {
    const body = isWhole ? [...column.cells.keys()] : rows.filter((row) => row > 0);
    // A header that is no copy is listed as the entries' column.
    if (rows[0] === 0) this.add(named, 0, column, column.top, 'copy');
    else if (isWhole) this.add(named, 0, column, { note: column.top.note }, 'copy');
    for (const row of body) this.add(named, row, column, column.cells.get(row)?.data ?? {}, 'copy');
  }

  /** What quoted a private column is not kept. */
  tellOfClearing({ title }: Sheet): void {
    this.messages.push(
      `Some rules, filter views or slicers that people added to the sheet ${quoted(title)} were removed or changed, because they could quote values of a column that is not public.`,
    );
  }

  tellOfRemoval(sheets: Sheet[]): void {
    if (sheets.length > 0)
      this.messages.push(
        `Removed from the clone, for showing what is no longer public or opening with an old key: ${listedNames(sheets.map(({ title }) => title))}.`,
      );
  }

  /**
   * Call it before the commit, so that nothing leaves the clone until the owner has it. `done` holds what earlier
   * attempts at this commit have kept.
   */
  keep(book: Book, done: Set<string>): Warning[] {
    const { entries } = this;
    const messages = [...this.messages];
    if (entries.length > 0) {
      const fresh = entries.filter((entry) => !done.has(JSON.stringify(entry)));
      const { id, title } = keepForOwner(book, fresh);
      for (const entry of fresh) done.add(JSON.stringify(entry));
      const sheets = listed([...new Set(entries.map(({ sheet }) => quoted(sheet)))], 3);
      const reasons = [...new Set(entries.map(({ why }) => why))].join(', or when ');
      messages.unshift(
        `${counted(entries.length, 'cell')} that people wrote in ${sheets} could not stay in the clone, and ${entries.length === 1 ? 'is' : 'are'} kept in a private file. A cell is taken out when ${reasons}. The file is ${title}: https://docs.google.com/spreadsheets/d/${id}`,
      );
    }
    return messages.map((message) => ({ code: 'set-aside', message }));
  }
}
