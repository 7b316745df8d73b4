// What an owner would call a row, and the people in it. Only the owner and deputies are ever shown these.
import { PEOPLE } from '../contract/people.ts';
import { at } from '../failure.ts';
import { peopleIn } from './addresses.ts';
import { cellAt } from './body.ts';
import { fold } from './names.ts';
import { cellFor, publishedRows, type PublishedRow } from './row-cells.ts';
import type { PlannedOutput, PlannedSource } from './selection.ts';

const SAMPLE_ROWS = 60;
const NAME = /^\p{L}[\p{L}\p{M}'’.,&\- ]{0,60}$/u;
/** In a column of names, this share of cells are words, and `DISTINCT` differ. Teams and towns repeat more. */
const WORDS = 0.8;
const DISTINCT = 0.5;
const MOST_ROWS_NAMED = 3;
/** Among fewer rows than this, any column of words would pass for names. */
const FEWEST_READERS = 5;

/** With the column `readers`, it takes each reader's first row alone, since a name repeats in all of a partner's lines. */
function sampleOf({ sheet: { body }, selection }: PlannedSource, readers?: number): number[] {
  const rows = selection.rows.slice(0, SAMPLE_ROWS);
  if (readers === undefined) return rows;
  const values = rows.map((row) => cellAt(body, row, readers).value);
  const firsts = rows.filter((_, position) => values.indexOf(at(values, position)) === position);
  return firsts.length < FEWEST_READERS ? rows : firsts;
}

/** The column of names, or two for first and last names. Without one, it is the first column. */
function nameColumnsOf(source: PlannedSource, readers?: number): number[] {
  const [{ sheet, decisions }, rows] = [source, sampleOf(source, readers)];
  const found = decisions.flatMap(({ column: { index } }) => {
    const names = rows
      .map((row) => String(cellAt(sheet.body, row, index).value).trim())
      .filter((text) => NAME.test(text));
    const isOfNames = names.length >= WORDS * rows.length && new Set(names).size >= DISTINCT * names.length;
    return isOfNames
      ? { index, isWhole: 2 * names.filter((name) => name.includes(' ')).length > names.length }
      : [];
  });
  const [first, second] = found;
  if (first && second?.index === first.index + 1 && !first.isWhole && !second.isWhole)
    return [first.index, second.index];
  const whole = found.find(({ isWhole }) => isWhole) ?? first ?? decisions[0]?.column;
  return whole ? [whole.index] : [];
}

export function rowNamer(
  { sources }: Pick<PlannedOutput, 'sources'>,
  readersIn?: (source: number) => number | undefined,
): (row: PublishedRow) => string {
  const columns: number[][] = [];
  return (row) => {
    const { source } = row;
    const cells = (columns[source] ??= nameColumnsOf(at(sources, source), readersIn?.(source))).map((index) =>
      cellFor({ sources }, row, { source, index }),
    );
    return cells
      .map(({ shown, value }) => (shown ?? String(value)).trim())
      .join(' ')
      .trim()
      .slice(0, 80);
  };
}

const letters = (text: string) =>
  fold(text)
    .normalize('NFD')
    .replace(/[^\p{L} ]/gu, '');

/**
 * Whether an address is made from "Ann Lee" or "Lee, Ann", as ann@, ann.lee@ and alee@ are. A parent's, such as
 * lee.family@ or anna.lee@, shares only the last name.
 */
function isMadeFrom(address: string, name: string): boolean {
  const user = letters(address.slice(0, address.indexOf('@')));
  const words = letters(name.split(',').reverse().join(' ')).split(' ').filter(Boolean);
  const [first = '', last = ''] = [words[0], words[words.length - 1]];
  const forms = [
    first,
    first + last,
    last + first,
    first.charAt(0) + last,
    first + last.charAt(0),
    words.join(''),
  ];
  return first !== '' && forms.includes(user);
}

export interface Known {
  /** As their own row has it. */
  name?: string;
  /** For someone with no row of their own, such as a parent: the first rows that name them. */
  rowNames?: string[];
}

/** By address. */
export function peopleNamedIn(outputs: PlannedOutput[]): Map<string, Known> {
  const known = new Map<string, Known>();
  for (const output of outputs) {
    const rules = output.rules.filter(({ set, kind }) => set === PEOPLE && kind !== 'listed');
    const namers = rules.map(({ uses }) => {
      const readersIn = (source: number) => {
        const place = uses[source]?.above ?? uses[source]?.column;
        return place?.source === source ? place.index : undefined;
      };
      return { uses, nameOf: rowNamer(output, readersIn) };
    });
    for (const row of rules.length > 0 ? publishedRows(output) : []) {
      for (const { uses, nameOf } of namers) {
        const { column, above } = uses[row.source] ?? {};
        const place = above ?? column;
        for (const address of place ? peopleIn(cellFor(output, row, place)).people : []) {
          const { name, rowNames = [] } = known.get(address) ?? {};
          if (name !== undefined || (!above && rowNames.length === MOST_ROWS_NAMED)) continue;
          const own = nameOf(row);
          if (own === '' || own.includes('@')) continue;
          const isTheirs = NAME.test(own) && (above !== undefined || isMadeFrom(address, own));
          known.set(address, isTheirs ? { name: own } : { rowNames: [...new Set([...rowNames, own])] });
        }
      }
    }
  }
  return known;
}
