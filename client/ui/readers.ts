// The kinds of reader, and one plain sentence for each.
import type { ReviewedSheet } from '../../shared/contract.ts';
import type { ReviewedRule } from '../../shared/contract/people.ts';
import { figure, listed, quoted } from '../../shared/wording.ts';
import type { IconName } from './Icon.tsx';

export interface Reader {
  kind: ReviewedRule['kind'] | 'anyone' | 'key';
  /** The rule's column, or the name of the list or the key. */
  name: string;
  columns: string[];
  /** How many they are. Only a review knows. */
  count?: number;
}

export const READER_ICONS: Record<Reader['kind'], IconName> = {
  anyone: 'eye',
  key: 'key',
  listed: 'people',
  named: 'person',
  above: 'above',
  values: 'key',
};

export function sentenceFor({ kind, name, columns }: Reader): string {
  const what = listed(columns, columns.length > 8 ? 6 : 8) || 'no private column';
  switch (kind) {
    case 'anyone':
      return columns.length > 0
        ? `Anyone who can open the clone sees ${what}.`
        : 'Anyone who can open the clone sees only the headers, and how many rows there are.';
    case 'key':
      return `Whoever has the key ${quoted(name)} sees ${what}, in every row.`;
    case 'listed':
      return `The people on your list ${quoted(name)} see ${what}, in every row.`;
    case 'named':
      return `Each person in the column ${quoted(name)} sees ${what}, in their own rows only.`;
    case 'above':
      return `Each person in the column ${quoted(name)} sees ${what} for everyone below them, at every level.`;
    case 'values':
      return `Each value in the column ${quoted(name)} has a key that shows ${what}, in its own rows only.`;
  }
}

export const everyReaderSentence = ({ column, values }: { column: string; values: string[] }): string =>
  `Every reader also sees the rows in which ${quoted(column)} is ${values.map(quoted).join(' or ')}.`;

export const peopleCounted = (count: number): string =>
  `${figure(count)} ${count === 1 ? 'person' : 'people'}`;

export function readersOf({ columns, rules }: ReviewedSheet): Reader[] {
  const namesWhere = (test: (column: (typeof columns)[number]) => boolean) =>
    columns.filter(test).map(({ name }) => name);
  const keys = [...new Set(columns.flatMap((column) => (column.encrypted ? column.keys : [])))];
  return [
    { kind: 'anyone', name: 'Anyone', columns: namesWhere(({ encrypted }) => !encrypted) },
    ...rules.map(({ kind, rule, columns, readers }) => ({ kind, name: rule, columns, count: readers })),
    ...keys.map((name): Reader => ({
      kind: 'key',
      name,
      columns: namesWhere((column) => column.encrypted && column.keys.includes(name)),
    })),
  ];
}
