import { at, Failure, type Problem } from '../../shared/failure.ts';
import { encryptsName } from '../../shared/plan/columns.ts';
import { fold } from '../../shared/plan/names.ts';
import type { Output } from '../../shared/plan/outputs.ts';
import { parseSettings, Settings, SheetChoice } from '../../shared/settings.ts';
import { quoted } from '../../shared/wording.ts';
import { NOTHING_PUBLISHED } from '../publish/plan.ts';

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
}

const isObject = (value: unknown): value is Loose =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

const KNOWN = {
  settings: Object.keys(Settings.entries),
  clone: Object.keys(Settings.entries.clone.entries),
  master: Object.keys(Settings.entries.masters.item.entries),
  sheet: Object.keys(SheetChoice.entries),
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

/**
 * Settings whose names a script may already use for notes of its own, such as `version: '2021-03'`. Each test says
 * whether the value is such a note, which we then ignore.
 */
const NOTES: Record<string, (value: unknown) => boolean> = {
  version: (value) => value !== 1,
  basedOn: (value) => typeof value !== 'string',
  accepted: (value) => !Array.isArray(value),
  join: (value) => !isObject(value),
  pattern: (value) => typeof value !== 'string',
  links: (value) => !Array.isArray(value),
  checkboxes: (value) => typeof value !== 'boolean',
};

/**
 * Settings that limit what is published. Ignoring `skiphidden` as a script's own note would publish more than was
 * meant, so one of these in the wrong case is refused.
 */
const GUARDING = [
  'columns',
  'where',
  'headerRow',
  'headerRows',
  'sheetId',
  'skipHidden',
  'keysByRow',
  'lastFor',
].map(fold);

/** These are so unlike ordinary words that a name one letter away is a slip too, as in `keyByRow`. */
const UNMISTAKABLE = ['skipHidden', 'keysByRow', 'lastFor'].map(fold);

const withoutALetter = (name: string) =>
  [...name].map((_, index) => name.slice(0, index) + name.slice(index + 1));

function isNear(name: string, setting: string): boolean {
  if (!UNMISTAKABLE.includes(setting)) return name === setting;
  const forms = [setting, ...withoutALetter(setting)];
  return [name, ...withoutALetter(name)].some((form) => forms.includes(form));
}

/** Under any name but `where`, such as `wher` or `filter`, these would be ignored and every row published. */
const areConditions = (value: unknown) =>
  listOf(value).some((item) => isObject(item) && 'column' in item && 'test' in item);

/**
 * Picks out the settings, and drops a script's own notes. A property that looks like a misspelt "encrypt" or `GUARDING`
 * setting is kept, so that `parseSettings` refuses it.
 */
function known(source: Loose, names: string[]): Loose {
  const guarding = names.map(fold).filter((name) => GUARDING.includes(name));
  const lacksWhere = names.includes('where') && !source.where;
  const suspect = (name: string) =>
    resemblesEncrypt(fold(name), source[name]) ||
    guarding.some((setting) => isNear(fold(name), setting)) ||
    (lacksWhere && areConditions(source[name]));
  const kept = [
    ...names.filter((name) => !NOTES[name]?.(source[name])),
    ...Object.keys(source).filter((name) => suspect(name) && typeof source[name] !== 'function'),
  ];
  return Object.fromEntries(
    kept.flatMap((name) =>
      source[name] === undefined || source[name] === null ? [] : [[name, source[name]]],
    ),
  );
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

const notesIn = (source: unknown, names: string[], path: string, choices: SheetChoice[]): Note[] =>
  Object.keys(isObject(source) ? source : {})
    .filter((name) => !names.includes(name))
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

function plainSheet(sheet: unknown): unknown {
  if (!isObject(sheet)) return sheet;
  const data = known(sheet, KNOWN.sheet);
  return { ...data, copy: asNames(data.copy), encrypt: asNames(data.encrypt) };
}

const plainMaster = (master: unknown) =>
  isObject(master)
    ? {
        ...known(master, KNOWN.master),
        sheets: Array.isArray(master.sheets) ? master.sheets.map(plainSheet) : master.sheets,
      }
    : master;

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
  if (!isObject(given)) return { settings: parseSettings(given), keyMakers: new Map(), notes: [] };
  const settings = parseSettings({
    ...known(given, KNOWN.settings),
    clone: isObject(given.clone) ? known(given.clone, KNOWN.clone) : given.clone,
    masters: Array.isArray(given.masters) ? given.masters.map(plainMaster) : given.masters,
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
    generatePublicKey: methodOf(given.clone, 'generatePublicKey', 'settings.clone'),
  };
}
