// Splits a CSV file into rows. A row that does not fit its header is refused, since pay could be published as Team.
import { Failure } from '../failure.ts';
import { counted, quoted } from '../wording.ts';

/** In order of preference for a tie. A comma comes last because it is the likeliest to be part of a value. */
const SEPARATORS = ['\t', ';', ','];
const SAMPLE_ROWS = 200;
/** Excel reads such a first line as the name of the separator. */
const DECLARATION = /^"?sep=([\t;,])"?[\t;,]*\n/i;

export const badCsv = (name: string, problem: string): Failure =>
  new Failure('bad-file', `${quoted(name)} cannot be read. ${problem}`);

/** The rows up to the first whose quotation marks do not pair up. */
function split(text: string, separator: string, most = Infinity): { rows: string[][]; isWhole: boolean } {
  const field = new RegExp(
    `(?: *"([^"]*(?:""[^"]*)*)" *|(?! *")([^${separator}\\n]*))(${separator}|\\n)`,
    'y',
  );
  const rows: string[][] = [];
  let row: string[] = [];
  while (field.lastIndex < text.length && rows.length < most) {
    const [, inQuotes, bare = '', end] = field.exec(text) ?? [];
    if (end === undefined) return { rows, isWhole: false };
    row.push(inQuotes?.replace(/""/g, '"') ?? bare.trim());
    if (end !== '\n') continue;
    rows.push(row);
    row = [];
  }
  return { rows, isWhole: true };
}

/** The commonest number of values among the rows that have several, and how many rows have it. */
function usualWidth(rows: string[][]): [width: number, rows: number] {
  const counts = new Map<number, number>();
  for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0] ?? [1, 0];
}

/** The true separator splits the header too, so it gives more rows of one width than a decimal comma does. */
const separatorOf = (text: string): string =>
  SEPARATORS.map((separator) => ({
    separator,
    score: usualWidth(split(text, separator, SAMPLE_ROWS).rows)[1],
  })).reduce((best, one) => (one.score > best.score ? one : best)).separator;

/** Titles above the header, and notes of one value below it, may have any width. */
export function csvRows(name: string, content: string): { rows: string[][]; separator: string } {
  if (content.includes('\ufffd') || content.includes('\0'))
    throw badCsv(name, 'It is not saved as UTF-8. In Excel, save it as "CSV UTF-8", or as a workbook.');
  const whole = `${content.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n')}\n`;
  const [declaration = '', declared] = DECLARATION.exec(whole) ?? [];
  const text = whole.slice(declaration.length);
  const separator = declared ?? separatorOf(text);
  const { rows, isWhole } = split(text, separator);
  if (!isWhole)
    throw badCsv(
      name,
      `The quotation marks in row ${rows.length + 1} do not pair up. Put the value in quotation marks, and double those inside it.`,
    );
  const [width] = usualWidth(rows);
  const header = rows.findIndex(({ length }) => length >= width);
  const misfit = rows.findIndex(
    (row, index) => index > header && row.length !== width && row.slice(1).some(Boolean),
  );
  if (misfit >= 0)
    throw badCsv(
      name,
      `Row ${misfit + 1} has ${counted(rows[misfit]?.length ?? 0, 'value')} where most rows have ${width}, so they may stand under the wrong headers. Put quotation marks around a value that holds the separator, and keep the separator of an empty one.`,
    );
  return { rows, separator };
}
