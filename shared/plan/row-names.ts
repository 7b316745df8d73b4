// What an owner would call a row, and the people in it. Only the owner and deputies are ever shown these.
import { PEOPLE } from '../contract/people.ts';
import { at } from '../failure.ts';
import { peopleIn } from './addresses.ts';
import { cellAt } from './body.ts';
import { fold } from './names.ts';
import { cellFor, publishedRows, type PublishedRow } from './row-cells.ts';
import type { PlannedOutput, PlannedSource } from './selection.ts';

const SAMPLE_ROWS = 60;
const NAME = /^\p{L}[\p{L}\p{M}'’.,\- ]{0,60}$/u;
/** In a column of names, this share of cells are words, and `DISTINCT` differ. Teams and towns repeat more. */
const WORDS = 0.8;
const DISTINCT = 0.5;
const MOST_ROWS_NAMED = 3;

/** The column of names, or two for first and last names. Without one, it is the first column. */
export function nameColumnsOf({ sheet: { body }, decisions, selection }: PlannedSource): number[] {
  const rows = selection.rows.slice(0, SAMPLE_ROWS);
  const found = decisions.flatMap(({ column: { index } }) => {
    const names = rows
      .map((row) => String(cellAt(body, row, index).value).trim())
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

export function rowNamer({ sources }: Pick<PlannedOutput, 'sources'>): (row: PublishedRow) => string {
  const columns: number[][] = [];
  return (row) => {
    const { source } = row;
    const cells = (columns[source] ??= nameColumnsOf(at(sources, source))).map((index) =>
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

/** Whether an address is made from a name, as in ann.lee@ or alee@. A parent's shares only the last name. */
function isMadeFrom(address: string, name: string): boolean {
  const [user, words] = [letters(address.slice(0, address.indexOf('@'))), letters(name).split(' ')];
  const [first = '', last = ''] = [words[0], words[words.length - 1]];
  return (
    first !== '' && (user.startsWith(first) || user === last + first || user === first.slice(0, 1) + last)
  );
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
    const nameOf = rowNamer(output);
    for (const row of rules.length > 0 ? publishedRows(output) : []) {
      for (const { uses } of rules) {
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
