// Opens the columns that a script has keys for, into tables.
import * as v from 'valibot';
import { at, failedWith, Failure, throwProblems } from '../../shared/failure.ts';
import { parseJson } from '../../shared/format/bytes.ts';
import type { MetadataNames } from '../../shared/format/metadata.ts';
import { requireWhole } from '../../shared/reveal/clone.ts';
import { isBmColumn, tagOf, type EncryptedColumn } from '../../shared/reveal/column.ts';
import { isPartial, type Keyring } from '../../shared/reveal/keyring.ts';
import { placeOf, quoted } from '../../shared/wording.ts';
import { keyringOf } from '../clone/boxes.ts';
import { readLayouts, type Layout } from '../clone/layout.ts';
import { sheetNamed, type Book } from '../google/book.ts';
import { readSettled } from '../jobs/paste-rest.ts';
import { Fiddler } from './fiddler.ts';
import { flushScriptChanges, Name, optionsOf, Text } from './options.ts';
import { readTable } from './read.ts';
import { isGone } from './tags.ts';

const ColumnKey = v.object({ id: Text, sheetName: Text, columnName: Name, privateKey: Name });
const GroupKey = v.object({ id: Text, sheetName: Text, group: Name, privateKey: Name });
const isForGroup = (key: unknown): key is v.InferOutput<typeof GroupKey> =>
  typeof key === 'object' && key !== null && 'group' in key && !('columnName' in key);
const PersonKey = v.object({ id: Text, person: Name, privateKey: Name });
const isForPerson = (key: unknown): key is v.InferOutput<typeof PersonKey> =>
  typeof key === 'object' && key !== null && 'person' in key && !('columnName' in key);
const Options = v.object({
  settings: v.optional(
    v.pipe(
      v.unknown(),
      v.transform((keys) => (typeof keys === 'string' ? parseJson(keys) : keys)),
      v.array(v.lazy((key) => (isForPerson(key) ? PersonKey : isForGroup(key) ? GroupKey : ColumnKey))),
    ),
    [],
  ),
  removeEncrypted: v.nullish(v.boolean(), false),
  keepGoing: v.nullish(v.boolean(), false),
});

type ColumnKey = v.InferOutput<typeof ColumnKey>;
type GroupKey = v.InferOutput<typeof GroupKey>;
type PersonKey = v.InferOutput<typeof PersonKey>;

interface Clone {
  book: Book;
  layouts: Layout[];
}

interface Opened {
  book: Book;
  columns: Set<EncryptedColumn>;
}

const decryptedName = (name: string) => `${name}_decrypted`;

/** How a message names what a key was given for. It is logged, so it has no person's address. */
const whose = (key: ColumnKey | GroupKey | PersonKey, what: string) =>
  isForGroup(key)
    ? `the group ${quoted(key.group)} of ${what}`
    : isForPerson(key)
      ? `a person in ${what}`
      : what;

const wrongKey = (what: string, other: string) =>
  new Failure(
    'wrong-key',
    `The key given for ${what} does not open it. It is for another ${other}, or from an earlier publish.`,
  );

function tryKey(keyring: Keyring, key: ColumnKey | GroupKey | PersonKey, column: EncryptedColumn) {
  if (column.problem) throw new Failure(column.problem.code, column.problem.message);
  try {
    return keyring.unlockWith(key.privateKey, column);
  } catch (error) {
    throw failedWith(error, 'mistyped-key')
      ? new Failure(
          error.code,
          `The key for ${whose(key, column.what)} is mistyped or cut short. Copy it again, whole.`,
        )
      : error;
  }
}

function unlockColumn(keyring: Keyring, key: ColumnKey, column: EncryptedColumn, layout: Layout): void {
  const unlocked = tryKey(keyring, key, column);
  if (isPartial(unlocked))
    throw new Failure(
      'wrong-key',
      `The key given for ${column.what} opens one group's rows, or one person's. Give it with "group" or "person", not "columnName".`,
    );
  if (unlocked) return;
  if (isBmColumn(column) && layout.head.rows.length < 2)
    throw new Failure('damaged', `${column.what} has no values.`);
  throw wrongKey(column.what, 'column');
}

const isNamedBy = ({ columnName }: ColumnKey, { name, publishedAs }: EncryptedColumn) =>
  columnName === publishedAs || columnName === name;

/**
 * Whether a key's column is already revealed: the sheet has "Pay_decrypted", or a "Pay" that is not encrypted. But if
 * the key for a plain "Pay" opens another column, which no key in the list names, then the key has the wrong
 * `columnName` and we do not count it as revealed.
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

const sheetMissing = (book: Book, name: string) =>
  new Failure(
    'sheet-missing',
    `${quoted(book.title)} has no sheet ${quoted(name)}. Correct the key's sheetName.`,
  );

const keyedColumns = ({ encryptedColumns }: Layout) =>
  encryptedColumns.filter((column) => column.problem ?? tagOf(column)?.keyedBy !== undefined);

/** Finds a group's sheet by its name now or when it was published. */
function findKeyedSheet(
  { book, layouts }: Clone,
  { sheetName }: GroupKey,
  named: Layout | undefined,
): Layout {
  const layout = named ?? layouts.find(({ entry }) => entry?.publication.name === sheetName);
  if (!layout) throw sheetMissing(book, sheetName);
  if (keyedColumns(layout).length > 0) return layout;
  throw new Failure(
    'column-missing',
    `${placeOf(book.title, layout.sheet.title)} has no keys by row. Give the key with "columnName", not "group".`,
  );
}

