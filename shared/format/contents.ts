// What a clone with no About sheet says of its published sheets, so that a reader can tell what was deleted or changed.
import * as v from 'valibot';
import { parseJson } from './bytes.ts';
import type { Metadata } from './metadata.ts';

/** On the spreadsheet, followed by a sheet's id. It outlives the sheet and its columns. */
export const CONTENTS_KEY = 'columnseal-contents-';
/** On a sheet's anchor column. */
export const SUMS_KEY = 'columnseal-sums';

const Contents = v.object({ name: v.string(), encrypted: v.array(v.string()) });
const Sums = v.object({
  headers: v.array(v.string()),
  plain: v.object({ anchor: v.number(), sums: v.array(v.array(v.number())) }),
});

export type Contents = v.InferOutput<typeof Contents>;

export const contentsIn = (metadata: Metadata[]): (Contents & { sheetId: number })[] =>
  metadata.flatMap(({ key, value }) => {
    const contents = key.startsWith(CONTENTS_KEY) && parseJson(value);
    return v.is(Contents, contents) ? { ...contents, sheetId: Number(key.slice(CONTENTS_KEY.length)) } : [];
  });

export function sumsIn(metadata: Metadata[] = []): v.InferOutput<typeof Sums> | undefined {
  const sums = parseJson(metadata.find(({ key }) => key === SUMS_KEY)?.value ?? '');
  return v.is(Sums, sums) ? sums : undefined;
}
