// A record is JSON that is split over cells of a sheet. Each cell starts with the record's name and a part number, so
// the record can still be read after the cells are moved or sorted.
import type { Value } from '../cells.ts';
import { parseJson, toAsciiJson } from './bytes.ts';

export const RECORDS_VERSION = 2;

/** With its prefix, a cell stays within 30,000 characters. Excel holds 32,767. */
const PART_CHARACTERS = 29_900;
const LABEL = /^columnseal:(\d{1,4}):([a-z]{1,20}):([0-9a-z]{1,20}):(\d{1,4}):(\d{1,4}):/;

export interface StoredRecord {
  version: number;
  type: string;
  /** Shared by all the records about one published sheet. */
  subject: string;
  /** Absent when a part is missing, or the text is not JSON. */
  content?: unknown;
  cells: string[];
}

export const isRecordCell = (value: Value): boolean => typeof value === 'string' && LABEL.test(value);

export function recordCells(type: string, subject: string, content: unknown): string[] {
  // Workbook programs may trim a space at the end of a cell, and read "_x0041_" as "A".
  const json = toAsciiJson(content)
    .replace(/ /g, '\\u0020')
    .replace(/_(?=x)/gi, '\\u005f');
  const count = Math.ceil(json.length / PART_CHARACTERS);
  return Array.from({ length: count }, (_, index) => {
    const part = json.slice(index * PART_CHARACTERS, (index + 1) * PART_CHARACTERS);
    return ['columnseal', RECORDS_VERSION, type, subject, index + 1, count, part].join(':');
  });
}

/** Joins the parts among these values, in whatever order they come. Other values are passed over. */
export function findRecords(values: Value[]): StoredRecord[] {
  const found = new Map<string, { record: StoredRecord; count: number; parts: Map<number, string> }>();
  for (const value of values) {
    const [label, version, type = '', subject = '', number, count] = LABEL.exec(String(value)) ?? [];
    if (label === undefined) continue;
    const name = [version, type, subject].join(':');
    const entry = found.get(name) ?? {
      record: { version: Number(version), type, subject, cells: [] as string[] },
      count: Number(count),
      parts: new Map<number, string>(),
    };
    found.set(name, entry);
    if (entry.parts.has(Number(number))) continue;
    entry.parts.set(Number(number), String(value).slice(label.length));
    entry.record.cells.push(String(value));
  }
  return [...found.values()].map(({ record, count, parts }) => {
    if (parts.size !== count) return record;
    const inOrder = [...parts].sort(([a], [b]) => a - b).map(([, part]) => part);
    return { ...record, content: parseJson(inOrder.join('')) };
  });
}
