// Reads bare values, which cost a tenth of grid data, from areas too large for one call.
import { rangeName, type Span } from '../../../shared/a1.ts';
import type { Value } from '../../../shared/cells.ts';
import { failedWith, Failure } from '../../../shared/failure.ts';
import { placeOf, quoted } from '../../../shared/wording.ts';
import { changedWhileReading, type Book, type Sheet } from '../../google/book.ts';
import { WORK_DEADLINE } from '../../google/execution.ts';
import type { File } from '../../google/sheets.ts';
import { getValues } from '../../google/uploads.ts';

export interface WantedCells {
  sheet: Sheet;
  rows: Span;
  columns: Span[];
  /** How many ordinary cells a row counts for, where that is not its width. */
  rowCost?: number;
}

interface Part extends WantedCells {
  position: number;
  /** The previous page was empty, so the rest of the grid probably is too, and is read in larger pages. */
  seemsEmpty?: boolean;
}

/** An error's text can go on to quote the value that a formula looked up. */
const ERROR_DETAIL = /^(#(?:N\/A|NAME\?|(?:NULL|DIV\/0|VALUE|REF|NUM|ERROR)!)|Loading\.\.\.) \(.*/s;

const withoutDetail = (value: unknown) =>
  (typeof value === 'string' && value.endsWith(')') ? value.replace(ERROR_DETAIL, '$1') : value) as Value;

const sizeOf = ({ start, end }: Span) => end - start;
/** An empty cell is not sent, but Google still has to look at it. */
const EMPTY_COST = 1 / 4;

function rowCostOf({ columns, rowCost, seemsEmpty }: Part): number {
  const width = columns.reduce((sum, span) => sum + sizeOf(span), 0);
  return seemsEmpty ? Math.min(width * EMPTY_COST, rowCost ?? width) : (rowCost ?? width);
}

/** Takes rows from the front of the waiting parts, up to about `cells`. Small sheets share a page. */
function nextPage(waiting: Part[], cells: number): { page: Part[]; rest: Part[] } {
  const page: Part[] = [];
  let room = cells;
  for (const [index, part] of waiting.entries()) {
    const rowCost = rowCostOf(part);
    const fitting = Math.max(Math.floor(room / rowCost), index === 0 ? 1 : 0);
    const end = Math.min(part.rows.end, part.rows.start + fitting);
    if (fitting > 0) page.push({ ...part, rows: { ...part.rows, end } });
    if (end < part.rows.end)
      return { page, rest: [{ ...part, rows: { ...part.rows, start: end } }, ...waiting.slice(index + 1)] };
    room -= (end - part.rows.start) * rowCost;
  }
  return { page, rest: [] };
}

export function checkTimeToRead({ id, title }: File): void {
  if (Date.now() <= WORK_DEADLINE) return;
  throw new Failure(
    'out-of-time',
    `The time that Google allows ran out while ${quoted(title ?? id)} was being read. Choose fewer masters or sheets, or delete empty rows.`,
  );
}

/**
 * Hands `use` each area's rows from top to bottom, as lists of values by their column in the sheet.
 * A page that Google finds too large is halved. Throws `changed` or `out-of-time`.
 */
export function readInPages(
  book: Book,
  areas: WantedCells[],
  mostCells: number,
  use: (position: number, rows: Span, columns: Value[][]) => void,
  { isDone = (): boolean => false, asFormulas = false } = {},
): void {
  let waiting: Part[] = areas
    .map((area, position) => ({ ...area, position }))
    .filter(({ rows, columns }) => rows.end > rows.start && columns.length > 0);
  for (let cells = mostCells; waiting.length > 0 && !isDone();) {
    checkTimeToRead(book);
    const { page, rest } = nextPage(waiting, cells);
    let replies;
    try {
      const ranges = page.flatMap(({ sheet, rows, columns }) =>
        columns.map((span) => rangeName(sheet.title, rows, span)),
      );
      replies = getValues(book, ranges, asFormulas);
    } catch (error) {
      if (failedWith(error, 'refused'))
        throw changedWhileReading(placeOf(book.title, page[0]?.sheet.title ?? ''));
      const rows = page.reduce((sum, part) => sum + sizeOf(part.rows), 0);
      if (!failedWith(error, 'too-large') || rows === 1) throw error;
      cells =
        Math.min(
          cells,
          page.reduce((sum, part) => sum + rowCostOf(part) * sizeOf(part.rows), 0),
        ) / 2;
      continue;
    }
    for (const { position, rows, columns } of page) {
      const byColumn: Value[][] = [];
      for (const { start } of columns)
        replies.shift()?.forEach((values, offset) => (byColumn[start + offset] = values.map(withoutDetail)));
      use(position, rows, byColumn);
      if (rest[0]?.position === position) rest[0].seemsEmpty = byColumn.length === 0;
    }
    waiting = rest;
  }
}
