import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../../shared/failure.ts';
import { ensureDist } from '../build/dist.ts';
import { Folder } from '../google/folder.ts';
import { Google } from '../google/google.ts';
import { fromCaller, statOf } from './paths.ts';

const USER = 'owner';
const HELP = `Usage: columnseal script FILE.js --drive DIR [--trace OUT.jsonl] [--encoding NAME]

Runs FILE.js as Apps Script would, with the add-on attached as the libraries ColumnSeal,
bmCrypter and bmPreFiddler.

  --drive DIR        Each .json, .csv or .xlsx file here is a spreadsheet whose id is its base name.
                     With its extension, the id means the unconverted file, as Drive keeps it.
                     Spreadsheets that are new or changed are saved here as ID.json.
  --trace OUT.jsonl  Write one line for each call of the Sheets or Drive advanced service.
  --encoding NAME    The encoding of the files that are not UTF-8, such as windows-1252.`;

const OPTIONS = {
  drive: { type: 'string' },
  trace: { type: 'string' },
  encoding: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

function openTrace(path: string): number {
  mkdirSync(dirname(path), { recursive: true });
  return openSync(path, 'w');
}

/** JavaScript's own errors, such as "foo is not defined", say nothing of where they arose. This adds the script's line. */
function withLine(filename: string, error: unknown): unknown {
  const { name = '', stack = '' } = Object(error) as Partial<Error>;
  const line = /^\d+/.exec(stack.split(`${filename}:`)[1] ?? '')?.[0];
  return line !== undefined && ['ReferenceError', 'SyntaxError', 'TypeError'].includes(name)
    ? new Error(`${filename}, line ${line}: ${messageOf(error)}`)
    : error;
}

export async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(HELP);
  const [name, ...others] = positionals;
  if (!name || others.length > 0 || !values.drive)
    throw new Error(`Give one script and a folder.\n\n${HELP}`);
  const [file, drive] = [fromCaller('script', name), fromCaller('script', values.drive)];
  if (!statOf(file)?.isFile()) throw new Error(`There is no script at ${file}.`);
  if (!statOf(drive)?.isDirectory()) throw new Error(`There is no folder at ${drive}.`);

  await ensureDist();
  const google = new Google({ history: false, trace: values.trace !== undefined });
  // A script's dates are in its project's zone, not the computer's.
  process.env.TZ = google.project.manifest.timeZone ?? 'Etc/GMT';
  const folder = new Folder(drive, google, USER);
  await folder.load(values.encoding);
  const trace = values.trace === undefined ? undefined : openTrace(fromCaller('script', values.trace));
  try {
    google.runScript(readFileSync(file, 'utf8'), {
      user: USER,
      filename: basename(file),
      print: (stream, line) => (stream === 'output' ? process.stdout : process.stderr).write(`${line}\n`),
    });
  } catch (error) {
    throw withLine(basename(file), error);
  } finally {
    folder.save();
    if (trace !== undefined) {
      for (const call of google.trace) writeFileSync(trace, `${JSON.stringify(call)}\n`);
      closeSync(trace);
    }
  }
}
