// A table, and what its owner approved.
//
// A setup is plain, or has up to three keys, skipped columns, opt-outs, keys by row, or all of those. A third are run
// by a script. The owner accepts whatever the first publish asks. Eight seeds in a row share a table and a setup.
import { Chance } from './chance.ts';
import type { Column, Sheet, Value } from './sheet.ts';
import type { TableKind } from './tables.ts';

export const EVERYONE = 'everyone';
/** Rows are kept where this column is not `OPTED_OUT`. */
export const OPT_OUT = 'Out';
export const OPTED_OUT = 'Yes';

export interface Setup {
  seed: number;
  kind: TableKind;
  /** As it was published. */
  sheet: Sheet;
  /** More rows like the sheet's, by column name, from which joiners and new values come. */
  spare: Record<string, Value>[];
  style: string;
  route: 'sidebar' | 'script';
  /** By column name: `[EVERYONE]`, the names of keys, or nobody for a skipped column. */
  readers: Record<string, string[]>;
  hasCondition: boolean;
  /** Each value of this column has a key for every encrypted column of its rows. */
  keysByRow?: string;
}

const KEYS = ['Head', 'Office', 'Audit'];

/** There are seven, so that each meets every kind of table. */
const STYLES = [
  { style: 'several keys' },
  { style: 'condition', hasCondition: true },
  { style: 'keys by row', isKeyed: true },
  { style: 'skipped columns', skips: true },
  { style: 'plain', isPlain: true },
  { style: 'keys by row, skipped columns', isKeyed: true, skips: true },
  { style: 'all together', hasCondition: true, isKeyed: true, skips: true },
];

function tableOf(kind: TableKind, seed: number, hasCondition: boolean, chance: Chance) {
  const count = chance.scaleBetween(200, Math.min(2000, Math.floor((kind.mostRows ?? Infinity) / 2)));
  const { headers, formats, rows } = kind.make({ seed, rows: 2 * count });
  const columns: Column[] = headers.map((name, index) => ({
    name,
    header: name,
    role: kind.roles[index],
    format: formats[index],
    isPrivate: kind.privateColumns.includes(name),
  }));
  if (hasCondition) {
    const [place, rarity, kept] = [
      chance.between(2, columns.length),
      chance.between(5, 20),
      chance.pick(['No', '']),
    ];
    columns.splice(place, 0, {
      name: OPT_OUT,
      header: OPT_OUT,
      role: 'opt-out',
      format: '',
      isPrivate: false,
    });
    for (const row of rows) row.splice(place, 0, chance.oneIn(rarity) ? OPTED_OUT : kept);
  }
  const byName = (row: Value[]) => Object.fromEntries(columns.map(({ name }, index) => [name, row[index]]));
  return { sheet: { columns, rows: rows.slice(0, count), steps: [] }, spare: rows.slice(count).map(byName) };
}

export function setupOf(seed: number, kinds: TableKind[]): Setup {
  const chance = new Chance(seed, 'setup');
  const kind = kinds[seed % kinds.length];
  const { style, hasCondition = false, isKeyed, skips, isPlain } = STYLES[seed % STYLES.length];
  const { sheet, spare } = tableOf(kind, seed, hasCondition, chance);
  const route = chance.oneIn(3) ? 'script' : 'sidebar';
  const surelyEncrypted = chance.pick(kind.privateColumns);

  function readersOf({ name, role, isPrivate }: Column): string[] {
    if (isPlain) return [EVERYONE];
    if (role === 'opt-out') return chance.oneIn(3) ? [EVERYONE] : [];
    const maySkip = skips && name !== surelyEncrypted && (isPrivate || role === 'contact' || role === 'text');
    if (maySkip && chance.oneIn(2)) return [];
    // A script gives a column one key.
    return isPrivate ? chance.some(KEYS, route === 'script' ? 1 : chance.between(1, 2)) : [EVERYONE];
  }

  const readers = Object.fromEntries(sheet.columns.map((column) => [column.name, readersOf(column)]));
  const keysByRow = isKeyed ? chance.pick(kind.groupings) : undefined;
  return { seed, kind, sheet, spare, style, route, readers, hasCondition, keysByRow };
}

export const isPlain = (readers: string[] = []) => readers.includes(EVERYONE);
export const isEncrypted = (readers: string[] = []) => readers.length > 0 && !isPlain(readers);

export const describeSetup = ({ kind, sheet, style, route, keysByRow, readers }: Setup): string =>
  `${kind.name}, ${sheet.rows.length} rows, ${style}, ${route}${keysByRow ? `, by ${keysByRow}` : ''} [${sheet.columns
    .filter(({ name }) => !isPlain(readers[name]))
    .map(({ name }) => `${name}: ${readers[name].join('+') || 'skipped'}`)
    .join(', ')}]`;
