import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { parseArgs } from 'node:util';
import type { CloneView } from '../../shared/contract.ts';
import { toCsv } from '../../shared/csv.ts';
import { failedWith } from '../../shared/failure.ts';
import { findKeys, MOST_KEY_FILE_BYTES } from '../../shared/keys/pasted.ts';
import { downloadLinkTo } from '../../shared/links.ts';
import { viewOf } from '../../shared/reveal/clone.ts';
import { deletedBeside } from '../../shared/reveal/deleted.ts';
import { describeFreshness } from '../../shared/reveal/freshness.ts';
import { revealSheet } from '../../shared/reveal/workbook.ts';
import { totalsSheet } from '../../shared/statement/totals-sheet.ts';
import { wantedTotals } from '../../shared/statement/totals.ts';
import { listedNames, quoted } from '../../shared/wording.ts';
import { checkFileSize } from '../../shared/workbook/file-limits.ts';
import { obstaclesIn, openCloneFile, openSheetsOf, unlockWith } from '../../shared/workbook/clone-file.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { toXlsx, valuesOf, type PlainTable } from '../../shared/workbook/table.ts';
import { decode } from '../files/encoding.ts';
import { fromCaller, statOf } from './paths.ts';

const HELP = `Usage: columnseal reveal FILE.xlsx --keys KEYFILE [--sheet NAME] [--out FILE] [--encoding NAME]

Reads a downloaded clone, and prints as CSV the first sheet that the keys open. Locked columns are left out.

  --keys KEYFILE   A text file with keys, a password, a note or a script's key list.
  --sheet NAME     The sheet to read.
  --out FILE       Write a .csv file, or an .xlsx file with the totals, and print nothing.
  --encoding NAME  The encoding of a key file that is not UTF-8, such as utf-16.

It exits with 1 when nothing could be read, and with 2 when it gave the good values and reported problems.`;

const OPTIONS = {
  keys: { type: 'string' },
  sheet: { type: 'string' },
  encoding: { type: 'string' },
  out: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

const EXIT_WITH_PROBLEMS = 2;

function workbookAt(name: string): string {
  const path = fromCaller('reveal', name);
  const stat = statOf(path);
  if (!stat?.isFile()) throw new Error(`There is no workbook at ${path}.`);
  checkFileSize(stat.size);
  return path;
}

/** A pipe will do as well as a file, so that keys need not be written to disk. */
function keyFileAt(name: string): string {
  const path = fromCaller('reveal', name);
  if (statOf(path)?.isDirectory() === false) return path;
  // The name is not repeated, as it may be a key or a password that was given in place of a file.
  throw new Error(
    'There is no file at the path after --keys. Put the keys into a text file, and give its path.',
  );
}

function outputAt(name: string, inputs: string[]): string {
  const path = fromCaller('reveal', name);
  if (!/\.(csv|xlsx)$/i.test(path)) throw new Error('--out takes a name that ends in .csv or .xlsx.');
  if (!statOf(dirname(path))?.isDirectory()) throw new Error(`There is no folder at ${dirname(path)}.`);
  const existing = statOf(path);
  if (existing?.isDirectory()) throw new Error(`${path} is a folder. Give --out another name.`);
  if (
    existing &&
    inputs.map(statOf).some((input) => input?.ino === existing.ino && input.dev === existing.dev)
  )
    throw new Error(`--out would overwrite ${path}, which is being read. Give it another name.`);
  return path;
}

/**
 * Excel's format shortens a long sheet name, so `wanted` may also be the full name that the sheet was published under.
 */
function chooseSheet(view: CloneView, wanted: string | undefined): CloneView['sheets'][number] {
  const open = openSheetsOf(view);
  const named = (fold: (name: string) => string) =>
    view.sheets.find(({ name }) => fold(name) === fold(wanted ?? '')) ??
    view.sheets.find(({ publishedAs }) => publishedAs && fold(publishedAs) === fold(wanted ?? ''));
  const sheet = wanted === undefined ? open[0] : (named(String) ?? named((name) => name.toLowerCase()));
  if (sheet && open.includes(sheet)) return sheet;
  const why = sheet
    ? [`The keys open nothing in ${quoted(sheet.name)}.`, ...obstaclesIn([sheet])].join(' ')
    : (view.deleted?.find((gone) => gone.sheet === wanted)?.message ??
      `There is no sheet ${quoted(wanted ?? '')} with encrypted columns.`);
  throw new Error(`${why} The keys open ${listedNames(open.map(({ name }) => name))}.`);
}

function give(table: PlainTable, out: string | undefined): void {
  // `toCsv` starts with a byte order mark. That helps a spreadsheet to open a file, but gets in the way of a program in
  // a pipe, so we cut it off when printing.
  if (out === undefined) process.stdout.write(toCsv(valuesOf(table)).slice(1));
  else writeFileSync(out, /\.xlsx$/i.test(out) ? toXlsx(table) : toCsv(valuesOf(table)), { mode: 0o600 });
}

export async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(HELP);
  const [name, ...others] = positionals;
  if (!name || others.length > 0 || !values.keys)
    throw new Error(`Give one workbook and a key file.\n\n${HELP}`);
  const file = workbookAt(name);
  const keyFile = keyFileAt(values.keys);
  const out = values.out === undefined ? undefined : outputAt(values.out, [file, keyFile]);

  const pasted = findKeys(decode(readFileSync(keyFile).subarray(0, MOST_KEY_FILE_BYTES), values.encoding));
  const workbook = openCloneFile(basename(file), await readWorkbook(readFileSync(file)));
  const { view, keys, warning } = await unlockWith(workbook, pasted).catch((error: unknown) => {
    for (const obstacle of obstaclesIn(viewOf(workbook, []).sheets)) console.error(obstacle);
    if (failedWith(error, 'wrong-key') && pasted.cloneId)
      error.message += `\n${downloadLinkTo(pasted.cloneId)}`;
    if (failedWith(error, 'no-key') && pasted.isGarbled)
      error.message += ' Or give its encoding, as in --encoding utf-16.';
    throw error;
  });
  const sheet = chooseSheet(view, values.sheet);
  const { columns, rows, problems } = revealSheet(workbook, sheet.sheetId, keys).next(Infinity);
  const { statement } = sheet;
  const totals = totalsSheet(
    rows,
    { columns, locale: view.locale, statement },
    wantedTotals(columns, rows, statement),
  );
  const headers = columns.map((column) => column.name);
  give({ name: sheet.name, headers, rows: rows.map(({ cells }) => cells), totals }, out);

  const overdue = sheet.freshness && describeFreshness(sheet.freshness, Date.now()).warning;
  const wrong = [
    ...obstaclesIn([sheet]),
    // Without --sheet, a deleted sheet may be the one that was meant.
    ...(values.sheet === undefined ? deletedBeside(view, [sheet]) : []),
    ...problems.map(({ message }) => message),
  ];
  for (const message of [overdue, warning, ...wrong]) if (message) console.error(message);
  if (wrong.length > 0 || pasted.mistyped > 0) process.exitCode = EXIT_WITH_PROBLEMS;
}
