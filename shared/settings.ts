import * as v from 'valibot';
import { Failure } from './failure.ts';
import { parseJson } from './format/bytes.ts';
import { checkedAddress } from './format/keys.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { Statement } from './statement/choices.ts';

export const ACTIONS = ['skip', 'copy', 'encrypt'] as const;
export const TESTS = [
  'is',
  'isNot',
  'contains',
  'greater',
  'less',
  'blank',
  'notBlank',
  'oneOf',
  'noneOf',
] as const;

export const MOST_HEADER_ROWS = 5;

const Name = v.pipe(v.string(), v.nonEmpty('It must not be empty'));
const Names = v.array(Name);
const OneOrMore = v.union([Name, v.pipe(Names, v.nonEmpty('It must not be empty'))]);
export const Index = v.pipe(v.number(), v.integer(), v.minValue(0));

// v.record would drop a column named "__proto__".
const Renames = v.custom<Record<string, string>>(
  (input) =>
    typeof input === 'object' &&
    input !== null &&
    !Array.isArray(input) &&
    Object.values(input).every((name) => typeof name === 'string' && name.trim() !== ''),
  'It must map column names to new names',
);

/** A column that the owner has seen and decided on. */
const ColumnChoice = v.strictObject({
  name: Name,
  /** Present where `name` is not the header itself: the header is blank or repeated. */
  header: v.optional(v.string()),
  action: v.picklist(ACTIONS),
  /** The marker on the master's column: a random id that follows the column when it moves. */
  tag: v.optional(Name),
  keys: v.optional(Names),
  /** It has no header, and is skipped by default rather than by the owner's choice. */
  undecided: v.optional(v.literal(true)),
});

const Condition = v.strictObject({
  column: Name,
  test: v.picklist(TESTS),
  value: v.optional(v.union([v.string(), v.number(), v.boolean()])),
  /** For `oneOf` and `noneOf`. */
  values: v.optional(v.array(v.union([v.string(), v.number(), v.boolean()]))),
  /** How the review read a value such as 2/9/2026 or 1.500. */
  dateOrder: v.optional(v.picklist(['dm', 'md'])),
  decimalMark: v.optional(v.picklist(['.', ','])),
});

/** Who may read some of a sheet's encrypted columns: `people` in every row, or those whom `column` names in theirs. */
const ReaderRule = v.strictObject({
  name: v.optional(Name),
  people: v.optional(Names),
  column: v.optional(Name),
  /** The column in which a reader is looked up to find their own manager, who then reads the same rows. */
  above: v.optional(Name),
  /** Names and patterns. */
  opens: Names,
});

// Strict, because a misspelt "encrypt" that was ignored would publish a secret.
export const SheetChoice = v.strictObject({
  name: Name,
  sheetId: v.optional(Index),
  renameAs: v.nullish(v.string()),
  headerRow: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1))),
  /** How many rows the header has, or 0 for none. If absent, it is one when `columns` is given, and is guessed otherwise. */
  headerRows: v.optional(v.pipe(Index, v.maxValue(MOST_HEADER_ROWS))),
  copy: v.nullish(Names),
  encrypt: v.nullish(Names),
  /** When present, it replaces `copy`: no column outside this list is ever published in clear. */
  columns: v.optional(v.array(ColumnChoice)),
  rename: v.optional(Renames),
  order: v.optional(Names),
  where: v.optional(v.array(Condition)),
  stack: v.optional(v.boolean()),
  /** The pattern of tab names that put this tab in its stack. A refresh also takes in new tabs that fit it. */
  pattern: v.optional(Name),
  originColumn: v.optional(Name),
  /** Whose name that column holds. If absent, it holds both. */
  originHolds: v.optional(v.picklist(['file', 'tab'])),
  /** Adds this sheet's columns to each row of the sheet `to` whose columns `matches` equal this sheet's columns `on`. */
  join: v.optional(v.strictObject({ to: Name, on: OneOrMore, matches: OneOrMore })),
  /** Keeps only the last row for each value of this column. */
  lastFor: v.optional(Name),
  anchor: v.optional(Name),
  /** The columns whose link addresses are published in a column beside them, for the same readers. */
  links: v.optional(Names),
  /** An unticked checkbox counts as empty, and checkboxes stay checkboxes. A review turns it on. */
  checkboxes: v.optional(v.boolean()),
  /** Leaves out the rows that are hidden or filtered out. If absent they are published, but a review that finds any asks. */
  skipHidden: v.optional(v.boolean()),
  /** Leaves out the rows that total others. A review turns it on. */
  skipTotals: v.optional(v.boolean()),
  /** Each value of this column gets a key, which opens the encrypted columns in its rows alone. */
  keysByRow: v.optional(Name),
  /** The columns that those keys open, where that is not all. Sheets with the same `set` share each group's key. */
  rowKeys: v.optional(v.strictObject({ set: Name, opens: Names })),
  readers: v.optional(v.array(ReaderRule)),
  /** The rows that have one of these values in this column are for all whom the sheet's rules name. */
  everyReader: v.optional(v.strictObject({ column: Name, values: Names })),
});

