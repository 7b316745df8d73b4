// Opens the columns that a script has keys for, into tables.
import * as v from 'valibot';
import { at, failedWith, Failure, throwProblems } from '../../shared/failure.ts';
import { parseJson } from '../../shared/format/bytes.ts';
import type { MetadataNames } from '../../shared/format/metadata.ts';
import { requireWhole } from '../../shared/reveal/clone.ts';
import { isBmColumn, type EncryptedColumn } from '../../shared/reveal/column.ts';
import { Keyring, type Unlocked } from '../../shared/reveal/keyring.ts';
import { placeOf, quoted } from '../../shared/wording.ts';
import { readLayouts, type Layout } from '../clone/layout.ts';
import { sheetNamed, type Book } from '../google/book.ts';
import { readSettled } from '../jobs/paste-rest.ts';
import { Fiddler } from './fiddler.ts';
import { checked, flushScriptChanges, Name, Text, warnOfUnknown } from './options.ts';
import { readTable } from './read.ts';
import { isGone } from './tags.ts';

const ColumnKey = v.object({ id: Text, sheetName: Text, columnName: Name, privateKey: Name });
const Options = v.object({
  settings: v.optional(
    v.pipe(
      v.unknown(),
      v.transform((keys) => (typeof keys === 'string' ? parseJson(keys) : keys)),
      v.array(ColumnKey),
    ),
    [],
  ),
  removeEncrypted: v.nullish(v.boolean(), false),
  keepGoing: v.nullish(v.boolean(), false),
});

type ColumnKey = v.InferOutput<typeof ColumnKey>;
interface Clone {
  book: Book;
  layouts: Layout[];
}

interface Opened {
  book: Book;
  columns: Map<EncryptedColumn, Unlocked>;
}

const decryptedName = (name: string) => `${name}_decrypted`;

function unlockColumn(
  keyring: Keyring,
  { privateKey }: ColumnKey,
  column: EncryptedColumn,
  layout: Layout,
): Unlocked {
  if (column.problem) throw new Failure(column.problem.code, column.problem.message);
  try {
    const unlocked = keyring.unlockWith(privateKey, column);
    if (unlocked) return unlocked;
  } catch (error) {
    throw failedWith(error, 'mistyped-key')
      ? new Failure(error.code, `The key for ${column.what} is mistyped or cut short. Copy it again, whole.`)
      : error;
  }
  if (isBmColumn(column) && layout.head.rows.length < 2)
    throw new Failure('damaged', `${column.what} has no values.`);
  throw new Failure(
    'wrong-key',
    `The key given for ${column.what} does not open it. It is for another column, or from an earlier publish.`,
  );
}

const isNamedBy = ({ columnName }: ColumnKey, { name, publishedAs }: EncryptedColumn) =>
  columnName === publishedAs || columnName === name;

/**
 * Whether a key's column now stands in clear: under its `_decrypted` name, or under its own. A key that has the
 * name of a plain column, but opens one that no key in the list names, was given the wrong name.
 */
function isRevealed(layout: Layout, key: ColumnKey, all: ColumnKey[], keyring: Keyring): boolean {
  const encrypted = layout.encryptedColumns.filter((column) => !isGone(layout, column));
  if (encrypted.some((column) => isNamedBy(key, column))) return false;
  if (layout.names.includes(decryptedName(key.columnName))) return true;
  const unnamed = encrypted.filter((column) => !all.some((other) => isNamedBy(other, column)));
  return (
    layout.names.includes(key.columnName) &&
    !unnamed.some((column) => keyring.unlockWith(key.privateKey, column))
  );
}

