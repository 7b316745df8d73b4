// Which Apps Script project to push to, in the form of clasp's project file.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as v from 'valibot';
import { parseJson } from '../../shared/format/bytes.ts';
import { IS_CHECKOUT, ROOT } from '../build/dist.ts';

const Reader = v.object({ url: v.optional(v.string()), apiKey: v.optional(v.string()) });
const Script = v.object({
  scriptId: v.pipe(v.string(), v.nonEmpty()),
  parentId: v.optional(v.string()),
  reader: v.optional(Reader),
});

/** The hosted reader page. Its API key is no secret: the page shows it to every visitor. */
export type Reader = v.InferOutput<typeof Reader>;

/** `parentId` is the spreadsheet that the script is bound to. */
export type Script = v.InferOutput<typeof Script>;

/**
 * The file that names the project between runs. In a checkout it is in the root, and Git ignores it. An installed
 * package uses the current folder, because an update would replace the package's own.
 */
export const savedScriptPath = (listing = false): string =>
  resolve(IS_CHECKOUT ? ROOT : '.', listing ? '.clasp.listing.json' : '.clasp.local.json');

export function readScript(path: string): Script | undefined {
  const script = v.safeParse(Script, existsSync(path) ? parseJson(readFileSync(path, 'utf8')) : undefined);
  return script.success ? script.output : undefined;
}

export function writeScript(path: string, script: Script): void {
  const template = JSON.parse(readFileSync(join(ROOT, '.clasp.json'), 'utf8')) as object;
  writeFileSync(path, `${JSON.stringify({ ...template, ...script }, null, 2)}\n`);
}
