import { isUtf8 } from 'node:buffer';
import * as v from 'valibot';
import { checkLimit } from '../../shared/limits.ts';
import type { SheetJson } from '../google/api/resources.ts';
import { decodeText, lineAt } from './encoding.ts';
import { findRowLists, type RowList } from './json-scan.ts';
import type { Block, Imported, RowJson, Spreadsheet } from './resource.ts';
import { chunksOf, sourceOf, type Source } from './source.ts';

/** The most that is read as one text. The rows of a UTF-8 file are read in blocks, and do not count. */
const MAX_TEXT_BYTES = 500_000_000;

const Index = v.optional(v.pipe(v.number(), v.integer(), v.minValue(0)));
const Text = v.optional(v.string());
const Flag = v.optional(v.boolean());
const list = <Item extends v.GenericSchema>(item: Item) => v.optional(v.array(item));
// Valibot accepts a list where an object is wanted, so without this check the row `[1, 2]` would pass as an empty row.
const object = <Entries extends v.ObjectEntries>(entries: Entries) =>
  v.pipe(
    v.custom<object>((input) => typeof input === 'object' && input !== null && !Array.isArray(input)),
    v.object(entries),
  );

const Value = v.optional(
  v.strictObject({
    stringValue: Text,
    numberValue: v.optional(v.pipe(v.number(), v.finite())),
    boolValue: Flag,
    formulaValue: Text,
    errorValue: v.optional(v.object({ type: Text, message: Text })),
  }),
);
const Format = v.optional(v.object({ numberFormat: v.optional(v.object({ type: Text, pattern: Text })) }));
const Row = object({
  values: list(
    v.object({
      userEnteredValue: Value,
      effectiveValue: Value,
      userEnteredFormat: Format,
      effectiveFormat: Format,
    }),
  ),
});

const Metadata = list(object({ metadataId: Index, metadataKey: v.string(), metadataValue: Text }));
const Lines = list(object({ hiddenByUser: Flag, developerMetadata: Metadata }));
const Sheet = object({
  properties: object({
    sheetId: Index,
    title: Text,
    hidden: Flag,
    gridProperties: v.optional(object({ rowCount: Index, columnCount: Index })),
  }),
  data: list(
    object({
      startRow: Index,
      startColumn: Index,
      // `outlineOf` has replaced the rows with one number, the index of their `RowList`.
      rowData: list(v.number()),
      rowMetadata: Lines,
      columnMetadata: Lines,
    }),
  ),
  merges: list(
    object({ startRowIndex: Index, endRowIndex: Index, startColumnIndex: Index, endColumnIndex: Index }),
  ),
  developerMetadata: Metadata,
});
const Resource = object({
  properties: v.optional(object({ title: Text, locale: Text, timeZone: Text })),
  sheets: list(Sheet),
  developerMetadata: Metadata,
});

const NOT_A_RESOURCE = "It is not Google's Spreadsheet resource";

function check<Schema extends v.GenericSchema>(
  schema: Schema,
  input: unknown,
  place = '',
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return result.output;
  // Valibot's own message quotes the value, which may be confidential.
  const [issue] = result.issues;
  const path = [place, v.getDotPath(issue)].filter(Boolean).join('.') || 'the whole';
  if (issue.expected === 'never') throw new Error(`${NOT_A_RESOURCE}: ${path} is not a known field.`);
  if (issue.input === undefined) throw new Error(`${NOT_A_RESOURCE}: ${path} is missing.`);
  const expected = issue.type === 'custom' ? 'Object' : (issue.expected ?? issue.type);
  throw new Error(`${NOT_A_RESOURCE}: ${path} should be ${expected}.`);
}

function parse(text: string, firstLine = 1): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(String(error))?.[1];
    const place = position ? ` on line ${firstLine - 1 + lineAt(text, Number(position))}` : '';
    throw new Error(`It is not valid JSON${place}. Correct it, or save it again.`, { cause: error });
  }
}

function inUtf8(source: Source, encoding: string | undefined): Source {
  // JSON has no zero bytes, unless it is UTF-16 or UTF-32.
  let isPlain = !source.read(0, 4).includes(0);
  for (const { chunk } of chunksOf(source)) isPlain &&= isUtf8(chunk);
  if (isPlain) return source;
  checkLimit('It is not UTF-8 and has', source.size, MAX_TEXT_BYTES, 'bytes', 'Save it as UTF-8.');
  return sourceOf(Buffer.from(decodeText(source.read(0, source.size), encoding)));
}

/** The file with each list of rows replaced by its number. Line breaks stay, so that an error names the right line. */
function outlineOf(source: Source, lists: RowList[]): string {
  const size = lists.reduce((rest, { start, end }) => rest - (end - start), source.size);
  checkLimit('Apart from its rows, it has', size, MAX_TEXT_BYTES, 'bytes', 'Split it into smaller files.');
  const textBefore = (index: number) =>
    source.read(lists[index - 1]?.end ?? 0, lists[index]?.start ?? source.size).toString();
  const parts = lists.map(({ lineBreaks }, index) => textBefore(index) + index + '\n'.repeat(lineBreaks));
  return (parts.join('') + textBefore(lists.length)).replace(/^\ufeff/, '');
}

/** A file may state a grid that is smaller than its rows, or none. A new sheet has 1,000 rows by 26 columns. */
function makeRoom({ properties = {} }: SheetJson, rows: number, columns: number): void {
  const { rowCount = 1000, columnCount = 26 } = properties.gridProperties ?? {};
  if (rows > rowCount) (properties.gridProperties ??= {}).rowCount = rows;
  if (columns > columnCount) (properties.gridProperties ??= {}).columnCount = columns;
}

function* blocksOf(source: Source, { stretches }: RowList, sheet: number, part: number): Generator<Block> {
  for (const { start, end, line, row } of stretches) {
    const rowData = parse(`[${source.read(start, end).toString()}]`, line) as RowJson[];
    rowData.forEach((json, at) => check(Row, json, `sheets.${sheet}.data.${part}.rowData.${row + at}`));
    yield { sheet, part, row, rowData };
  }
}

/** Reads a `Spreadsheet` resource. Fields that are not checked here are kept as they are. */
export function readJson(file: Source, encoding?: string): Imported {
  const source = inUtf8(file, encoding);
  const lists = findRowLists(source);
  const json = parse(outlineOf(source, lists));
  const checked = check(Resource, json);
  if (!checked.properties && !checked.sheets)
    throw new Error(`${NOT_A_RESOURCE}: it has neither properties nor sheets.`);
  const outline = json as Spreadsheet;
  const places = (outline.sheets ?? []).flatMap((sheetJson, sheet) =>
    (sheetJson.data ?? []).flatMap((data, part) => {
      const list = lists[checked.sheets?.[sheet]?.data?.[part]?.rowData?.[0] ?? -1];
      if (!list) return [];
      data.rowData = [];
      makeRoom(sheetJson, (data.startRow ?? 0) + list.rows, (data.startColumn ?? 0) + list.columns);
      return [{ list, sheet, part }];
    }),
  );
  function* blocks() {
    for (const { list, sheet, part } of places) yield* blocksOf(source, list, sheet, part);
  }
  return { outline, blocks, warnings: [] };
}
