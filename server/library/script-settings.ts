import { at, Failure, type Problem } from '../../shared/failure.ts';
import { encryptsName } from '../../shared/plan/columns.ts';
import { fold } from '../../shared/plan/names.ts';
import type { Output } from '../../shared/plan/outputs.ts';
import { parseSettings, Settings, SheetChoice } from '../../shared/settings.ts';
import { quoted } from '../../shared/wording.ts';
import { NOTHING_PUBLISHED } from '../publish/plan/plan.ts';

type Loose = Record<string, unknown>;

/** A property that we do not know as a setting, with the texts in its value and the sheets that it could apply to. */
interface Note {
  path: string;
  texts: string[];
  choices: SheetChoice[];
}

/** Settings as data, and the functions that a script gave with them. */
export interface ScriptSettings {
  settings: Settings;
  generatePublicKey?: () => unknown;
  keyMakers: Map<SheetChoice, (...place: (string | undefined)[]) => unknown>;
  notes: Note[];
  /** One for each ignored property that may have been meant as a setting. */
  warnings: string[];
}

const isObject = (value: unknown): value is Loose =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** The schemas of the settings at one level, by name. */
type Schemas = Record<string, { type: string; wrapped?: { type: string } }>;

const KNOWN = {
  settings: Settings.entries,
  clone: Settings.entries.clone.entries,
  master: Settings.entries.masters.item.entries,
  sheet: SheetChoice.entries,
};

/**
 * Whether a property looks like a misspelt "encrypt". That is a list with "crypt" in its name, or a name that starts
 * with e, i, c or n and has at most two letters missing or extra, such as "encypt" or "incrypt".
 */
function resemblesEncrypt(name: string, value: unknown): boolean {
  const shared = [...'encrypt'].filter((letter) => name.includes(letter)).length;
  return (
    (Array.isArray(value) && name.includes('crypt')) ||
    (/^[eicn]\w{5}/.test(name) && 7 - shared + (name.length - shared) <= 2)
  );
}

/** A script written for bmCrypter cannot be using these names for anything else. */
const BMCRYPTER_SETTINGS = [
  'clone',
  'createIfMissing',
  'masters',
  'id',
  'sheets',
  'name',
  'renameAs',
  'copy',
  'encrypt',
];

/** Whether a value is text, a list and so on, as its setting needs. `parseSettings` checks the rest. */
function hasBasicType(schema: Schemas[string], value: unknown): boolean {
  const { type } = schema.wrapped ?? schema;
  // The only literal is `version: 1`, and any other version is the script's own.
  if (type === 'literal') return value === 1;
  // A script may have its own list of names under `readers`.
  if (schema === KNOWN.sheet.readers) return Array.isArray(value) && value.every(isObject);
  if (type === 'array') return Array.isArray(value);
  return type === 'strict_object' || type === 'custom' ? isObject(value) : typeof value === type;
}

/**
 * Settings that limit what is published. Ignoring `skiphidden` as a script's own note would publish more than was
 * meant, so one of these in the wrong case, or with the wrong type of value, is refused.
 */
const GUARDING = [
  'columns',
  'where',
  'headerRow',
  'headerRows',
  'sheetId',
  'skipHidden',
  'skipTotals',
  'keysByRow',
  'lastFor',
].map(fold);

/** These are so unlike ordinary words that a name one letter away is a slip too, as in `keyByRow`. */
const UNMISTAKABLE = ['skipHidden', 'skipTotals', 'keysByRow', 'lastFor'].map(fold);

const withoutALetter = (name: string) =>
  [...name].map((_, index) => name.slice(0, index) + name.slice(index + 1));

function isOneLetterOff(name: string, setting: string): boolean {
  const forms = [setting, ...withoutALetter(setting)];
  return [name, ...withoutALetter(name)].some((form) => forms.includes(form));
}