const Key = v.strictObject({
  name: Name,
  kind: v.picklist(['generated', 'password', 'address']),
  /** Absent until the key is first published. */
  address: v.optional(Name),
  /** The public key that a password was salted with. */
  salt: v.optional(Name),
});

export const Settings = v.strictObject({
  version: v.optional(v.literal(1)),
  clone: v.strictObject({
    /** Absent for a spreadsheet that is still to be made. */
    id: v.optional(Name),
    title: v.optional(v.string()),
    folder: v.optional(v.strictObject({ id: Name, name: v.string() })),
    createIfMissing: v.optional(v.boolean()),
    /** Adds the About sheet, with which a download of the clone can be opened. */
    portable: v.optional(v.boolean()),
    /** How a portable clone's rows are laid out for their readers. */
    statement: v.optional(Statement),
    /** The hosted reader page that people's links lead to, where it is not the installation's. */
    readerUrl: v.optional(v.pipe(v.string(), v.regex(/^https:\/\/\S+$/i, 'It must start with https://'))),
  }),
  masters: v.array(
    v.strictObject({
      id: Name,
      title: v.optional(v.string()),
      sheets: v.array(SheetChoice),
      /** The ids of the sheets that it had at the review. Any other is new. */
      knownSheets: v.optional(v.array(Index)),
    }),
  ),
  keys: v.optional(v.array(Key)),
  /** The ids of doubts that the owner has ticked as harmless, and that would otherwise stop every run. */
  accepted: v.optional(Names),
  /**
   * The `keysDigest` of the publish that these settings were edited from, which shows when they are out of date. Empty
   * for a new setup.
   */
  basedOn: v.optional(v.string()),
});

export type Settings = v.InferOutput<typeof Settings>;
export type MasterChoice = Settings['masters'][number];
export type SheetChoice = v.InferOutput<typeof SheetChoice>;
export type ColumnChoice = v.InferOutput<typeof ColumnChoice>;
export type ReaderRule = v.InferOutput<typeof ReaderRule>;
export type Condition = v.InferOutput<typeof Condition>;
export type Key = v.InferOutput<typeof Key>;
export type KeyKind = Key['kind'];
export type Action = ColumnChoice['action'];

/** The name of a new clone when the settings give none. */
export const DEFAULT_TITLE = 'ColumnSeal clone';

export const emptySettings = (): Settings => ({
  version: 1,
  clone: { portable: true },
  masters: [],
  keys: [],
  basedOn: '',
});

export const outputNameOf = (choice: SheetChoice): string =>
  choice.join?.to ?? (choice.renameAs?.trim() || choice.name);

export const linkNameOf = (column: string): string => `${column} (link)`;

export const renameOf = ({ rename = {} }: SheetChoice, column: string): string | undefined =>
  Object.entries(rename).find(([name]) => name === column)?.[1];

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  boolean: 'true or false',
  Array: 'a list',
  Object: 'an object',
};

/** Turns "(string | number)" into "text or a number". */
const inPlainWords = (expected: string) =>
  expected
    .replace(/^\((.*)\)$/, '$1')
    .split(' | ')
    .map((type) => TYPE_NAMES[type] ?? type)
    .join(' or ');

/** Says where input is wrong and what belongs there. It never quotes the input, which may be a key. */
export function describeIssue(root: string, issue: v.BaseIssue<unknown>): string {
  const steps = (issue.path ?? []).map(({ key }) =>
    typeof key === 'number' ? `[${key}]` : `.${String(key)}`,
  );
  const path = root + steps.join('');
  if (issue.expected === 'never') return `${path} is not a known setting. Check its spelling.`;
  if (issue.input === undefined) return `${path} is missing.`;
  if (issue.message.startsWith('It must')) return `${path}${issue.message.slice(2)}.`;
  return `${path} must be ${inPlainWords(issue.expected ?? `a valid ${issue.type}`)}.`;
}

export const checkSettingsSize = (json: string): void =>
  checkLimit(
    'The settings have',
    json.length,
    LIMITS.settingsCharacters,
    'characters',
    'Split them over several clones.',
  );

/** Checks settings given as JSON text or as data. Throws `bad-settings`, `newer-version` or `limit`. */
export function parseSettings(input: unknown): Settings {
  if (typeof input === 'string') checkSettingsSize(input);
  const data = typeof input === 'string' ? parseJson(input.replace(/^\ufeff/, '')) : input;
  if (typeof data !== 'object' || data === null || Array.isArray(data)) {
    throw new Failure(
      'bad-settings',
      'These are not ColumnSeal settings. Use a file that the sidebar exported, or an object with "clone" and "masters".',
    );
  }
  if ('version' in data && typeof data.version === 'number' && data.version > 1) {
    throw new Failure(
      'newer-version',
      'These settings come from a newer version of ColumnSeal. Update the add-on to use them.',
    );
  }
  const result = v.safeParse(Settings, data);
  if (!result.success) {
    throw new Failure(
      'bad-settings',
      result.issues
        .slice(0, 10)
        .map((issue) => describeIssue('settings', issue))
        .join('\n'),
    );
  }
  checkSettingsSize(JSON.stringify(result.output));
  result.output.keys?.forEach((key, index) => {
    if (key.address !== undefined)
      key.address = checkedAddress(key.address, `settings.keys[${index}].address`);
  });
  return result.output;
}
