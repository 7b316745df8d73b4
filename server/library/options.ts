// Checks what scripts pass in. Scripts are untyped, so nothing is taken on trust.
import * as v from 'valibot';
import { Failure } from '../../shared/failure.ts';
import { STANDARD_NAMES, type MetadataNames } from '../../shared/format/metadata.ts';
import { describeIssue } from '../../shared/settings.ts';
import { quoted } from '../../shared/wording.ts';

export const Text = v.pipe(v.string(), v.nonEmpty('It must not be empty'));

/** A column's header. A script may give the header 2026 as a number. */
export const Name = v.pipe(v.union([Text, v.number()]), v.transform(String));

export const RowObjects = v.array(
  v.custom<ColumnSeal.Row>(
    (row) => typeof row === 'object' && row !== null && !Array.isArray(row),
    'It must be a row object',
  ),
);

/** Google's objects have no class that a script can test, so they are known by their methods. */
export const withMethods = <T>(what: string, ...methods: (keyof T & string)[]) =>
  v.custom<T>(
    (given) => methods.every((name) => typeof (given as T | undefined)?.[name] === 'function'),
    `It must be ${what}`,
  );

export const ScriptSheet = withMethods<GoogleAppsScript.Spreadsheet.Sheet>(
  'a sheet, such as fiddler.getSheet()',
  'getSheetId',
  'getParent',
);
export const ScriptRange = withMethods<GoogleAppsScript.Spreadsheet.Range>(
  'a range',
  'getSheet',
  'getNumRows',
);
export const AnyFiddler = withMethods<ColumnSeal.AnyFiddler>(
  'a table, or an object with getSheet and getHeaders',
  'getSheet',
  'getHeaders',
);

/** Checks an optional function that a script passed, and gives `otherwise` if it was left out. */
export function callback<T>(method: string, given: T | null | undefined, otherwise: T): T {
  if (given === undefined || given === null) return otherwise;
  if (typeof given === 'function') return given;
  throw new Failure('bad-settings', `${method} takes a function there, or nothing.`);
}

/** Throws `bad-settings`, naming the place in `root` that is wrong. */
export function checked<Schema extends v.GenericSchema>(
  root: string,
  schema: Schema,
  input: unknown,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, input);
  if (result.success) return result.output;
  throw new Failure('bad-settings', describeIssue(root, result.issues[0]));
}

const MetaDataSettings = v.nullish(
  v.object({
    keys: v.nullish(v.object({ public: v.nullish(Text), encrypted: v.nullish(Text) })),
    visibility: v.nullish(v.pipe(v.unknown(), v.transform(String), v.picklist(['DOCUMENT', 'PROJECT']))),
  }),
);

export function namesFrom(metaDataSettings: unknown): MetadataNames {
  const given = checked('metaDataSettings', MetaDataSettings, metaDataSettings);
  warnOfUnknown('metaDataSettings', metaDataSettings, ['keys', 'visibility']);
  warnOfUnknown('metaDataSettings.keys', (metaDataSettings as typeof given)?.keys, ['public', 'encrypted']);
  return {
    public: given?.keys?.public ?? STANDARD_NAMES.public,
    encrypted: given?.keys?.encrypted ?? STANDARD_NAMES.encrypted,
    visibility: given?.visibility ?? STANDARD_NAMES.visibility,
  };
}

export const defaultMetaDataSettings = (): ColumnSeal.MetaDataSettings => ({
  keys: { public: STANDARD_NAMES.public, encrypted: STANDARD_NAMES.encrypted },
  visibility: SpreadsheetApp.DeveloperMetadataVisibility.DOCUMENT,
});

/** An unknown option gets a warning and not an error, so that an existing script which passes one still runs. */
export function warnOfUnknown(call: string, options: unknown, known: string[]): void {
  for (const name of Object.keys(options ?? {}).filter((given) => !known.includes(given)))
    console.warn(`${call} has no option ${quoted(name)}. Its options are: ${known.join(', ') || 'none'}.`);
}

/** Checks a call's options, and warns of those that it does not have. */
export function optionsOf<Schema extends v.GenericSchema & { entries: object }>(
  call: string,
  schema: Schema,
  options: unknown,
): v.InferOutput<Schema> {
  const result = checked(`${call}(options)`, schema, options);
  warnOfUnknown(call, options, Object.keys(schema.entries));
  return result;
}

/** SpreadsheetApp delays a script's writes. We read through the Sheets service, which sees them only after a flush. */
export const flushScriptChanges = (): void => SpreadsheetApp.flush();