/** The unmistakable settings are all about rows, so a name such as `skipHiddenRows` means one of them too. */
const resemblesGuard = (name: string, setting: string) =>
  UNMISTAKABLE.includes(setting)
    ? [name, name.replace(/rows?$/, '')].some((form) => isOneLetterOff(form, setting))
    : name === setting;

const resemblesWhere = (name: string) => isOneLetterOff(name, 'where') || /^(filter|condition)s?$/.test(name);

const hasConditions = (value: unknown) =>
  [value].flat().some((item) => isObject(item) && 'column' in item && 'test' in item);

/**
 * Picks out the settings, and drops a script's own notes. If dropping a property could publish more than was meant, it
 * is kept, so that `parseSettings` refuses it.
 */
function known(source: Loose, schemas: Schemas, path: string, warnings: string[]): Loose {
  const names = Object.keys(schemas);
  const guarding = names.map(fold).filter((name) => GUARDING.includes(name));
  const lacksWhere = names.includes('where') && listOf(source.where).length === 0;
  const kept: Loose = {};
  const ignore = (name: string, reason: string) => warnings.push(`${path}.${name} was ignored. ${reason}`);

  for (const [name, schema] of Object.entries(schemas)) {
    const value = source[name];
    if (value === undefined || value === null) continue;
    // Without `rowKeys`, the keys of `keysByRow` would open every encrypted column.
    const isGuard = guarding.includes(fold(name)) || (name === 'rowKeys' && 'keysByRow' in kept);
    if (isGuard || BMCRYPTER_SETTINGS.includes(name) || hasBasicType(schema, value)) kept[name] = value;
    else ignore(name, 'That setting takes another type of value.');
  }

  for (const name of Object.keys(source).filter((given) => !names.includes(given))) {
    const [value, folded] = [source[name], fold(name)];
    if (value === undefined || value === null || typeof value === 'function') continue;
    const meant = names.find((setting) => fold(setting) === folded);
    if (
      resemblesEncrypt(folded, value) ||
      guarding.some((setting) => resemblesGuard(folded, setting)) ||
      (lacksWhere && resemblesWhere(folded) && hasConditions(value))
    )
      kept[name] = value;
    else if (hasConditions(value)) ignore(name, 'Conditions go in a sheet\'s "where".');
    else if (meant) ignore(name, `The setting is spelt ${quoted(meant)}.`);
  }
  return kept;
}

/** The texts in a value, a few levels deep. */
function textsIn(value: unknown, depth = 3): string[] {
  if (typeof value === 'string') return [value, ...value.split(',')];
  if (depth === 0 || typeof value !== 'object' || value === null) return [];
  return [
    ...(Array.isArray(value) ? [] : Object.keys(value)),
    ...Object.values(value).flatMap((item) => textsIn(item, depth - 1)),
  ];
}

const notesIn = (source: unknown, schemas: Schemas, path: string, choices: SheetChoice[]): Note[] =>
  Object.keys(isObject(source) ? source : {})
    .filter((name) => !Object.keys(schemas).includes(name))
    .map((name) => ({ path: `${path}.${name}`, texts: textsIn((source as Loose)[name]), choices }));

/**
 * Finds unknown properties that may be meant to encrypt a column, such as `secret: ['Salary']`. One is a problem if it
 * names a copied column, and nothing is encrypted in the sheets that it could apply to.
 */
export function strayProperties({ notes }: ScriptSettings, outputs: Output[]): Problem[] {
  const picks = outputs.flatMap(({ columns, sources }) =>
    columns.flatMap(({ name, encrypted, picks }) =>
      picks.flatMap((pick, position) =>
        pick ? [{ name, encrypted, label: pick.label, sheet: at(sources, position).sheet }] : [],
      ),
    ),
  );
  return notes.flatMap(({ path, texts, choices }): Problem[] => {
    const own = picks.filter(({ sheet }) => choices.includes(sheet.given));
    const named = own.find(({ name, label }) =>
      texts.some((text) => /[^*\s]/.test(text) && encryptsName(text, label, name)),
    );
    if (!named || own.some(({ encrypted }) => encrypted)) return [];
    const message = `${path} is not a known setting, and names ${quoted(named.label)} in ${named.sheet.place}, which everyone would be able to read. To encrypt that column, list it under "encrypt". Otherwise remove the property.`;
    return [{ code: 'bad-settings', message }];
  });
}

