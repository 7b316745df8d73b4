// The fields of a saved `Spreadsheet` resource that are checked when it is read.
import * as v from 'valibot';

export const NOT_A_RESOURCE = "It is not Google's Spreadsheet resource";

const Index = v.optional(v.pipe(v.number(), v.integer(), v.minValue(0)));
const Text = v.optional(v.string());
const Flag = v.optional(v.boolean());
// Valibot accepts a list where an object is wanted, so without this check the row `[1, 2]` would pass as an empty row.
const isObject = (input: unknown) => typeof input === 'object' && input !== null && !Array.isArray(input);
const object = (entries: v.ObjectEntries) =>
  v.pipe(v.custom<Record<string, unknown>>(isObject), v.object(entries));
const list = (entries: v.ObjectEntries) => v.optional(v.array(object(entries)));
const maybe = (entries: v.ObjectEntries) => v.optional(v.object(entries));

const numberValue = v.optional(v.pipe(v.number(), v.finite()));
const errorValue = maybe({ type: Text, message: Text });
const Value = v.optional(
  v.strictObject({ stringValue: Text, numberValue, boolValue: Flag, formulaValue: Text, errorValue }),
);
const Format = maybe({ numberFormat: maybe({ type: Text, pattern: Text }) });
const Cell = {
  userEnteredValue: Value,
  effectiveValue: Value,
  userEnteredFormat: Format,
  effectiveFormat: Format,
};
export const Row = object({ values: v.optional(v.array(v.object(Cell))) });

const developerMetadata = list({ metadataId: Index, metadataKey: v.string(), metadataValue: Text });
const Lines = list({ hiddenByUser: Flag, developerMetadata });
const gridProperties = maybe({ rowCount: Index, columnCount: Index });
const sheets = list({
  properties: object({ sheetId: Index, title: Text, hidden: Flag, gridProperties }),
  data: list({
    startRow: Index,
    startColumn: Index,
    rowData: v.optional(v.array(v.unknown())),
    rowMetadata: Lines,
    columnMetadata: Lines,
  }),
  merges: list({ startRowIndex: Index, endRowIndex: Index, startColumnIndex: Index, endColumnIndex: Index }),
  developerMetadata,
});
export const Resource = object({
  properties: maybe({ title: Text, locale: Text, timeZone: Text }),
  sheets,
  developerMetadata,
});

/** Throws with the path of the field at fault. Valibot's own message quotes the value, which may be confidential. */
export function check(schema: v.GenericSchema, input: unknown, place = ''): void {
  const [issue] = v.safeParse(schema, input, { abortEarly: true }).issues ?? [];
  if (!issue) return;
  const path = [place, v.getDotPath(issue)].filter(Boolean).join('.') || 'the whole';
  if (issue.expected === 'never') throw new Error(`${NOT_A_RESOURCE}: ${path} is not a known field.`);
  if (issue.input === undefined) throw new Error(`${NOT_A_RESOURCE}: ${path} is missing.`);
  const expected = issue.type === 'custom' ? 'Object' : (issue.expected ?? issue.type);
  throw new Error(`${NOT_A_RESOURCE}: ${path} should be ${expected}.`);
}
