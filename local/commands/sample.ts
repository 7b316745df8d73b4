import { createReadStream, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { tsImport } from 'tsx/esm/api';
import { customMasters } from '../../sample/custom.ts';
import { localeOf } from '../../sample/locales.ts';
import { LOCALES, MADE_UP, sampleMasters } from '../../sample/masters.ts';
import type { SampleMaster, SampleOptions } from '../../sample/masters.ts';
import { messageOf } from '../../shared/failure.ts';
import { counted } from '../../shared/wording.ts';
import { saveJson } from '../files/save.ts';
import { toSpreadsheet } from '../sample.ts';
import { fromCaller, statOf } from './paths.ts';

const HELP = `Usage: columnseal sample --out DIR [--seed S] [--rows N] [--locale L] [--definition FILE]

Writes made-up masters as DIR/ID.json, which "columnseal script --drive DIR" reads.

  --out DIR          The folder to write to. It is made if it is missing.
  --seed S           A number or a phrase. The same seed gives the same files. The default is 1.
  --rows N           The rows in each sheet, not counting the header. The default is 100.
  --locale L         The language of names: ${LOCALES.map(({ code }) => code).join(', ')}. The default is en.
  --definition FILE  Make your own tables, not staff, accounts and vacancies. See docs/sample-data.md.`;

const OPTIONS = {
  out: { type: 'string' },
  seed: { type: 'string', default: '1' },
  rows: { type: 'string', default: '100' },
  locale: { type: 'string' },
  definition: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

async function mastersDefinedIn(path: string, options: SampleOptions): Promise<SampleMaster[]> {
  if (!statOf(path)?.isFile()) throw new Error(`There is no definition file at ${path}.`);
  try {
    const loading = { parentURL: import.meta.url, tsconfig: false as const };
    const { default: exported } = await tsImport(pathToFileURL(path).href, loading);
    // Outside an ES module package, a .js or .ts file's exports arrive wrapped once more.
    const define = exported?.default ?? exported;
    if (typeof define !== 'function')
      throw new Error(
        'Its default export must be a function, as in: export default (fields) => ({ id, sheets }).',
      );
    return await customMasters(define, options);
  } catch (cause) {
    throw new Error(`${path} cannot be used. ${messageOf(cause)}`, {
      cause,
    });
  }
}

async function checkReplaceable(path: string): Promise<void> {
  const stat = statOf(path);
  if (!stat || (stat.isFile() && (await text(createReadStream(path, { end: 2000 }))).includes(MADE_UP)))
    return;
  throw new Error(
    `${path} exists and is not sample data. Nothing was written. Move it, or choose another --out.`,
  );
}

function write(path: string, master: SampleMaster): void {
  saveJson(path, toSpreadsheet(master));
  const sheets = master.sheets.map(({ name, rows }) => `${name}, ${counted(rows.length, 'row')}`);
  console.log(`${path}: ${master.title}: ${sheets.join('; ')}`);
}

export async function main(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: OPTIONS });
  if (values.help) return console.log(HELP);
  if (!values.out) throw new Error(`Give a folder with --out.\n\n${HELP}`);
  if (!/^\d+$/.test(values.rows)) throw new Error(`--rows takes a whole number, not "${values.rows}".`);
  const folder = fromCaller('sample', values.out);
  if (statOf(folder)?.isDirectory() === false)
    throw new Error(`--out takes a folder, and ${folder} is a file.`);

  const options = { seed: values.seed, rows: Number(values.rows), locale: localeOf(values.locale).code };
  const masters =
    values.definition === undefined
      ? sampleMasters(options)
      : await mastersDefinedIn(fromCaller('sample', values.definition), options);
  const pathOf = ({ id }: SampleMaster) => join(folder, `${id}.json`);
  for (const master of masters) await checkReplaceable(pathOf(master));
  mkdirSync(folder, { recursive: true });
  for (const master of masters) write(pathOf(master), master);
}