const asNames = (value: unknown) =>
  typeof value === 'string'
    ? [value]
    : Array.isArray(value)
      ? value.map((name) => (typeof name === 'number' ? String(name) : name))
      : value;

function plainSheet(sheet: unknown, path: string, warnings: string[]): unknown {
  if (!isObject(sheet)) return sheet;
  const data = known(sheet, KNOWN.sheet, path, warnings);
  return { ...data, copy: asNames(data.copy), encrypt: asNames(data.encrypt) };
}

function plainMaster(master: unknown, path: string, warnings: string[]): unknown {
  if (!isObject(master)) return master;
  return {
    ...known(master, KNOWN.master, path, warnings),
    sheets: Array.isArray(master.sheets)
      ? master.sheets.map((sheet, index) => plainSheet(sheet, `${path}.sheets[${index}]`, warnings))
      : master.sheets,
  };
}

/** Checks the key that a script's function returned. With `mayPass` it may return nothing, and we then make a key. */
export function keyFrom(value: unknown, maker: string, mayPass = false): string | undefined {
  if (typeof value === 'number' || (typeof value === 'string' && value.trim() !== '')) return String(value);
  if (mayPass && (value ?? undefined) === undefined) return undefined;
  throw new Failure('bad-settings', `${maker} must return text that is not empty. ${NOTHING_PUBLISHED}`);
}

/** The function stays bound to its object, so that it can read `this.name`. */
function methodOf(
  owner: unknown,
  name: string,
  path: string,
): ((...input: (string | undefined)[]) => unknown) | undefined {
  const method = isObject(owner) ? owner[name] : undefined;
  if (method === undefined || method === null) return undefined;
  if (typeof method !== 'function') throw new Failure('bad-settings', `${path}.${name} must be a function.`);
  return (...input) => method.apply(owner, input) as unknown;
}

/** Reads a script's settings once, getters included. Throws `bad-settings`. */
export function readScriptSettings(given: unknown): ScriptSettings {
  const warnings: string[] = [];
  if (!isObject(given)) return { settings: parseSettings(given), keyMakers: new Map(), notes: [], warnings };
  const settings = parseSettings({
    ...known(given, KNOWN.settings, 'settings', warnings),
    clone: isObject(given.clone) ? known(given.clone, KNOWN.clone, 'settings.clone', warnings) : given.clone,
    masters: Array.isArray(given.masters)
      ? given.masters.map((master, index) => plainMaster(master, `settings.masters[${index}]`, warnings))
      : given.masters,
  });
  const keyMakers: ScriptSettings['keyMakers'] = new Map();
  const all = settings.masters.flatMap(({ sheets }) => sheets);
  const notes = [
    ...notesIn(given, KNOWN.settings, 'settings', all),
    ...notesIn(given.clone, KNOWN.clone, 'settings.clone', all),
  ];
  settings.masters.forEach(({ sheets }, master) => {
    const owner = listOf(given.masters)[master];
    notes.push(...notesIn(owner, KNOWN.master, `settings.masters[${master}]`, sheets));
    sheets.forEach((choice, sheet) => {
      const own = listOf(isObject(owner) && owner.sheets)[sheet];
      const path = `settings.masters[${master}].sheets[${sheet}]`;
      notes.push(...notesIn(own, KNOWN.sheet, path, [choice]));
      const maker = methodOf(own, 'generatePrivateKey', path);
      if (maker) keyMakers.set(choice, maker);
    });
  });
  return {
    settings,
    keyMakers,
    notes,
    warnings,
    generatePublicKey: methodOf(given.clone, 'generatePublicKey', 'settings.clone'),
  };
}