/** Finds a key's column by its name now or when it was published. In a renamed sheet, the key itself finds it. */
function findColumn(
  { book, layouts }: Clone,
  key: ColumnKey,
  keyring: Keyring,
): { layout: Layout; column: EncryptedColumn } {
  const sheet = sheetNamed(book, key.sheetName);
  const all = layouts
    .filter((layout) => !sheet || layout.sheet === sheet)
    .flatMap((layout) => layout.encryptedColumns.map((column) => ({ layout, column })));
  const named = [
    ...all.filter(({ column }) => column.publishedAs === key.columnName),
    ...all.filter(({ column }) => column.name === key.columnName),
  ];
  const found = sheet ? named[0] : named.find(({ column }) => keyring.unlockWith(key.privateKey, column));
  if (found) return found;
  if (!sheet)
    throw new Failure(
      'sheet-missing',
      `${quoted(book.title)} has no sheet ${quoted(key.sheetName)}. Correct the key's sheetName.`,
    );
  throw new Failure(
    'column-missing',
    `${placeOf(book.title, sheet.title)} has no encrypted column ${quoted(key.columnName)}. It was removed, or the key's columnName is wrong.`,
  );
}

/** For each sheet that the keys name, in their order, the columns that they open. */
function unlockAll(keys: ColumnKey[], names: MetadataNames): Map<Layout, Opened> {
  const keyring = new Keyring([], { stretchPasswords: true });
  const clones = new Map<string, Clone>();
  const sheets = new Map<Layout, Opened>();
  for (const key of keys) {
    const book = clones.get(key.id)?.book ?? readSettled({ id: key.id });
    const clone = clones.get(key.id) ?? { book, layouts: readLayouts(book, names) };
    clones.set(key.id, clone);
    const named = clone.layouts.find(({ sheet }) => sheet === sheetNamed(book, key.sheetName));
    if (named) requireWhole(book, named);
    const { layout, column } =
      named && isRevealed(named, key, keys, keyring)
        ? { layout: named, column: undefined }
        : findColumn(clone, key, keyring);
    const opened = sheets.get(layout) ?? { book, columns: new Map<EncryptedColumn, Unlocked>() };
    sheets.set(layout, opened);
    if (column) opened.columns.set(column, unlockColumn(keyring, key, column, layout));
    else
      console.warn(
        `${quoted(key.columnName)} in ${placeOf(book.title, layout.sheet.title)} is already revealed, so its key was skipped.`,
      );
  }
  return sheets;
}

function tableOf(
  layout: Layout,
  { book, columns: unlocked }: Opened,
  names: MetadataNames,
  removeEncrypted: boolean,
): Fiddler {
  const opened = [...unlocked.keys()];
  const { columns, revealed, problems } = readTable(book, layout, opened, {
    unlock: (column) => unlocked.get(column),
  });
  const earlier = opened.map(({ name }) => decryptedName(name));
  const isEncrypted = (index: number) => layout.encryptedColumns.some((column) => column.index === index);
  const table = columns.flatMap((column, index) => {
    const position = opened.findIndex((candidate) => candidate.index === index);
    if (position < 0) return earlier.includes(column.name) && !isEncrypted(index) ? [] : [column];
    return [
      { name: decryptedName(column.name), cells: at(revealed, position) },
      ...(removeEncrypted ? [] : [column]),
    ];
  });
  return Fiddler.of({ book, layout, names, columns }, table, problems);
}

export function decrypt(options: unknown, names: MetadataNames): ReturnType<ColumnSeal.Decrypter['exec']> {
  if (Array.isArray(options))
    throw new Failure('bad-settings', 'exec takes the keys as an option: exec({ settings: keys }).');
  const { settings: keys, removeEncrypted, keepGoing } = checked('exec(options)', Options, options ?? {});
  warnOfUnknown('exec', options, Object.keys(Options.entries));
  flushScriptChanges();
  const fiddlers = [...unlockAll(keys, names)].map(([layout, opened]) =>
    tableOf(layout, opened, names, removeEncrypted),
  );
  const problems = fiddlers.flatMap((fiddler) => fiddler.problems);
  // A script may drop the anchor column on purpose, and the values are still whole.
  const serious = problems
    .filter(({ kind }) => kind !== 'anchor-lost')
    .map(({ message }) => ({ code: 'damaged' as const, message }));
  if (!keepGoing) throwProblems(serious, 'To get the other values, pass keepGoing: true.');
  for (const { message } of problems) console.warn(message);
  return Object.defineProperty(fiddlers, 'problems', { value: problems }) as Fiddler[] & {
    problems: ColumnSeal.Problem[];
  };
}
