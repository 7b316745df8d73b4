// Checks what scripts pass in. Scripts are untyped, so nothing is taken on trust.
import * as v from 'valibot';
import { Failure } from '../../shared/failure.ts';
import { describeIssue } from '../../shared/settings.ts';
import { STANDARD_NAMES, type MetadataNames } from '../clone/metadata.ts';

export const Text = v.pipe(v.string(), v.nonEmpty('It must not be empty'));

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

let lastNames = STANDARD_NAMES;

/** `getFiddler` takes no metadata settings, so its tables go by those that the script gave last. */
export const namesInUse = (): MetadataNames => lastNames;

export function namesFrom(metaDataSettings: unknown): MetadataNames {
  const given = checked('metaDataSettings', MetaDataSettings, metaDataSettings);
  lastNames = {
    public: given?.keys?.public ?? STANDARD_NAMES.public,
    encrypted: given?.keys?.encrypted ?? STANDARD_NAMES.encrypted,
    visibility: given?.visibility ?? STANDARD_NAMES.visibility,
  };
  return lastNames;
}

/** SpreadsheetApp holds a script's changes back, and the Sheets service would not see them. */
export const flushScriptChanges = (): void => SpreadsheetApp.flush();
