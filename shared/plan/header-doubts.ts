// Reasons not to trust a header row that we guessed, where the settings give none. A wrong guess can leak in two ways.
// If a title is taken for the header, `encrypt` can match the title while `*` copies the real column. If the header is
// taken for a title, a row of private values is published as the header.
// Each rule has an example, with slashes between its rows, and a test of the same name.
import { BLANK, type Cell } from '../cells.ts';
import type { SheetChoice } from '../settings.ts';
import { encryptsName, type Decision } from './columns.ts';
import { filledCount, isAllText, isEmptyRow, isFilled, isTextOverNumbers } from './head.ts';
import { fold } from './names.ts';
import { sensitiveHeader } from './sensitive.ts';
import type { Column, Table } from './table.ts';

/** How many rows under the guessed header are searched for a rival: a row that could be the real header. */
const RIVAL_ROWS = 10;
/** The most rows that titles are expected to take. An empty row further down is just a gap in the data. */
const TITLE_ROWS = 4;

interface Found {
  table: Table;
  decisions: Decision[];
  /** How many columns have a header. */
  headers: number;
  /** The `encrypt` patterns. There are none once the columns are listed one by one. */
  patterns: string[];
  copied: Column[];
}

const textsOf = (row: Cell[]) => row.flatMap(({ kind, value }) => (kind === 'text' ? String(value) : []));
const rowOf = (columns: Column[], index: number) => columns.map(({ samples }) => samples[index] ?? BLANK);
const wordsOf = (text: string) =>
  fold(text)
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
const isUnheaded = ({ header }: Column) => fold(header) === '';

/** Amounts are often typed as text, such as "52,000 GBP". */
function isTextOverAmounts([, ...under]: Cell[]): boolean {
  const texts = textsOf(under);
  return texts.length > 0 && texts.every((text) => /^\D{0,4}\d[\d,. ]{3,}\D{0,4}$/.test(text));
}

function fitsPatterns({ patterns }: Found, row: Cell[], { byWord = false } = {}): boolean {
  const texts = textsOf(row);
  const words = byWord ? texts.flatMap((text) => text.split(/[^\p{L}\p{N}]+/u)) : [];
  return patterns.some((pattern) => encryptsName(pattern, ...texts, ...words));
}

/** Whether a row near the top passes `test`, and has a cell that `encrypt` matches in a column that would be copied. */
const hasRival = (found: Found, test: (row: Cell[], index: number) => boolean) =>
  Array.from({ length: RIVAL_ROWS }).some(
    (_, index) =>
      test(rowOf(found.table.columns, index), index) &&
      fitsPatterns(found, rowOf(found.copied, index), { byWord: true }),
  );

/** Whether a copied column has a cell that passes `test`, in a row of text with nothing but text above it. */
const hasHeading = ({ table, copied }: Found, test: (text: string, fromThere: Cell[]) => boolean) =>
  Array.from({ length: TITLE_ROWS }).some(
    (_, index) =>
      table.columns.every(({ samples }) => isAllText(samples.slice(0, index + 1))) &&
      copied.some(({ samples }) => test(String(samples[index]?.value ?? ''), samples.slice(index))),
  );