/**
 * Finds a key's column by its name now or when it was published. If no sheet has the key's `sheetName`, it may have
 * been renamed, so we look in every sheet for a column of that name which the key opens.
 */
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
  if (!sheet) throw sheetMissing(book, key.sheetName);
  throw new Failure(
    'column-missing',
    `${placeOf(book.title, sheet.title)} has no encrypted column ${quoted(key.columnName)}. It was removed, or the key's columnName is wrong.`,
  );
}

/** For each sheet that the keys name, in their order, the columns that they open. */
function unlockAll(
  keys: (ColumnKey | GroupKey | PersonKey)[],
  names: MetadataNames,
  keyring: Keyring,
): Map<Layout, Opened> {
  const columnKeys = keys.filter((key) => 'columnName' in key);
  const groupKeys: [GroupKey, Layout, Opened][] = [];
  const personKeys: [PersonKey, Clone][] = [];
  const clones = new Map<string, Clone>();
  const sheets = new Map<Layout, Opened>();
  function openedIn(book: Book, layout: Layout): Opened {
    const opened = sheets.get(layout) ?? { book, columns: new Set<EncryptedColumn>() };
    sheets.set(layout, opened);
    return opened;
  }
  for (const key of keys) {
    const book = clones.get(key.id)?.book ?? readSettled({ id: key.id });
    const clone = clones.get(key.id) ?? { book, layouts: readLayouts(book, names) };
    clones.set(key.id, clone);
    if (isForPerson(key)) {
      personKeys.push([key, clone]);
      continue;
    }
    const named = clone.layouts.find(({ sheet }) => sheet === sheetNamed(book, key.sheetName));
    if (named) requireWhole(book, named);
    if (isForGroup(key)) {
      const layout = findKeyedSheet(clone, key, named);
      groupKeys.push([key, layout, openedIn(book, layout)]);
      continue;
    }
    const { layout, column } =
      named && isRevealed(named, key, columnKeys, keyring)
        ? { layout: named, column: undefined }
        : findColumn(clone, key, keyring);
    const opened = openedIn(book, layout);
    if (column) {
      unlockColumn(keyring, key, column, layout);
      opened.columns.add(column);
    } else
      console.warn(
        `${quoted(key.columnName)} in ${placeOf(book.title, layout.sheet.title)} is already revealed, so its key was skipped.`,
      );
  }
  // A script may pass every key that publishing returned, which can include thousands of groups' keys. We try those
  // last, and skip a column that its own key has already opened in full.
  function unlockRows(key: GroupKey | PersonKey, book: Book, layouts: Layout[]): void {
    const all = layouts.flatMap((layout) => keyedColumns(layout).map((column) => ({ layout, column })));
    const locked = all.filter(
      ({ layout, column }) => !sheets.get(layout)?.columns.has(column) || isPartial(keyring.unlock(column)),
    );
    const opened = locked.filter(({ column }) => tryKey(keyring, key, column));
    for (const { layout, column } of opened) openedIn(book, layout).columns.add(column);
    if (opened.length === 0 && locked.length === all.length)
      throw wrongKey(whose(key, all[0]?.column.what ?? quoted(book.title)), 'clone');
  }
  for (const [key, layout, { book }] of groupKeys) unlockRows(key, book, [layout]);
  for (const [key, { book, layouts }] of personKeys) {
    for (const layout of layouts) requireWhole(book, layout);
    unlockRows(key, book, layouts);
  }
  return sheets;
}

function tableOf(
  layout: Layout,
  { book, columns: unlocked }: Opened,
  names: MetadataNames,
  removeEncrypted: boolean,
  keyring: Keyring,
): Fiddler {
  const opened = [...unlocked].flatMap((column) => keyring.opened(column) ?? []);
  const { columns, tags, revealed, problems } = readTable(book, layout, opened, {
    unlock: ({ index }) =>
      keyring.unlock(
        at(
          [...unlocked].filter((column) => column.index === index),
          0,
        ),
      ),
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
  return Fiddler.of({ book, layout, names, columns, tags }, table, problems);
}

export function decrypt(options: unknown, names: MetadataNames): ReturnType<ColumnSeal.Decrypter['exec']> {
  if (Array.isArray(options))
    throw new Failure('bad-settings', 'exec takes the keys as an option: exec({ settings: keys }).');
  const { settings: keys, removeEncrypted, keepGoing } = optionsOf('exec', Options, options ?? {});
  flushScriptChanges();
  const keyring = keyringOf([], { stretchPasswords: true });
  const fiddlers = [...unlockAll(keys, names, keyring)].map(([layout, opened]) =>
    tableOf(layout, opened, names, removeEncrypted, keyring),
  );
  const problems = fiddlers.flatMap((fiddler) => fiddler.problems);
  // A missing anchor column is only a warning: a script may have removed it on purpose, and every value still opens.
  const serious = problems
    .filter(({ kind }) => kind !== 'anchor-lost' && kind !== 'plain-changed')
    .map(({ message }) => ({ code: 'damaged' as const, message }));
  if (!keepGoing) throwProblems(serious, 'To get the other values, pass keepGoing: true.');
  for (const { message } of problems) console.warn(message);
  return Object.defineProperty(fiddlers, 'problems', { value: problems }) as Fiddler[] & {
    problems: ColumnSeal.Problem[];
  };
}
