// When a row leaves, what readers wrote in it waits in the record, and goes back if the row returns.
import type { CellData } from '../../google/sheets.ts';
import type { AwayRow } from '../../memory/ledger.ts';
import { rarityOf } from './evidence.ts';
import { afterCells, afterColumns, afterRow, afterRows, rowMapping, type RowMoves } from './formulas.ts';
import type { OldColumn } from './old-columns.ts';
import { renamedColumns } from './own-columns.ts';
import { digest } from './published-cells.ts';
import { typedIn } from './readers-cells.ts';
import { headerOrLetter } from './set-aside.ts';
import type { Survey } from './survey.ts';

/** The rows that left longest ago are forgotten first. Their entries are still in the owner's list. */
const MOST_ROWS = 5_000;
/** While a formula waits, it knows its own row by this number, which no sheet reaches, and other rows that left by higher ones. */
const NOWHERE = 19_999_999;

type Entry = AwayRow['entries'][number];

const unlessAway = (row: number) => (row > NOWHERE ? undefined : row);
const idOf = (column: OldColumn) => column.written?.header ?? headerOrLetter(column);

function withFormula(entry: Entry, change: (formula: string) => string): Entry {
  const formula = entry.cell.userEnteredValue?.formulaValue;
  return formula
    ? { ...entry, cell: { ...entry.cell, userEnteredValue: { formulaValue: change(formula) } } }
    : entry;
}

export class Away {
  private readonly found: Survey;
  private readonly isPublic: (cell: number) => boolean;
  /** Where the rows go: as they stand in the sheet, and as they were written, which is how waiting formulas count them. */
  private readonly moves: Record<'standing' | 'written', RowMoves>;
  private readonly leaving = new Map<number, AwayRow>();
  /** The new row of each numbered row that returns. */
  private readonly back: Map<number | undefined, number>;
  private readonly renamed: Map<string, string>;
  private lastNumber: number;
  private readonly returned = new Set<Entry>();

  /** The new rows end before `newEnd`. */
  constructor(found: Survey, newEnd: number, isPublic: (cell: number) => boolean) {
    this.found = found;
    this.isPublic = isPublic;
    this.back = new Map([...found.returning].map(([{ number }, row]) => [number, row]));
    this.renamed = renamedColumns(found);
    this.lastNumber = Math.max(NOWHERE, ...found.last.away.map(({ number = 0 }) => number));
    const standing = rowMapping(found.matches, newEnd);
    const dataEnd = found.last.tabs.length + 1;
    const standsAt = new Int32Array(dataEnd);
    found.located.forEach((old, row) => old >= 0 && (standsAt[old + 1] = row + 1));
    const to = (row: number) =>
      row < 1 || row >= dataEnd ? row : standsAt[row] ? standing.to(standsAt[row]) : undefined;
    this.moves = { standing, written: { to, dataEnd, newEnd } };
  }

  /** `column` is a reader's header, or the `headerId` of a published column. */
  add(row: number, column: string, cell: CellData): void {
    const { sheet, old: columns } = this.found;
    const away = this.leaver(row);
    if (!away) return;
    const { standing } = this.moves;
    const to = (other: number) => (other === row ? NOWHERE : standing.to(other));
    const numbered = (other: number) => {
      const leaver = other === row ? undefined : this.leaver(other);
      return leaver ? (leaver.number ??= ++this.lastNumber) : other;
    };
    const names = cell.userEnteredValue?.formulaValue ? columns.map(idOf) : undefined;
    away.entries.push(
      withFormula({ column, cell, columns: names }, (formula) =>
        afterRows(afterCells(formula, sheet.title, numbered), row, sheet.title, { ...standing, to }),
      ),
    );
  }

  /** Takes a column's entries whose rows are back, by their new rows. Formulas count the columns as they stand. */
  take(column: string): Map<number, CellData> {
    const { sheet, old, returning } = this.found;
    const cells = new Map<number, CellData>();
    for (const [away, row] of returning) {
      const entry: Entry | undefined = away.entries.find(
        (one) =>
          this.nameNow(one.column) === column && !this.returned.has(one) && !this.isWithdrawn(away, one),
      );
      if (!entry) continue;
      const moved = this.moved(entry);
      const columnOf = (index: number) => old.find((one) => idOf(one) === moved.columns?.[index])?.index;
      const back = withFormula(moved, (formula) =>
        afterColumns(
          afterRow(afterCells(formula, sheet.title, unlessAway), sheet.title, NOWHERE, row),
          sheet.title,
          columnOf,
        ),
      );
      cells.set(row, back.cell);
      this.returned.add(entry);
    }
    return cells;
  }

  /** All the rows that are away after the commit, under the headers that it writes. */
  after(earlier: AwayRow[]): AwayRow[] {
    const { pairs, returning, last } = this.found;
    const headers = [...pairs, ...(last.skippedIds ?? []).map((was) => ({ was, now: was }))];
    // A note may quote its cell, so it does not wait once that stops being public.
    const sealed = pairs.flatMap(({ was, now }) => (now.isEncrypted && !was.isEncrypted ? was.header : []));
    const renamed = (header: string) => pairs.find(({ was }) => was.header === header)?.now.header ?? header;
    const waiting = earlier
      .filter((row) => !returning.has(row))
      .map((row) => ({ ...row, entries: row.entries.map((entry) => this.moved(entry)) }));
    return [...waiting, ...this.leaving.values()].slice(-MOST_ROWS).map((row) => ({
      tab: row.tab,
      number: row.number,
      cells: Object.fromEntries(headers.map(({ was, now }) => [now.header, row.cells[was.header] ?? 0])),
      entries: row.entries.flatMap((entry: Entry) =>
        sealed.includes(entry.column) || this.isWithdrawn(row, entry)
          ? []
          : { ...entry, column: renamed(entry.column), columns: entry.columns?.map(renamed) },
      ),
    }));
  }

  /** What the record is to hold of a row, if that leaves now. */
  private leaver(row: number): AwayRow | undefined {
    const { last, located, matches } = this.found;
    const old = located[row - 1] ?? -1;
    if (old >= 0 && matches.gone.has(row) && !this.leaving.has(row)) {
      const columns = [...last.columns, ...(last.skippedIds ?? [])];
      const cells = Object.fromEntries(columns.map(({ header, cells }) => [header, cells[old] ?? 0]));
      this.leaving.set(row, { tab: last.tabs[old] ?? 0, cells, entries: [] });
    }
    return this.leaving.get(row);
  }

  private readonly nameNow = (column: string): string => this.renamed.get(column) ?? column;

  /** A waiting entry, once rows have moved and readers have renamed their columns. */
  private moved({ column, cell, columns }: Entry): Entry {
    const { title } = this.found.sheet;
    return withFormula(
      { column: this.nameNow(column), cell, columns: columns?.map(this.nameNow) },
      (formula) =>
        afterCells(
          afterRows(formula, NOWHERE, title, this.moves.written),
          title,
          (row) => this.back.get(row) ?? row,
        ),
    );
  }

  /** Whether an entry repeats its row's value in a column that this publish withdraws. */
  private isWithdrawn({ cells }: AwayRow, { cell }: Entry): boolean {
    const { last, pairs } = this.found;
    const value = typedIn(cell);
    return last.columns.some(
      (column) =>
        !column.isEncrypted &&
        cells[column.header] === digest(value) &&
        rarityOf(value) > 1 &&
        !pairs.some(({ was, now }) => was === column && !now.isEncrypted) &&
        !this.isPublic(digest(value)),
    );
  }
}
