import { CsvError, parse } from 'csv-parse/sync';
import { cellOf } from '../../shared/cells.ts';
import { LIMITS } from '../../shared/limits.ts';
import { decodeText } from './encoding.ts';
import { checkRows } from './fit.ts';
import { Records } from './records.ts';
import { BLOCK_CELLS, cellJson, checkGrid, checkMemory, checkText, rowJson } from './resource.ts';
import { sheetJson, spreadsheetJson, type Block, type Imported } from './resource.ts';
import { findSeparator } from './separator.ts';
import { cellReaders, type CellReader } from './values.ts';

const SEPARATOR_LINE = /^"?sep=([^\n"])"?[,;\t ]*(?:\n|$)/i;
const CODE_FENCE = /^```\w*\n(.*\n)```\s*$/s;

const badQuotes = (line: number) =>
  new Error(
    `The quotation marks do not pair up in the row that starts on line ${line}. Put the value in quotes, and double those inside it.`,
  );

function split(source: string, separator: string, skipped: number, strayQuotes = false): Records {
  const records = new Records(separator, skipped);
  function take(fields: string[]): null {
    // With stray quotes allowed, an unclosed quote at the start of a value would swallow every row up to the next
    // quote.
    if (strayQuotes && fields.some((field) => field.startsWith('"') && field.includes('\n')))
      throw badQuotes(records.line(records.rows.length));
    records.add(fields);
    const rows = records.rows.length > LIMITS.cells ? records.rows.length : records.height;
    checkGrid(rows, Math.max(records.width, 1));
    return null;
  }
  try {
    parse(source, {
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
      return split(source, separator, skipped, true);
    throw badQuotes(records.line(records.rows.length));
  }
  return records;
}

function readRecords(bytes: Buffer, encoding: string | undefined): Records {
  const whole = decodeText(bytes, encoding).replace(/\r\n?/g, '\n');
  const text = CODE_FENCE.exec(whole)?.[1] ?? whole;
  const [declaration = '', declared] = SEPARATOR_LINE.exec(text) ?? [];
  const body = text.slice(declaration.length);
  const skipped = Number(text !== whole) + Number(declaration !== '');
  return split(body, declared ?? findSeparator(body), skipped);
}

function* blocksOf(records: Records, readers: CellReader[]): Generator<Block> {
  const height = Math.ceil(BLOCK_CELLS / Math.max(records.width, 1));
  function cellAt(text: string, column: number) {
    const { value, format } = readers[column]?.(text) ?? cellOf(text);
    return cellJson(value, format);
  }
  for (let row = 0; row < records.height; row += height) {
    const rows = records.rows.slice(row, Math.min(row + height, records.height));
    yield { sheet: 0, part: 0, row, rowData: rows.map((fields) => rowJson(fields.map(cellAt))) };
  }
}

/** Reads CSV as one sheet. Rows keep their places, so a title above the header stays there. */
export function readCsv(bytes: Buffer, name: string, encoding?: string): Imported {
  const title = name.slice(0, LIMITS.sheetNameCharacters);
  const records = readRecords(bytes, encoding);
  checkMemory(records.rows.reduce((cells, fields) => cells + fields.length, 0));
  records.rows.forEach((fields, row) =>
    fields.forEach((text, column) => checkText(text, title, row, column)),
  );
  const totals = checkRows(records);
  const { readers, warnings } = cellReaders(records);
  const size = { rows: records.height, columns: records.width };
  const outline = spreadsheetJson(name, name, [sheetJson(0, title, [], size)]);
  return { outline, blocks: () => blocksOf(records, readers), warnings: [...totals, ...warnings] };
}
