// Finds the row where a sheet's header starts. Each rule has an example, with slashes between its rows, and a test of
// the same name in tests/publish/header-rules.test.ts. If we mistook the header for a title, the first row of data
// would be published in clear as the header. So a row is passed over as a title only when a rule says that it is one.
import type { SheetChoice } from '../settings.ts';
import { filledCount, headerText, isAllText, isEmptyRow, isFilled, type ShownCell } from './head.ts';
import { hasRepeats, looksOf } from './header-looks.ts';
import { fold, hasWildcard } from './names.ts';

type Row = ShownCell[];

/** A row that may be a title, and what lies under it. */
interface Candidate {
  cells: number;
  /** The most cells that any row has. */
  tableWidth: number;
  /** The next row that is wider, and fills more than half the table. */
  wideRow: Row;
  between: Row[];
  /** The rows from the wide one down. */
  table: Row[];
  /** Its first cell is in the wide row's first column, or further left. */
  startsAtEdge: boolean;
}

const isSetApart = ({ between }: Candidate) => between.some(isEmptyRow);

/** A row is a title when any of these holds. */
export const TITLE_RULES: Record<string, (row: Candidate) => boolean> = {
  // Staff list / Id, Name, Pay / 1, Ann, 10
  'a lone cell over a row of text': ({ cells, wideRow, startsAtEdge, tableWidth }) =>
    // Of two columns, the first may just have no header.
    cells === 1 && isAllText(wideRow) && (startsAtEdge || tableWidth > 2),
  // Staff list, Printed 3 March / Id, Name, Pay / 1, Ann, 10
  'a short row over a full row of headings': ({ wideRow, table, tableWidth, startsAtEdge }) => {
    const { headings, values } = looksOf(table);
    const isFull = filledCount(wideRow) === tableWidth && isAllText(wideRow) && !hasRepeats(wideRow);
    return startsAtEdge && isFull && values === 0 && headings > 1;
  },
  // Staff list / (empty) / Name, 2025, 2026
  'a lone cell over an empty row': (row) => row.cells === 1 && isSetApart(row),
  // Report, March / By HR, Draft / (empty) / Id, Name, Team, Pay
  'a short row, set apart from a row of text': (row) =>
    row.cells <= row.tableWidth / 2 && isSetApart(row) && isAllText(row.wideRow),
  // Report, March / (empty) / Id, Name, Pay
  'a row with only lone cells between it and a wider row of text': (row) =>
    isSetApart(row) && isAllText(row.wideRow) && row.between.every((other) => filledCount(other) <= 1),
};

function isTitle(rows: Row[], index: number): boolean {
  const cells = filledCount(rows[index]);
  const tableWidth = Math.max(...rows.map(filledCount));
  const below = rows.slice(index + 1);
  const wide = below.findIndex((row) => filledCount(row) > Math.max(cells, tableWidth / 2));
  const wideRow = below[wide];
  const candidate = wideRow && {
    cells,
    tableWidth,
    wideRow,
    between: below.slice(0, wide),
    table: below.slice(wide),
    startsAtEdge: (rows[index] ?? []).findIndex(isFilled) <= wideRow.findIndex(isFilled),
  };
  return candidate !== undefined && Object.values(TITLE_RULES).some((holds) => holds(candidate));
}

/** The row that has the most of the settings' column names. It competes with `guess`, the first row after any title. */
interface Challenger {
  row: Row;
  names: number;
  isAbove: boolean;
  guess: Row;
  between: Row[];
}

/** A value may happen to equal one column's name, so the challenger is the header only when one of these holds. */
export const NAMED_ROW_RULES: Record<string, (challenger: Challenger) => boolean> = {
  // With Id and Pay named: Report, March / Id, Pay / 1, 10
  'a row with several of the names': ({ names }) => names > 1,
  // With Pay named: (blank), (blank), Pay / Ann, Sales, much / Bo, Ops, little
  'a named row higher up that is not a lone cell set apart': ({ isAbove, row, between }) =>
    isAbove && (filledCount(row) > 1 || !between.some(isEmptyRow)),
  // With Pay named: Report, March / Id, Name, Team, Pay / 1, Ann, Ops, 10
  'a named row lower down that is twice as wide': ({ isAbove, row, guess }) =>
    !isAbove && filledCount(row) >= 2 * filledCount(guess),
  // With Pay named: Report, March / (empty) / Id, Pay
  'a named row of text after a few lines and an empty row': ({ isAbove, row, between }) =>
    !isAbove &&
    isAllText(row) &&
    between.slice(-1).some(isEmptyRow) &&
    between.filter((other) => !isEmptyRow(other)).length <= 2,
};

/** The headers that the settings spell out. */
export function namedHeaders({ columns, copy, encrypt }: SheetChoice): Set<string> {
  const names =
    columns?.map(({ name, header }) => header ?? name) ??
    [...(copy ?? []), ...(encrypt ?? [])].filter((name) => !hasWildcard(name));
  return new Set(names.map(fold).filter((name) => name !== ''));
}

/**
 * The header's place in `rows`, or -1 when all are empty.
 * `headersAt` gives the headers that the table would have if it started at a row.
 */
export function findHeaderRow(
  rows: Row[],
  named: Set<string>,
  headersAt = (index: number) => (rows[index] ?? []).map(headerText),
): number {
  const guess = rows.findIndex((row, index) => !isEmptyRow(row) && !isTitle(rows, index));
  const scores = rows.map((row, index) =>
    isEmptyRow(row)
      ? 0
      : new Set(
          headersAt(index)
            .map(fold)
            .filter((text) => named.has(text)),
        ).size,
  );
  const names = Math.max(0, ...scores);
  const hasMostNames = names > named.size / 2;
  if (!hasMostNames || scores[guess] === names) return guess;
  const best = scores.indexOf(names);
  const challenger = {
    row: rows[best] ?? [],
    names,
    isAbove: best < guess,
    guess: rows[guess] ?? [],
    between: rows.slice(Math.min(guess, best) + 1, Math.max(guess, best)),
  };
  return Object.values(NAMED_ROW_RULES).some((holds) => holds(challenger)) ? best : guess;
}
