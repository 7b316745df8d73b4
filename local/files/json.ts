import * as v from 'valibot';
import { decodeText, lineAt } from './encoding.ts';
import type { Spreadsheet } from './resource.ts';

const Index = v.optional(v.pipe(v.number(), v.integer(), v.minValue(0)));
const Text = v.optional(v.string());
const Flag = v.optional(v.boolean());
const list = <Item extends v.GenericSchema>(item: Item) => v.optional(v.array(item));
// Valibot takes a list for an object, and so would take a row of bare values for an empty row.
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
  // Rows are checked one at a time below, as a checked copy of them all would double the memory.
  data: list(
    object({
      startRow: Index,
      startColumn: Index,
      rowData: list(v.unknown()),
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
  // Valibot's own message quotes the value, which may be a secret.
  const [issue] = result.issues;
  const path = [place, v.getDotPath(issue)].filter(Boolean).join('.') || 'the whole';
  if (issue.expected === 'never') throw new Error(`${NOT_A_RESOURCE}: ${path} is not a known field.`);
  if (issue.input === undefined) throw new Error(`${NOT_A_RESOURCE}: ${path} is missing.`);
  const expected = issue.type === 'custom' ? 'Object' : (issue.expected ?? issue.type);
  throw new Error(`${NOT_A_RESOURCE}: ${path} should be ${expected}.`);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(String(error))?.[1];
    const place = position ? ` on line ${lineAt(text, Number(position))}` : '';
    throw new Error(`It is not valid JSON${place}. Correct it, or save it again.`, { cause: error });
  }
}

/** Reads a `Spreadsheet` resource. Fields that are not checked here are kept as they are. */
export function readJson(bytes: Uint8Array, encoding?: string): Spreadsheet {
  const json = parse(decodeText(bytes, encoding));
  const { properties, sheets } = check(Resource, json);
  if (!properties && !sheets) throw new Error(`${NOT_A_RESOURCE}: it has neither properties nor sheets.`);
  sheets?.forEach(({ data }, sheet) =>
    data?.forEach(({ rowData }, part) =>
      rowData?.forEach((row, index) => check(Row, row, `sheets.${sheet}.data.${part}.rowData.${index}`)),
    ),
  );
  return json as Spreadsheet;
}
