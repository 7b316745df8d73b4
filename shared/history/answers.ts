// What the facts say of one reader.
import { PEOPLE } from '../contract/people.ts';
import { quoted } from '../wording.ts';
import { ANY_READER, NAMED_KEYS, nameOfRow, PUBLIC, type Facts, type RuleName } from './facts.ts';

export interface Reader {
  set: string;
  /** An address, a group's value or a key's name. */
  id: string;
  /** What a person would call them. */
  label: string;
}

export interface CouldRead {
  sheet: string;
  columns: string[];
  why: string;
  /** How many rows have each name. Absent for every row. */
  rows?: Map<string, number>;
}

const rulesIn = (facts: Facts) =>
  [...facts.readers('rules')].map(([rule, items]) => {
    const [sheet, kind, label, set] = JSON.parse(rule) as RuleName;
    return { rule, sheet, kind, label, set, columns: JSON.parse(String(items.get('columns'))) as string[] };
  });

export function labelOf(set: string, id: string, name?: string | number | null): string {
  if (set === PUBLIC) return 'Everyone who could open the clone';
  if (set === NAMED_KEYS) return `The key ${quoted(id)}`;
  if (set === PEOPLE) return name ? String(name) : id;
  return `The group ${quoted(id)}`;
}

const ORDER = [PUBLIC, NAMED_KEYS, PEOPLE];

export const inOrder = (readers: Reader[]): Reader[] => {
  const [rank, { compare }] = [(set: string) => (ORDER.indexOf(set) + 4) % 4, new Intl.Collator()];
  return readers.sort((a, b) => rank(a.set) - rank(b.set) || compare(a.label, b.label));
};

/** All who have a key that works. */
export const readersIn = (facts: Facts): Reader[] =>
  inOrder(
    [...new Set(rulesIn(facts).map(({ set }) => set))].flatMap((set) =>
      [...facts.readers(`readers ${set}`)].map(([id, items]) => ({
        set,
        id,
        label: labelOf(set, id, items.get('name')),
      })),
    ),
  );

function whyOf(kind: RuleName[1], label: string, isAbove: boolean): string {
  if (kind === 'public') return 'Public columns';
  if (kind === 'key') return 'Holds the key';
  if (kind === 'listed') return `Listed in ${quoted(label)}`;
  return isAbove ? `Named in ${quoted(label)}, or above someone who is` : `Named in ${quoted(label)}`;
}

/** Gives the function that tells what a reader can read. */
export function readingsIn(facts: Facts): (reader: Pick<Reader, 'set' | 'id'>) => CouldRead[] {
  const rules = rulesIn(facts);
  return ({ set, id }) =>
    (facts.readers(`readers ${set}`).has(id) ? rules : []).flatMap(
      ({ rule, sheet, kind, label, columns, ...own }) => {
        const [named, below] = [facts.readers(`rows ${rule}`), facts.readers(`below ${rule}`)];
        if (own.set !== set || !named.has(id)) return [];
        const team = new Set([id]);
        for (const member of team) for (const other of below.get(member)?.keys() ?? []) team.add(other);
        const why = whyOf(kind, label, team.size > 1);
        if (kind === 'public' || kind === 'key' || kind === 'listed') return { sheet, columns, why };
        const [rows, shared] = [new Map<string, number>(), new Set<string>()];
        for (const member of [...team, ANY_READER])
          for (const [item, count] of named.get(member) ?? []) {
            const name = nameOfRow(item);
            if (!shared.has(item)) rows.set(name, (rows.get(name) ?? 0) + Number(count));
            if (name !== item) shared.add(item);
          }
        return { sheet, columns, why, rows };
      },
    );
}
