// What the first rows of a sheet show of its columns.
import type { Value } from '../cells.ts';
import { describeCell } from '../format/cell.ts';
import { headerText, type Head } from '../plan/head.ts';

/** The header and twenty rows. */
export const CLONE_HEAD_ROWS = 21;

export const valuesIn = (head: Head, index: number): Value[] =>
  head.rows.slice(1).map((row) => row[index]?.value ?? '');

export function headerIn(head: Head, index: number): string {
  const cell = head.rows[0]?.[index];
  return cell ? headerText(cell) : '';
}

/** The column id of each encrypted cell. */
export const idsIn = (head: Head, index: number): string[] =>
  valuesIn(head, index).flatMap((value) => describeCell(value)?.id ?? []);

/** Workbook programs change line ends. */
export const withPlainLineEnds = (text: string): string => text.replace(/\r\n?|\n\r/g, '\n');

export const isSameHeader = (a: string, b: string): boolean => withPlainLineEnds(a) === withPlainLineEnds(b);
