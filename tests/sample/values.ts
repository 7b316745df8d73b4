import type { Field } from '../../sample/field.ts';
import { generate, type SampleSheet } from '../../sample/table.ts';

export const valuesOf = <T>(field: Field<T>, rows = 500, locale?: string): T[] =>
  generate('Test', { Value: field }, { seed: 1, rows, locale }).rows.map(([value]) => value as T);

export const columnOf = ({ headers, rows }: SampleSheet, header: string) =>
  rows.map((row) => row[headers.indexOf(header)]);

export const distinct = <T>(values: T[]): T[] => [...new Set(values)].sort();
