// Watches a master's rows for private values that have strayed into a column with more readers.
// It sees the whole sheet when a publish is planned, and each piece again before it is written.
import { cellName, columnLetter } from '../a1.ts';
import type { Value } from '../cells.ts';
import { fold, groupBy } from '../plan/names.ts';
import { quoted } from '../wording.ts';
import { exceeds, type Readers } from './access.ts';
import { changeOf, type Change } from './changes.ts';
import { FigureWatch } from './stray-figures.ts';
import { isLong } from './telling.ts';

export interface WatchedColumn {
  index: number;
  label: string;
  /** The texts that would name it in a header row. */
  headers: string[];
  readers: Readers;
  /** It is an encrypted column of a joined or stacked sheet. Its `index` is beyond any that this sheet can have. */
  isElsewhere?: boolean;
}

/** One master sheet. It is plain JSON. */
export interface Watched {
  origin: string;
  place: string;
  /** The sheet of the clone that it goes into. */
  sheet: string;
  columns: WatchedColumn[];
  /** What an unticked checkbox holds, by column. A row with nothing else counts as empty. */
  unticked: [index: number, value: Value][];
}

/** The values of `column` seem to be those of `other`, from `row` on. Columns are given by their index. */
export interface Stray {
  sign: 'header' | 'header-after-gap' | 'header-row' | 'copy' | 'figure';
  column: number;
  other: number;
  row: number;
  /** The text that reads like a header. A tick vouches for that text alone. */
  text?: string;
}

/** A run of this many different long values, equal row by row, is no coincidence anywhere in a sheet. */
const TELLING_RUN = 8;
/** Two columns are copies when this share of their rows is equal, and the equal values weigh at least `TELLING_WEIGHT`. */
const COPY_SHARE = 0.95;
const TELLING_WEIGHT = 2;
/** Short and repeated values, such as "Yes" or 3, often agree by chance. A new long value weighs 1. */
const SLIGHT_WEIGHT = 0.2;

const LONGEST_HEADER = 40;

/** "Salary (GBP)" and "Salary:" name the column Salary. */
const bare = (text: string) => fold(text).replace(/ ?(\([^()]*\)|:)$/, '');

/** The start of each word, so that "Salaries" and "Salary/year" both have the word of "Salary". */
const stemsOf = (text: string) =>
  ` ${bare(text)
    .split(/[^\p{L}\p{N}]+/u)
    .map((word) => word.replace(/(?<=...)(ies|y|s)$/, ''))
    .join(' ')} `;

const isFilled = (value: Value = '') => value !== '';
const startsWithFigure = (value: Value = '') => /^\D{0,4}\d/.test(String(value));

const looksLikeData = (value: Value = '') => typeof value !== 'string' || /[\d@]/.test(value);

const isPublished = ({ readers }: WatchedColumn) => readers.length > 0;
const isEncrypted = (column: WatchedColumn) => column.readers !== 'everyone' && isPublished(column);

