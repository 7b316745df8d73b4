// Watches a master's rows for private values that have strayed into a column with more readers.
// It sees the whole sheet when a publish is planned, and each piece again before it is written.
import { cellName, columnLetter } from '../a1.ts';
import type { Value } from '../cells.ts';
import { fold, groupBy } from '../plan/names.ts';
import { quoted } from '../wording.ts';
import { exceeds, type Readers } from './access.ts';
import { changeOf, type Change } from './changes.ts';

export interface WatchedColumn {
  index: number;
  label: string;
  /** The texts that would name it in a header row. */
  headers: string[];
  readers: Readers;
}

/** One master sheet. It is plain JSON. */
export interface Watched {
  origin: string;
  place: string;
  /** The sheet of the clone that it goes into. */
  sheet: string;
  columns: WatchedColumn[];
}

/** The values of `column` seem to be those of `other`, from `row` on. Columns are given by their index. */
export interface Stray {
  sign: 'header' | 'header-after-gap' | 'header-row' | 'copy';
  column: number;
  other: number;
  row: number;
}

/** A run of this many different long values, equal row by row, is no coincidence anywhere in a sheet. */
const TELLING_RUN = 8;
/** Two columns are copies when this share of their rows is equal, and the equal values weigh at least `TELLING_WEIGHT`. */
const COPY_SHARE = 0.95;
const TELLING_WEIGHT = 2;
/** Short and repeated values, such as "Yes" or 3, often agree by chance. A new long value weighs 1. */
const SLIGHT_WEIGHT = 0.2;

const LONGEST_HEADER = 40;

export const isLong = (value: Value): boolean => typeof value !== 'boolean' && String(value).length > 3;

/** "Salary (GBP)" and "Salary:" name the column Salary. */
const bare = (text: string) => fold(text).replace(/ ?(\([^()]*\)|:)$/, '');

const looksLikeData = (value: Value = '') => typeof value !== 'string' || /[\d@]/.test(value);

const isPublished = ({ readers }: WatchedColumn) => readers.length > 0;
const isEncrypted = (column: WatchedColumn) => column.readers !== 'everyone' && isPublished(column);

/** How a plain column has agreed with an encrypted one so far. */
interface Agreement extends Stray {
  rows: number;
  weight: number;
  /** The last two equal values, and how many filled cells the encrypted column had by the last. */
  last?: Value;
  beforeLast?: Value;
  filled: number;
  run: Set<Value>;
}

/** Two columns that both count 1, 2, 3 say nothing about each other. */
const goesOnCounting = ({ last, beforeLast }: Agreement, value: Value) =>
  typeof value === 'number' &&
  Math.abs(value - Number(last)) === 1 &&
  value - Number(last) === Number(last) - Number(beforeLast);

export class ContentWatch {
  private readonly published: WatchedColumn[];
  private readonly plain: WatchedColumn[];
  private readonly encrypted: WatchedColumn[];
  private readonly byHeader: Map<string, WatchedColumn[]>;
  /** Folding is slow, so only texts that start like a header are folded. */
  private readonly mayBeHeader: RegExp;
  private readonly filled: number[] = [];
  private readonly agreements = new Map<string, Agreement>();
  /** Repeated headers in the row above that may be ordinary values. */
  private undecided: Stray[] = [];
  private lastRow?: number;
  private readonly startsMidway: boolean;
  private readonly strays = new Map<string, Stray>();

  constructor({ columns }: Watched, { startsMidway = false } = {}) {
    this.startsMidway = startsMidway;
    this.published = columns.filter(isPublished);
    this.plain = columns.filter(({ readers }) => readers === 'everyone');
    this.encrypted = columns.filter(isEncrypted);
    this.byHeader = groupBy(columns, ({ headers }) =>
      [...new Set(headers.map(bare))].filter((text) => text !== ''),
    );
    const starts = [...this.byHeader.keys()].map((text) => /^[a-z0-9]{1,4}/.exec(text)?.[0] ?? '[^a-z0-9]');
    this.mayBeHeader = new RegExp(`^\\s*(${[...new Set(starts), '.{0,3}[^ -~]'].join('|')})`, 'i');
  }

  /** `values` has the row's values by their column in the sheet. */
  see(row: number, values: (Value | undefined)[]): void {
    this.findHeaders(row, values);
    this.findCopies(row, values);
  }

  /** With `sawAll`, columns are also judged as a whole. */
  found(sawAll: boolean): Stray[] {
    for (const agreement of sawAll ? this.agreements.values() : []) {
      const { rows, weight, other } = agreement;
      if (weight >= TELLING_WEIGHT && rows >= COPY_SHARE * (this.filled[other] ?? 0)) this.report(agreement);
    }
    return [...this.strays.values()];
  }

  private report({ sign, column, other, row }: Stray): void {
    const key = `${sign} ${column} ${other}`;
    if (!this.strays.has(key)) this.strays.set(key, { sign, column, other, row });
  }

