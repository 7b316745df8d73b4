// Made-up values that say where they came from, so that one is recognised wherever it turns up.

/** `few` has two values, as a rating or a team has. `sparse` is mostly blank, and `late` is blank in the first rows. */
export type Kind = 'text' | 'number' | 'few' | 'sparse' | 'late';

/** One kind of fact about the people in a sheet, such as their pay. It stays itself whatever column it is put in. */
export interface Series {
  id: number;
  kind: Kind;
  /** Every header that a person has given it on purpose. */
  names: string[];
  /** How often each record's value has been changed. */
  edits: Map<number, number>;
  /** In a `few` series, the records that have been given another letter, or none. */
  moved?: Map<number, string>;
}

/** A value that was found somewhere. A `few` value does not say which record it belongs to. */
export interface Found {
  text: string;
  series: number;
  record?: number;
}

/** Some texts are far longer than the others, and still under 244 bytes: this record's, or in other series the edited ones. */
const WORDY_RECORD = 57;
const FIRST_LATE_RECORD = 30;
const WORDS = ' does not meet expectations'.repeat(5);

/** In a `few` series, whether the record has the rarer of the two values. */
export const isRare = (series: number, record: number): boolean => (series + record) % 3 === 0;
export const rareValue = (series: number): string => `~${series}b~`;

export function valueOf({ id, kind, edits, moved }: Series, record: number): string | number {
  const edit = (edits.get(record) ?? 0) % 10;
  if (kind === 'number') return 1_000_000 + id * 10_000 + record * 10 + edit + 0.25;
  if (moved?.has(record)) return moved.get(record) && `~${id}${moved.get(record)}~`;
  if (kind === 'few' && isRare(id, record)) return rareValue(id);
  if (kind === 'sparse' && record % 5 !== 3) return '';
  if (kind === 'late' && record < FIRST_LATE_RECORD) return '';
  const words = (id % 2 === 0 ? record === WORDY_RECORD : edit > 0) ? WORDS : '';
  return kind === 'few' ? `~${id}a~${words}` : `~${id}r${record}e${edit}~${words}`;
}

const VALUE = /~(\d+)(?:[a-d]|r(\d+)e\d)~|\b1(\d\d)(\d\d\d)\d\.25\b/g;

export const valuesIn = (text: unknown): Found[] =>
  [...String(text).matchAll(VALUE)].map(([found, series, record, numberSeries, numberRecord]) => ({
    text: found,
    series: Number(series ?? numberSeries),
    record: (record ?? numberRecord) ? Number(record ?? numberRecord) : undefined,
  }));

/** A sheet's new name can give something away too. */
export const newTitle = (serial: number): string => `Layoffs#${serial}#`;
export const titlesIn = (text: unknown): string[] => String(text).match(/Layoffs#\d+#/g) ?? [];
