import * as v from 'valibot';
import { at, failedWith, Failure, throwProblems } from '../../shared/failure.ts';
import { parseJson } from '../../shared/format/bytes.ts';
import { placeOf, quoted } from '../../shared/wording.ts';
import { isBmColumn, readLayouts, type Layout, type EncryptedColumn } from '../clone/layout.ts';
import type { MetadataNames } from '../clone/metadata.ts';
import { readBook, sheetNamed, type Book } from '../google/book.ts';
import { Keyring, type Unlocked } from '../reveal/keyring.ts';
import { Fiddler } from './fiddler.ts';
import { checked, flushScriptChanges, namesFrom, Text } from './options.ts';
import { readTable } from './read.ts';

const ColumnKey = v.object({
  id: Text,
  sheetName: Text,
  columnName: v.pipe(v.union([Text, v.number()]), v.transform(String)),
  privateKey: v.pipe(v.union([Text, v.number()]), v.transform(String)),
});
const Options = v.object({
  settings: v.pipe(
    v.unknown(),
    v.transform((keys) => (typeof keys === 'string' ? parseJson(keys) : keys)),
    v.array(ColumnKey),
  ),
  removeEncrypted: v.nullish(v.boolean(), false),
  keepGoing: v.nullish(v.boolean(), false),
});

type ColumnKey = v.InferOutput<typeof ColumnKey>;
interface Clone {
  book: Book;
  layouts: Layout[];
}

const decryptedName = (name: string) => `${name}_decrypted`;

function unlockColumn(
  keyring: Keyring,
  { privateKey }: ColumnKey,
  secret: EncryptedColumn,
  layout: Layout,
): Unlocked {
  if (secret.problem) throw new Failure(secret.problem.code, secret.problem.message);
  try {
    const unlocked = keyring.unlockWith(privateKey, secret);
    if (unlocked) return unlocked;
  } catch (error) {
    throw failedWith(error, 'mistyped-key')
      ? new Failure(error.code, `The key for ${secret.what} is mistyped or cut short. Copy it again, whole.`)
      : error;
  }
  if (isBmColumn(secret) && layout.head.rows.length < 2)
    throw new Failure('damaged', `${secret.what} has no values.`);
  throw new Failure(
    'wrong-key',
    `The key given for ${secret.what} does not open it. It is for another column, or from an earlier publish.`,
  );
}

/** Finds a key's column by its name now or when it was published. In a renamed sheet, the key itself finds it. */
function findSecret(
  { book, layouts }: Clone,
  key: ColumnKey,
  keyring: Keyring,
): { layout: Layout; secret: EncryptedColumn } {
  const sheet = sheetNamed(book, key.sheetName);
  const all = layouts
    .filter((layout) => !sheet || layout.sheet === sheet)
    .flatMap((layout) => layout.encryptedColumns.map((secret) => ({ layout, secret })));
  const named = [
    ...all.filter(({ secret }) => secret.publishedAs === key.columnName),
    ...all.filter(({ secret }) => secret.name === key.columnName),
  ];
  const found = sheet ? named[0] : named.find(({ secret }) => keyring.unlockWith(key.privateKey, secret));
  if (found) return found;
  if (!sheet)
    throw new Failure(
      'sheet-missing',
      `${quoted(book.title)} has no sheet ${quoted(key.sheetName)}. Correct the key's sheetName.`,
    );
  throw new Failure(
    'column-missing',
    `${placeOf(book.title, sheet.title)} has no encrypted column ${quoted(key.columnName)}. It was removed or already revealed, or the key's columnName is wrong.`,
  );
}

function decrypt(options: unknown, names: MetadataNames): ReturnType<ColumnSeal.Decrypter['exec']> {
  const { settings: keys, removeEncrypted, keepGoing } = checked('exec(options)', Options, options);
  flushScriptChanges();
  const keyring = new Keyring([], { stretchPasswords: true });
  const clones = new Map<string, Clone>();
  const wanted = new Map<Layout, { book: Book; opened: Map<EncryptedColumn, Unlocked> }>();
  for (const key of keys) {
    const book = clones.get(key.id)?.book ?? readBook({ id: key.id });
    const clone = clones.get(key.id) ?? { book, layouts: readLayouts(book, names) };
    clones.set(key.id, clone);
    const { layout, secret } = findSecret(clone, key, keyring);
    const opened = wanted.get(layout)?.opened ?? new Map<EncryptedColumn, Unlocked>();
    opened.set(secret, unlockColumn(keyring, key, secret, layout));
    wanted.set(layout, { book, opened });
  }
  const fiddlers = [...wanted].map(([layout, { book, opened }]) => {
    const encryptedColumns = [...opened.keys()];
    const { columns, revealed, problems } = readTable(book, layout, encryptedColumns, {
      unlock: (secret) => opened.get(secret),
    });
    const earlier = encryptedColumns.map(({ name }) => decryptedName(name));
    const table = columns.flatMap((column, index) => {
      const position = encryptedColumns.findIndex((secret) => secret.index === index);
      if (position < 0)
        return earlier.includes(column.name) &&
          !layout.encryptedColumns.some((secret) => secret.index === index)
          ? []
          : [column];
      return [
        { name: decryptedName(column.name), cells: at(revealed, position) },
        ...(removeEncrypted ? [] : [column]),
      ];
    });
    return new Fiddler(book, layout, names, table, problems);
  });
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

export function newDecrypter(options?: {
  metaDataSettings?: ColumnSeal.MetaDataSettings;
}): ColumnSeal.Decrypter {
  const names = namesFrom(options?.metaDataSettings);
  return {
    exec: (input) => decrypt(input, names),
    repairMetaData(input) {
      const { fiddler } = checked(
        'repairMetaData(options)',
        v.object({ fiddler: v.instance(Fiddler, 'It must be a table from exec or getFiddler') }),
        input,
      );
      fiddler.repairTags(names);
      return fiddler;
    },
  };
}
