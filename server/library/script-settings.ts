import { Failure } from '../../shared/failure.ts';
import { fold } from '../../shared/plan/names.ts';
import { parseSettings, Settings, SheetChoice } from '../../shared/settings.ts';

type Loose = Record<string, unknown>;

/** Settings as data, and the functions that a script gave with them. */
export interface ScriptSettings {
  settings: Settings;
  generatePublicKey?: () => unknown;
  keyMakers: Map<SheetChoice, (...place: string[]) => unknown>;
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

/** A list with "crypt" in its name, or anything whose name has the letters of "encrypt", give or take two. */
function resemblesEncrypt(name: string, value: unknown): boolean {
  const shared = [...'encrypt'].filter((letter) => name.includes(letter)).length;
  return (
    (Array.isArray(value) && name.includes('crypt')) ||
    (/^[eicn]\w{5}/.test(name) && 7 - shared + (name.length - shared) <= 2)
  );
}

/** Scripts keep notes of their own in their settings, and those are ignored. A misspelt "encrypt" is kept, to be refused. */
function known(source: Loose, names: string[]): Loose {
  const suspect = (name: string) =>
    resemblesEncrypt(fold(name), source[name]) || names.some((other) => fold(other) === fold(name));
  const kept = [
    ...names,
    ...Object.keys(source).filter((name) => suspect(name) && typeof source[name] !== 'function'),
  ];
  return Object.fromEntries(
    kept.flatMap((name) =>
      source[name] === undefined || source[name] === null ? [] : [[name, source[name]]],
    ),
  );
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

/** The function stays bound to its object, so that it can read `this.name`. */
function methodOf(owner: unknown, name: string, path: string): ((...input: string[]) => unknown) | undefined {
  const method = isObject(owner) ? owner[name] : undefined;
  if (method === undefined || method === null) return undefined;
  if (typeof method !== 'function') throw new Failure('bad-settings', `${path}.${name} must be a function.`);
  return (...input) => method.apply(owner, input) as unknown;
}

/** Reads a script's settings once, getters included. Throws `bad-settings`. */
export function readScriptSettings(given: unknown): ScriptSettings {
  if (!isObject(given)) return { settings: parseSettings(given), keyMakers: new Map() };
  const settings = parseSettings({
    ...known(given, KNOWN.settings),
    clone: isObject(given.clone) ? known(given.clone, KNOWN.clone) : given.clone,
    masters: Array.isArray(given.masters) ? given.masters.map(plainMaster) : given.masters,
  });
  const keyMakers: ScriptSettings['keyMakers'] = new Map();
  settings.masters.forEach(({ sheets }, master) => {
    const owner = listOf(given.masters)[master];
    sheets.forEach((choice, sheet) => {
      const maker = methodOf(
        listOf(isObject(owner) && owner.sheets)[sheet],
        'generatePrivateKey',
        `settings.masters[${master}].sheets[${sheet}]`,
      );
      if (maker) keyMakers.set(choice, maker);
    });
  });
  return {
    settings,
    keyMakers,
    generatePublicKey: methodOf(given.clone, 'generatePublicKey', 'settings.clone'),
  };
}
