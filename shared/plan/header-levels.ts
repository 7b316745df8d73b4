// Headers of several rows, such as Q1 and Q2 each over "Hours, Salary".
import { indexesOf, type Span } from '../a1.ts';
import { MOST_HEADER_ROWS } from '../settings.ts';
import {
  headerText,
  isAllText,
  isEmptyRow,
  isFilled,
  isTextOverNumbers,
  mergeAt,
  shownAt,
  within,
  type Head,
  type Merge,
} from './head.ts';
import { hasRepeats, looksOf } from './header-looks.ts';

const rowAt = (head: Head, row: number) => head.rows[row - head.start] ?? [];
const sizeOf = ({ start, end }: Span) => end - start;
const mergesFrom = (head: Head, row: number) =>
  head.merges.filter(({ rows, columns }) => rows.start === row && isFilled(rowAt(head, row)[columns.start]));

/**
 * Whether a row has headings under one that groups them with no merges, as in a CSV file. The upper row then has gaps,
 * and the lower one either starts further right or repeats itself for each group.
 */
function isGroupedWithoutMerges(head: Head, row: number): boolean {
  const [upper, lower] = [rowAt(head, row), rowAt(head, row + 1)];
  const [left, start] = [upper.findIndex(isFilled), lower.findIndex(isFilled)];
  const { headings, values } = looksOf(head.rows.slice(row + 1 - head.start));
  const hasGap = lower.some((cell, column) => column > left && isFilled(cell) && !isFilled(upper[column]));
  const isGrouping = start > left || (start < left && hasRepeats(lower));
  return (
    mergesFrom(head, row).length === 0 &&
    isAllText(lower) &&
    hasGap &&
    isGrouping &&
    values === 0 &&
    headings > 1
  );
}

/** The header goes on into the next row when any of these holds. Each has a test of the same name. */
export const LEVEL_RULES: Record<string, (head: Head, row: number) => boolean> = {
  // Name (merged down), Q1 (merged across) / (merged), Hours, Salary / Ann, 10, 500
  'a header is merged down into the next row': (head, row) =>
    holdsHeadings(head, row + 1) &&
    head.merges.some(({ rows }) => within(row, rows) && within(row + 1, rows)),
  // Name, Q1 (merged across) / (blank), Hours, Salary / Ann, 10, 500
  'a header is merged across headings that stand over numbers': (head, row) =>
    holdsHeadings(head, row + 1) &&
    isAllText(rowAt(head, row + 1)) &&
    mergesFrom(head, row).some(
      ({ columns }) =>
        sizeOf(columns) > 1 &&
        indexesOf(columns).some((column) =>
          isTextOverNumbers(head.rows.slice(row + 1 - head.start).map((cells) => cells[column])),
        ),
    ),
  // Name, Q1, (blank) / (blank), Hours, Salary / Ann, 10, 500
  'headings are grouped without merges': isGroupedWithoutMerges,
};

/**
 * Whether a merge above the header row is part of the header, as "Salary" is over "Base, Bonus". A merge that starts at
 * the table's first column is a title instead.
 */
function groupsColumns(head: Head, { columns }: Merge, headerRow: number): boolean {
  const header = rowAt(head, headerRow);
  return (
    sizeOf(columns) > 1 &&
    columns.start > header.findIndex(isFilled) &&
    indexesOf(columns).every((column) => isFilled(header[column]))
  );
}

/**
 * Whether a row could be a lower row of the header: each of its filled cells is under a blank or a merge across
 * columns. A cell under a one-column header is that column's first value, which would be public as part of the header.
 */
function holdsHeadings(head: Head, row: number): boolean {
  const cells = rowAt(head, row);
  const isHeading = (column: number) =>
    sizeOf(mergeAt(head, row - 1, column)?.columns ?? { start: 0, end: 1 }) > 1 ||
    !isFilled(rowAt(head, row - 1)[column]);
  return !isEmptyRow(cells) && cells.every((cell, column) => !isFilled(cell) || isHeading(column));
}

/** The rows of the header that includes `row`. `mayTake` says whether a heading above that row may be part of it. */
export function findLevels(head: Head, row: number, mayTake: (heading: string) => boolean): Span {
  const hasGroups = mergesFrom(head, row - 1).some(
    (merge) =>
      groupsColumns(head, merge, row) && mayTake(headerText(shownAt(head, row - 1, merge.columns.start))),
  );
  const start = hasGroups ? row - 1 : row;
  let end = row + 1;
  const goesOn = () => Object.values(LEVEL_RULES).some((holds) => holds(head, end - 1));
  while (end - start < MOST_HEADER_ROWS && goesOn()) end += 1;
  return { start, end };
}

/**
 * A column's heading in one row of the header. If the header has no merges, as in a CSV file, a heading in an upper row
 * also covers the blank cells to its right.
 */
function headingAt(head: Head, row: number, column: number, rows: Span): string {
  const hasMerges = head.merges.some((merge) => within(merge.rows.start, rows) && sizeOf(merge.columns) > 1);
  const spreads =
    !hasMerges &&
    !mergeAt(head, row, column) &&
    row < rows.end - 1 &&
    isFilled(rowAt(head, rows.end - 1)[column]);
  let from = column;
  while (spreads && from > 0 && !isFilled(rowAt(head, row)[from])) from -= 1;
  return headerText(shownAt(head, row, from));
}

/** A column's headings from top to bottom, such as Q1 and Salary. One that is merged down counts once. */
export function levelsOf(head: Head, rows: Span, column: number): string[] {
  if (sizeOf(rows) === 1) return [headerText(shownAt(head, rows.start, column))];
  return indexesOf(rows)
    .filter((row) => row === rows.start || (mergeAt(head, row, column)?.rows.start ?? row) === row)
    .map((row) => headingAt(head, row, column, rows).trim())
    .filter((heading) => heading !== '');
}