export const RIVAL_RULES: Record<string, (found: Found) => boolean> = {
  // With Pay* encrypted: Id, (blank), (blank), (blank), Pay / (empty) / a, b, c, d, Pay rise
  'a row that was taken for a title fits the pattern': (found) =>
    found.table.above.some((row) => filledCount(row) > 1 && fitsPatterns(found, row)),
  // With Pay* encrypted: Pay by year / Name, 2025, 2026 / Ann, 10, 20
  'a lone header stands over a wide table': ({ patterns, headers, table, copied }) =>
    patterns.length > 0 && headers === 1 && table.columns.length >= 3 && copied.length > 0,
  // With Pay* encrypted: Payroll, Draft / Id, Name, Payable / a, Ann, good
  'a wider row of text fits the pattern': (found) =>
    hasRival(found, (row) => filledCount(row) > found.headers && isAllText(row)),
  // With Pay* encrypted: Payroll, March / Id, Name, 2025, 2026, Payable / 1, Ann, 3, 4, 10
  'a row over twice as wide fits the pattern': (found) =>
    hasRival(found, (row) => filledCount(row) > 2 * found.headers),
  // With Pay* encrypted: Pay report, March / (empty) / Id, Payable
  'a row of text after an empty row fits the pattern': (found) =>
    hasRival(
      found,
      (row, index) =>
        index > 0 &&
        index <= TITLE_ROWS &&
        isAllText(row) &&
        isEmptyRow(rowOf(found.table.columns, index - 1)),
    ),
  // With Grade* encrypted: Grade review, March / Name, Graded / Ann, 3
  'a row of text over numbers fits the pattern': (found) =>
    hasRival(
      found,
      (row, index) =>
        isAllText(row) && found.table.columns.some(({ samples }) => isTextOverNumbers(samples.slice(index))),
    ),
  // With Grade* encrypted: Grade review, March / Name, Grade now / Ann, good
  'a copied cell has the very word of the pattern, beside text': ({ patterns, decisions, copied }) => {
    const encrypted = decisions.filter(({ action }) => action === 'encrypt').map(({ column }) => column);
    const hasWord = (pattern: string, text: string) =>
      ` ${wordsOf(text)} `.includes(` ${wordsOf(pattern)} `) || sensitiveHeader(text) !== undefined;
    return Array.from({ length: TITLE_ROWS }).some(
      (_, index) =>
        isAllText(rowOf(encrypted, index)) &&
        textsOf(rowOf(copied, index)).some((text) =>
          patterns.some((pattern) => encryptsName(pattern, text) && hasWord(pattern, text)),
        ),
    );
  },
  // Review, March, Confidential / Name, Team, Salary / Ann, Ops, 52000
  'a copied column has a sensitive word over numbers': (found) =>
    found.decisions.some(({ action }) => action === 'encrypt') &&
    hasHeading(
      found,
      (text, cells) =>
        sensitiveHeader(text) !== undefined && (isTextOverNumbers(cells) || isTextOverAmounts(cells)),
    ),
};

// With Salary encrypted: Name, Salary, (blank) / (blank), Base, Bonus / Ann, 10, 20
function spansCopiedColumn({ table, decisions, patterns }: Found): boolean {
  // A second header row may hold numbers, such as 2025 and 2026. We take it for headings if its first cell is blank,
  // since a row of data would have a value there.
  const startsBlank = !isFilled(table.columns[0]?.samples[0]);
  const hasHeadingUnder = ({ samples: [first] }: Column) =>
    isFilled(first) && (first?.kind === 'text' || startsBlank);
  return decisions.some(({ column, action }, position) => {
    if (patterns.length === 0 || action !== 'copy' || !isUnheaded(column) || !hasHeadingUnder(column))
      return false;
    const left = decisions
      .slice(0, position)
      .filter((other) => !isUnheaded(other.column))
      .pop();
    return left?.action === 'encrypt' && hasHeadingUnder(left.column);
  });
}

// Ann, Ops, 10 / Name, Team, Pay / Wu, Dev, 20
function wasSortedIn({ table, headers }: Found): boolean {
  const counts = table.above.map(filledCount);
  return counts.slice(counts.lastIndexOf(0) + 1).some((count) => count >= Math.max(2, headers));
}

/** A message saying why the guessed header cannot be trusted, if so. A row or height in the settings is trusted. */
export function doubtAboutHeader(
  { choice, table, place }: { choice: SheetChoice; table: Table; place: string },
  decisions: Decision[],
): string | undefined {
  if (choice.headerRows === 0) return undefined;
  const found: Found = {
    table,
    decisions,
    headers: table.columns.filter((column) => !isUnheaded(column)).length,
    patterns: choice.columns ? [] : (choice.encrypt ?? []),
    copied: decisions.filter(({ action }) => action === 'copy').map(({ column }) => column),
  };
  const seems = `In ${place}, the header seems to be row ${table.header.start + 1}`;
  const cure = "set the header row yourself, under Rows in the sheet's Options.";
  if (choice.headerRow === undefined && wasSortedIn(found))
    return `${seems}, but there are full rows above it. If it was sorted in with the data, move it back. If not, ${cure}`;
  if (choice.headerRow === undefined && Object.values(RIVAL_RULES).some((holds) => holds(found)))
    return `${seems}, but it could be another, and a mistake would publish private values. To go on, ${cure}`;
  return choice.headerRows === undefined && spansCopiedColumn(found)
    ? `${seems}, but it may go on in the next row, with a private column's header covering the unheaded column beside it. Say how many rows the header has, under Rows in the sheet's Options.`
    : undefined;
}
