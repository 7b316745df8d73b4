import { CsvError, parse } from 'csv-parse/sync';
import { LIMITS } from '../../shared/limits.ts';
import type { SheetJson } from '../google/api/resources.ts';
import { decodeText } from './encoding.ts';
import { checkGrid, sheetJson } from './resource.ts';
import { findSeparator } from './separator.ts';
import { typeFields } from './values.ts';

const SEPARATOR_LINE = /^"?sep=([^\n"])"?[,;\t ]*(?:\n|$)/i;
const CODE_FENCE = /^```\w*\n(.*\n)```\s*$/s;

const badQuotes = (line: number) =>
  new Error(
    `The quotation marks do not pair up in the row that starts on line ${line}. Put the value in quotes, and double those inside it.`,
  );

function split(text: string, separator: string, firstLine: number, strayQuotes = false): string[][] {
  const rows: string[][] = [];
  let [line, width] = [firstLine, 0];
  function take(fields: string[], { lines }: { lines: number }): null {
    // Once stray quotes are allowed, one that opens a value would swallow rows up to the next.
    if (strayQuotes && fields.some((field) => field.startsWith('"') && field.includes('\n')))
      throw badQuotes(line);
    while (fields.at(-1) === '') fields.pop();
    rows.push(fields);
    line = firstLine + lines;
    width = Math.max(width, fields.length, 1);
    if (fields.length > 0 || rows.length > LIMITS.cells) checkGrid(rows.length, width);
    return null;
  }
  try {
    parse(text, {
      delimiter: separator,
      record_delimiter: '\n',
      trim: true,
      relax_column_count: true,
      relax_quotes: strayQuotes,
      on_record: take,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // A quote inside a bare value, as in 5" pipe, is only a character.
    if (error.code === 'INVALID_OPENING_QUOTE' && !strayQuotes)
      return split(text, separator, firstLine, true);
    throw badQuotes(line);
  }
  while (rows.at(-1)?.length === 0) rows.pop();
  return rows;
}

/** Reads CSV as one sheet. Rows keep their places, so a title above the header stays there. */
export function readCsv(bytes: Uint8Array, title: string, encoding?: string): SheetJson {
  const whole = decodeText(bytes, encoding).replace(/\r\n?/g, '\n');
  const text = CODE_FENCE.exec(whole)?.[1] ?? whole;
  const [declaration = '', declared] = SEPARATOR_LINE.exec(text) ?? [];
  const body = text.slice(declaration.length);
  const separator = declared ?? findSeparator(body);
  const rows = split(body, separator, 1 + Number(text !== whole) + Number(declaration !== ''));
  return sheetJson(0, title.slice(0, LIMITS.sheetNameCharacters), typeFields(rows, separator));
}
