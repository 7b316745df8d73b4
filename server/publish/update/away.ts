// When a row leaves, what readers wrote in it waits in the record, and goes back if the row returns.
import { referencesIn } from '../../google/references.ts';
import type { CellData } from '../../google/sheets.ts';
import type { AwayRow } from '../../memory/ledger.ts';
import type { Survey } from './survey.ts';

/** The rows that left longest ago are forgotten first. Their entries are still in the owner's list. */
const MOST_ROWS = 5_000;

type Entry = AwayRow['entries'][number];

export class Away {
  private readonly found: Survey;
  private readonly leaving = new Map<number, AwayRow>();
  private readonly returned = new Set<Entry>();

  constructor(found: Survey) {
    this.found = found;
  }

  /** `column` is a reader's header, or the `headerId` of a published column. A formula's references would not survive. */
  add(row: number, column: string, cell: CellData): void {
    const { last, located, matches } = this.found;
    const old = located[row - 1] ?? -1;
    if (
      old < 0 ||
      !matches.gone.has(row) ||
      referencesIn(cell.userEnteredValue?.formulaValue ?? '').length > 0
    )
      return;
    const cells = Object.fromEntries(last.columns.map(({ header, cells }) => [header, cells[old] ?? 0]));
    const away = this.leaving.get(row) ?? { tab: last.tabs[old] ?? 0, cells, entries: [] };
    away.entries.push({ column, cell });
    this.leaving.set(row, away);
  }

  /** Takes a column's entries whose rows are back, by their new rows. */
  take(column: string): Map<number, CellData> {
    const cells = new Map<number, CellData>();
    for (const [{ entries }, row] of this.found.returning) {
      const entry = entries.find((one) => one.column === column && !this.returned.has(one));
      if (!entry) continue;
      cells.set(row, entry.cell);
      this.returned.add(entry);
    }
    return cells;
  }

  /** All the rows that are away after the commit, under the headers that it writes. */
  after(earlier: AwayRow[]): AwayRow[] {
    const { pairs, returning } = this.found;
    // A note may quote its cell, so it does not wait once that stops being public.
    const sealed = pairs.flatMap(({ was, now }) => (now.isEncrypted && !was.isEncrypted ? was.header : []));
    if (
      this.leaving.size + returning.size + sealed.length === 0 &&
      pairs.every(({ was, now }) => was.header === now.header)
    )
      return earlier;
    const renamed = (header: string) => pairs.find(({ was }) => was.header === header)?.now.header ?? header;
    return [...earlier.filter((row) => !returning.has(row)), ...this.leaving.values()]
      .slice(-MOST_ROWS)
      .map(({ tab, cells, entries }) => ({
        tab,
        cells: Object.fromEntries(pairs.map(({ was, now }) => [now.header, cells[was.header] ?? 0])),
        entries: entries.flatMap(({ column, cell }) =>
          sealed.includes(column) ? [] : { column: renamed(column), cell },
        ),
      }));
  }
}