/** A cell whose text is, or is nearly, the header of the columns in `others`. */
interface Naming {
  column: WatchedColumn;
  others: WatchedColumn[];
  text: string;
  isExact: boolean;
}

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
  private readonly figures: FigureWatch;
  /** Texts in the row above that are headers only if the cell under them passes the test. */
  private undecided: [Stray, (under?: Value) => boolean][] = [];
  private lastRow?: number;
  /** The rows since the last empty one have one cell each, as a second table's titles do. */
  private isUnderTitle = false;
  private readonly startsMidway: boolean;
  private readonly unticked: Map<number, Value>;
  private readonly strays = new Map<string, Stray>();

  constructor({ columns, unticked }: Watched, { startsMidway = false } = {}) {
    this.startsMidway = startsMidway;
    this.unticked = new Map(unticked);
    this.published = columns.filter((column) => isPublished(column) && !column.isElsewhere);
    this.plain = columns.filter(({ readers }) => readers === 'everyone');
    this.encrypted = columns.filter(isEncrypted);
    const indexesOf = (some: WatchedColumn[]) => some.map(({ index }) => index);
    this.figures = new FigureWatch(indexesOf(this.published), indexesOf(this.published.filter(isEncrypted)));
    this.byHeader = groupBy(columns, ({ headers }) =>
      [...new Set(headers.map(bare))].filter((text) => text !== ''),
    );
    const starts = [...this.byHeader.keys()].map((text) => /^[a-z0-9]{1,4}/.exec(text)?.[0] ?? '[^a-z0-9]');
    this.mayBeHeader = new RegExp(`^\\s*(${[...new Set(starts), '.{0,3}[^ -~]'].join('|')})`, 'i');
  }

  /** `values` has the row's values by their column in the sheet. */
  see(row: number, values: (Value | undefined)[]): void {
    const isEmpty = ({ index }: WatchedColumn) =>
      !isFilled(values[index]) || values[index] === this.unticked.get(index);
    if (this.published.every(isEmpty)) return;
    this.findHeaders(row, values);
    this.findCopies(row, values);
    this.figures.see(row, values);
  }

  /** With `sawAll`, columns are also judged as a whole. */
  found(sawAll: boolean): Stray[] {
    for (const agreement of sawAll ? this.agreements.values() : []) {
      const { rows, weight, other } = agreement;
      if (weight >= TELLING_WEIGHT && rows >= COPY_SHARE * (this.filled[other] ?? 0)) this.report(agreement);
    }
    if (sawAll) this.findFigures();
    return [...this.strays.values()];
  }

  private report({ sign, column, other, row, text }: Stray): void {
    const key = `${sign} ${column} ${other} ${text}`;
    if (!this.strays.has(key)) this.strays.set(key, { sign, column, other, row, text });
  }

  /** Looks for the header of a second table, or a lower header row. */
  private findHeaders(row: number, values: (Value | undefined)[]): void {
    for (const [stray, isHeaderOver] of this.undecided)
      if (isHeaderOver(values[stray.column])) this.report(stray);
    if (this.undecided.length > 0) this.undecided = [];
    let named: Naming[] | undefined;
    let filled = 0;
    const isFirst = this.lastRow === undefined;
    const followsGap = this.lastRow !== undefined && this.lastRow < row - 1;
    const mayStartTable = followsGap || this.isUnderTitle;
    this.lastRow = row;
    for (const column of this.published) {
      const value = values[column.index];
      if (value === undefined || value === '') continue;
      filled += 1;
      if (typeof value !== 'string') continue;
      const exact = this.mayBeHeader.test(value) && this.byHeader.get(bare(value));
      const others = exact || (mayStartTable && this.nearlyNamed(value, values));
      if (others) (named ??= []).push({ column, others, text: fold(value), isExact: Boolean(exact) });
    }
    this.isUnderTitle = mayStartTable && filled === 1 && this.published.length > 1;
    if (!named) return;
    const isHeaderRow = new Set(named.map(({ others }) => others)).size > 1;
    // A piece cannot tell what is above its first row. The planner, which sees the whole sheet, has judged that row.
    if (isFirst && !isHeaderRow && this.startsMidway) return;
    const sign = isHeaderRow ? 'header-row' : followsGap ? 'header-after-gap' : 'header';
    for (const naming of named) this.judge(naming, { sign, row }, values, filled);
  }

  // A header can be a value too, as "Salary" is under Pay type. So it counts at once only in a row that has several
  // headers, or follows an empty row. In any other row it must be an encrypted column's header in a plain column, and
  // either the encrypted column has no ordinary value there, or figures start under it.
  private judge(
    { column, others, text, isExact }: Naming,
    place: Pick<Stray, 'sign' | 'row'>,
    values: (Value | undefined)[],
    filled: number,
  ): void {
    const standsOut = place.sign !== 'header' || !isExact;
    const counts = (other: WatchedColumn) =>
      standsOut || (column.readers === 'everyone' && isEncrypted(other) && !other.isElsewhere);
    const other = others.find((owner) => exceeds(column.readers, owner.readers) && counts(owner));
    if (!other || others.includes(column)) return;
    const stray: Stray = { ...place, column: column.index, other: other.index, text };
    // "Salary figures are in GBP" is a footnote, unless a table goes on under it.
    if (!isExact)
      this.undecided.push([stray, filled > 1 && place.sign !== 'header' ? isFilled : startsWithFigure]);
    else if (standsOut || !looksLikeData(values[other.index])) this.report(stray);
    else this.undecided.push([stray, looksLikeData]);
  }

  /** The encrypted columns that a text such as "Annual salary" names, in a row that has no ordinary value for them. */
  private nearlyNamed(text: string, values: (Value | undefined)[]): WatchedColumn[] | undefined {
    if (text.length > LONGEST_HEADER) return undefined;
    const stems = stemsOf(text);
    const names = ({ headers }: WatchedColumn) =>
      headers.map(stemsOf).some((header) => header.trim() !== '' && stems.includes(header));
    const found = this.encrypted.filter((column) => !looksLikeData(values[column.index]) && names(column));
    return found.length > 0 ? found : undefined;
  }

  private findFigures(): void {
    for (const { index: column, readers } of this.published) {
      for (const { index: other } of this.encrypted.filter((one) => exceeds(readers, one.readers))) {
        const row = this.figures.rowOfStray(column, other);
        // Where a header above it has been found already, one doubt is enough.
        const isExplained = [...this.strays.values()].some(
          (stray) => stray.column === column && stray.row + 1 === row,
        );
        if (row !== undefined && !isExplained) this.report({ sign: 'figure', column, other, row });
      }
    }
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

/** With `byLetter`, the message names no column by its header, which may be a value. */
export function strayDoubt(
  { origin, place, sheet, columns }: Watched,
  stray: Stray,
  byLetter = false,
): Change {
  const [column, other] = [stray.column, stray.other].map((index) =>
    columns.find((watched) => watched.index === index),
  );
  const [label = '', otherLabel = ''] = [column?.label, other?.label];
  const audience = column?.readers === 'everyone' ? 'everyone can read' : 'other people can read';
  const fate = other && isEncrypted(other) ? 'encrypted' : 'skipped';
  const cell = cellName(stray.row, stray.column);
  const [name, otherName] = byLetter
    ? [columnLetter(stray.column), columnLetter(stray.other)]
    : [quoted(label), quoted(otherLabel)];
  const outcome = `would go out as ${name}, which ${audience}`;
  const message =
    stray.sign === 'copy'
      ? `In ${place}, ${name} (column ${columnLetter(stray.column)}) has the same values as the encrypted column ${otherName}, as in cell ${cell}. Everyone would be able to read them.`
      : stray.sign === 'figure'
        ? `Cell ${cell} of ${place} has a figure like those of the encrypted column ${otherName}, which has none in that row. If cells were swapped, or a second table starts above it, it ${outcome}.`
        : `Cell ${cell} of ${place} repeats the header of the ${fate} column ${otherName}. If a second table starts there, its values ${outcome}.`;
  return changeOf(
    'content-doubt',
    { sheet, column: label },
    [origin, sheet, stray.sign, label, otherLabel, audience, stray.text],
    message,
  );
}
