// One pass over a master sheet's values, before anything is written. It keeps a few rows and some totals.
import type { Value } from '../cells.ts';
import { textToBytes } from '../format/bytes.ts';
import { EVEN_BYTES } from '../format/cell.ts';
import { ContentWatch, type Stray, type Watched } from './content.ts';

/** A row's values by their column in the sheet. Columns that were not read are absent. */
export type Values = (Value | undefined)[];

export interface SampledRow {
  /** Counted from the first row under the header. */
  offset: number;
  /** The hash of its value in the column that tells rows apart, or else its offset. */
  key: number;
  values: Values;
}

export interface Brief {
  watched: Watched;
  firstRow: number;
  /** The columns that are read, and the one among them that tells rows apart. */
  columns: number[];
  keyColumn?: number;
  seed: number;
  /** The rows of an earlier run that are to be found again. */
  wanted: { offset: number; key: number }[];
}

export interface Survey {
  /** How many rows there are under the header, up to the last that has a value. */
  height: number;
  lastRow: Values;
  /** The first rows, and then rows at even steps. */
  sample: SampledRow[];
  /** For each wanted row, the row that has its key now, and the row that is in its place now. */
  byKey: (SampledRow | undefined)[];
  byPlace: (SampledRow | undefined)[];
  /** By column: the bytes of its longest text, up to `EVEN_BYTES`, and a sum over its values and their rows' keys. */
  longest: number[];
  sums: number[];
  /** By column, whether its cells are not all the same. */
  varies: boolean[];
  /** Changes when any value does, or the order of the rows. */
  checksum: string;
  strays: Stray[];
  /** Cells that show #REF! or "Loading..." with nothing under them, as a formula that should fill many rows does when it fails. */
  stubs: { row: number; column: number; isAlone: boolean }[];
}

export const FIRST_ROWS = 48;
const MOST_SPREAD_ROWS = 64;
const MOST_STUBS = 20;

/** FNV-1a with a final mix. It only has to tell values apart quickly: nothing is hidden by it. */
export function hashOf(value: Value, seed: number): number {
  const text = String(value);
  let hash = seed ^ 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return mix(hash, typeof value === 'string' ? 1 : 2);
}

function mix(one: number, other: number): number {
  const hash = Math.imul(one ^ (one >>> 15), 0x85ebca6b) + Math.imul(other ^ (other >>> 13), 0xc2b2ae35);
  return Math.imul(hash ^ (hash >>> 16), 0x27d4eb2f) >>> 0;
}

const ASCII = /^[ -~]*$/;
const bytesIn = (text: string) =>
  (ASCII.test(text) || text.length >= EVEN_BYTES ? text : textToBytes(text)).length;

export class Surveyor {
  private readonly brief: Brief;
  private readonly watch: ContentWatch;
  private readonly wantedKeys: Map<number, number>;
  private readonly wantedPlaces: Map<number, number>;
  private readonly survey: Survey = {
    height: 0,
    lastRow: [],
    sample: [],
    byKey: [],
    byPlace: [],
    longest: [],
    sums: [],
    varies: [],
    checksum: '',
    strays: [],
    stubs: [],
  };
  private spread: SampledRow[] = [];
  private step = 1;
  private filledRows = 0;
  private chain = 0;
  /** The stubs of the row above, which turn out to be ordinary errors if this row has a value under them. */
  private pending: Survey['stubs'] = [];

  constructor(brief: Brief) {
    this.brief = brief;
    this.watch = new ContentWatch(brief.watched);
    this.wantedKeys = new Map(brief.wanted.map(({ key }, position) => [key, position]));
    this.wantedPlaces = new Map(brief.wanted.map(({ offset }, position) => [offset, position]));
  }

  /** Takes the rows in their order. Empty rows may be left out. */
  add(row: number, values: Values): void {
    const { survey } = this;
    const { firstRow, columns, keyColumn, seed } = this.brief;
    const offset = row - firstRow;
    const key = keyColumn === undefined ? offset : hashOf(values[keyColumn] ?? '', seed);
    let filled = 0;
    let hasStub = false;
    for (const column of columns) {
      const value = values[column];
      if (value === undefined || value === '') continue;
      const hash = hashOf(value, seed);
      filled += 1;
      survey.sums[column] = ((survey.sums[column] ?? 0) + mix(key, hash)) >>> 0;
      this.chain = mix(this.chain + column, hash + offset);
      if (typeof value !== 'string') continue;
      hasStub ||= isStub(value);
      const longest = survey.longest[column] ?? 0;
      if (longest < EVEN_BYTES && value.length * 3 > longest)
        survey.longest[column] = Math.max(longest, bytesIn(value));
    }
    if (filled === 0) return;
    if (hasStub || this.pending.length > 0) this.noteStubs(row, values, filled);
    this.watch.see(row, values);
    for (const column of survey.height > 0 ? columns : [])
      if (values[column] !== survey.lastRow[column]) survey.varies[column] = true;
    survey.height = offset + 1;
    survey.lastRow = values;
    this.keep({ offset, key, values });
  }

  finish(): Survey {
    const { survey } = this;
    return {
      ...survey,
      sample: [...survey.sample, ...this.spread],
      checksum: [this.chain, ...this.brief.columns.map((column) => survey.sums[column] ?? 0)].join(),
      strays: this.watch.found(true),
      stubs: [...survey.stubs, ...this.pending],
    };
  }

  private noteStubs(row: number, values: Values, filled: number): void {
    const { stubs } = this.survey;
    const stayed = this.pending.filter((stub) => stub.row < row - 1 || (values[stub.column] ?? '') === '');
    if (stubs.length < MOST_STUBS) stubs.push(...stayed);
    const columns = this.brief.columns.filter((column) => isStub(values[column]));
    this.pending = columns.map((column) => ({ row, column, isAlone: columns.length === filled }));
  }

  private keep(row: SampledRow): void {
    const { sample, byKey, byPlace } = this.survey;
    const [keyed, placed] = [this.wantedKeys.get(row.key), this.wantedPlaces.get(row.offset)];
    if (keyed !== undefined) byKey[keyed] ??= row;
    if (placed !== undefined) byPlace[placed] = row;
    if (sample.length < FIRST_ROWS) sample.push(row);
    else if (this.filledRows % this.step === 0) this.spread.push(row);
    if (this.spread.length > MOST_SPREAD_ROWS) {
      this.spread = this.spread.filter((_, position) => position % 2 === 0);
      this.step *= 2;
    }
    this.filledRows += 1;
  }
}

const isStub = (value: Value | undefined) => value === '#REF!' || value === 'Loading...';