  // A second table, or a lower header row. A header can be a value too, as "Salary" is under Pay type. So a row
  // counts when it has several headers, or follows an empty row. Otherwise only an encrypted column's header in a plain
  // column does, and only if the row has no value like the others in the encrypted column, or figures start under it.
  private findHeaders(row: number, values: (Value | undefined)[]): void {
    for (const stray of this.undecided) if (looksLikeData(values[stray.column])) this.report(stray);
    if (this.undecided.length > 0) this.undecided = [];
    let named: { column: WatchedColumn; others: WatchedColumn[] }[] | undefined;
    const isFirst = this.lastRow === undefined;
    const followsGap = this.lastRow !== undefined && this.lastRow < row - 1;
    for (const column of this.published) {
      const value = values[column.index];
      if (value === undefined || value === '') continue;
      this.lastRow = row;
      if (typeof value !== 'string') continue;
      const others =
        (this.mayBeHeader.test(value) && this.byHeader.get(bare(value))) ||
        (followsGap && this.nearlyNamed(value, values));
      if (others) (named ??= []).push({ column, others });
    }
    if (!named) return;
    const isHeaderRow = new Set(named.map(({ others }) => others)).size > 1;
    const standsOut = isHeaderRow || followsGap;
    // A piece cannot tell what is above its first row. The planner, which sees the whole sheet, has judged that row.
    if (isFirst && !isHeaderRow && this.startsMidway) return;
    const sign = isHeaderRow ? 'header-row' : followsGap ? 'header-after-gap' : 'header';
    for (const { column, others } of named.filter((cell) => !cell.others.includes(cell.column))) {
      const counts = (other: WatchedColumn) =>
        standsOut || (column.readers === 'everyone' && isEncrypted(other));
      const other = others.find((owner) => exceeds(column.readers, owner.readers) && counts(owner));
      if (!other) continue;
      const stray: Stray = { sign, column: column.index, other: other.index, row };
      if (standsOut || !looksLikeData(values[other.index])) this.report(stray);
      else this.undecided.push(stray);
    }
  }

  /** The encrypted columns that a text such as "Annual salary" names, in a row that has no ordinary value for them. */
  private nearlyNamed(text: string, values: (Value | undefined)[]): WatchedColumn[] | undefined {
    const names = (column: WatchedColumn) =>
      column.headers.some((header) => ` ${bare(text)} `.includes(` ${bare(header)} `));
    const found = this.encrypted.filter((column) => names(column) && !looksLikeData(values[column.index]));
    return found.length > 0 && text.length <= LONGEST_HEADER ? found : undefined;
  }

  private findCopies(row: number, values: (Value | undefined)[]): void {
    for (const { index: other } of this.encrypted) {
      const value = values[other];
      if (value === undefined || value === '') continue;
      this.filled[other] = (this.filled[other] ?? 0) + 1;
      for (const { index: column } of this.plain)
        if (values[column] === value) this.agree(column, other, row, value);
    }
  }

  private agree(column: number, other: number, row: number, value: Value): void {
    const key = `${column} ${other}`;
    const filled = this.filled[other] ?? 0;
    const agreement = this.agreements.get(key) ?? {
      sign: 'copy',
      column,
      other,
      row,
      rows: 0,
      weight: 0,
      filled: -1,
      run: new Set(),
    };
    this.agreements.set(key, agreement);
    if (agreement.filled !== filled - 1 && agreement.run.size < TELLING_RUN)
      Object.assign(agreement, { row, run: new Set() });
    if (value !== agreement.last && !goesOnCounting(agreement, value)) {
      const isTelling = isLong(value) && !agreement.run.has(value);
      agreement.weight += isTelling ? 1 : SLIGHT_WEIGHT;
      if (isTelling && agreement.run.size < TELLING_RUN && agreement.run.add(value).size === TELLING_RUN)
        this.report(agreement);
    }
    agreement.rows += 1;
    agreement.filled = filled;
    agreement.beforeLast = agreement.last;
    agreement.last = value;
  }
}

export function strayDoubt({ origin, place, sheet, columns }: Watched, stray: Stray): Change {
  const [column, other] = [stray.column, stray.other].map((index) =>
    columns.find((watched) => watched.index === index),
  );
  const [label = '', otherLabel = ''] = [column?.label, other?.label];
  const audience = column?.readers === 'everyone' ? 'everyone can read' : 'other people can read';
  const fate = other && isEncrypted(other) ? 'encrypted' : 'skipped';
  const message =
    stray.sign === 'copy'
      ? `In ${place}, ${quoted(label)} (column ${columnLetter(stray.column)}) has the same values as the encrypted column ${quoted(otherLabel)}, as in cell ${cellName(stray.row, stray.column)}. Everyone would be able to read them.`
      : `Cell ${cellName(stray.row, stray.column)} of ${place} repeats the header of the ${fate} column ${quoted(otherLabel)}. If a second table starts there, its values would go out as ${quoted(label)}, which ${audience}.`;
  return changeOf(
    'content-doubt',
    { sheet, column: label },
    [origin, stray.sign, label, otherLabel, audience],
    message,
  );
}
