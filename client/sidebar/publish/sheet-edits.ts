// Changes to one sheet's choices. Each works on a copy that the caller owns.
import type { SheetDescription } from '../../../shared/contract.ts';
import { renamedUses } from '../../../shared/plan/column-uses.ts';
import { encryptsName } from '../../../shared/plan/columns.ts';
import { fits, fitsLoosely, fold, hasWildcard } from '../../../shared/plan/names.ts';
import type { Action, ColumnChoice, SheetChoice } from '../../../shared/settings.ts';

const ruledBy = (pattern: string, { name, header = '' }: ColumnChoice) => encryptsName(pattern, name, header);

/** Text with a `*` is a pattern, and any other text is searched for within the names. */
export const matchesSearch = (search: string, { name }: ColumnChoice): boolean =>
  hasWildcard(search) ? fitsLoosely(search, name) : fold(name).includes(fold(search));

function assign(entry: ColumnChoice, action: Action) {
  entry.action = action;
  delete entry.undecided;
  if (action !== 'encrypt') delete entry.keys;
}

/**
 * Sets one column. Choosing Copy also removes any pattern that would encrypt it, though the other columns that the
 * pattern matched stay encrypted.
 */
export function setAction(choice: SheetChoice, name: string, action: Action): void {
  const entry = choice.columns?.find((column) => column.name === name);
  if (!entry) return;
  assign(entry, action);
  // Take the column away from the keys by row. If it is encrypted again later, the owner must tick it for them again.
  if (action !== 'encrypt' && choice.rowKeys)
    choice.rowKeys.opens = choice.rowKeys.opens.filter((other) => other !== name);
  if (action === 'copy') choice.encrypt = choice.encrypt?.filter((pattern) => !ruledBy(pattern, entry));
}

/** The columns that "All public" or "All private" would change. One that is skipped stays out of the clone. */
export const toSwitch = (
  { columns = [] }: SheetChoice,
  action: 'copy' | 'encrypt',
  among: string[],
): string[] =>
  columns.flatMap((entry) =>
    entry.action !== 'skip' && entry.action !== action && among.includes(entry.name) ? entry.name : [],
  );

/**
 * Sets every column that a search finds. Copy leaves a column encrypted if the owner has given it a key or a pattern, and
 * the result is how many it left. The `rules` that open a joined sheet's columns are not its own.
 */
export function setMatching(
  choice: SheetChoice,
  search: string,
  action: Action,
  among: string[],
  rules = choice.readers,
): number {
  const found = (choice.columns ?? []).filter(
    (entry) => among.includes(entry.name) && matchesSearch(search, entry),
  );
  if (action === 'encrypt' && hasWildcard(search))
    choice.encrypt = [...new Set([...(choice.encrypt ?? []), search])];
  if (action !== 'copy') {
    for (const { name } of found) setAction(choice, name, action);
    return 0;
  }
  // Copying makes a column public, so here the pattern's case must match: "pay*" encrypts "Pay", but does not copy it.
  const exact = found.filter(({ name }) => !hasWildcard(search) || fits(search, name));
  const kept = exact.filter(
    (entry) =>
      entry.keys?.length ||
      choice.rowKeys?.opens.includes(entry.name) ||
      rules?.some(({ opens }) => opens.includes(entry.name)) ||
      choice.encrypt?.some((pattern) => ruledBy(pattern, entry)),
  );
  for (const entry of exact) assign(entry, kept.includes(entry) ? 'encrypt' : 'copy');
  return kept.length;
}

export function setRename(choice: SheetChoice, column: string, to: string): void {
  const others = Object.entries(choice.rename ?? {}).filter(([name]) => name !== column);
  const renames = to.trim() === '' || to === column ? others : [...others, [column, to] as const];
  choice.rename = renames.length > 0 ? Object.fromEntries(renames) : undefined;
}

/** The published columns, in the order of the clone. */
export function publishedColumns({ columns = [], order = [] }: SheetChoice): ColumnChoice[] {
  const ordered = order.flatMap((name) => columns.find((entry) => entry.name === name) ?? []);
  return [...new Set([...ordered, ...columns])].filter(({ action }) => action !== 'skip');
}

export function moveColumn(choice: SheetChoice, from: number, to: number): void {
  const order = publishedColumns(choice).map(({ name }) => name);
  if (to < 0 || to >= order.length) return;
  order.splice(to, 0, ...order.splice(from, 1));
  choice.order = order;
}

/** Under another header row the columns have other names, so a sheet's choices carry over by position. */
export function carryOver(
  before: SheetChoice,
  was: SheetDescription | undefined,
  now: SheetDescription,
  outside: Map<number, ColumnChoice>,
): SheetChoice {
  // With another header row, a column may have no values and drop out of the table. `outside` keeps its choice in case
  // it comes back.
  for (const { name, index } of was?.columns ?? []) {
    const entry = before.columns?.find((column) => column.name === name);
    if (entry) outside.set(index, entry);
  }
  const moved = (name: string) => {
    const index = was?.columns.find((column) => column.name === name)?.index;
    return now.columns.find((column) => column.index === index)?.name ?? name;
  };
  const columns = now.choice.columns?.map((entry) => {
    const index = now.columns.find(({ name }) => name === entry.name)?.index ?? -1;
    const earlier = outside.get(index) ?? before.columns?.find(({ name }) => moved(name) === entry.name);
    // Copy was chosen for a header, so it does not pass to another one. A Skip that was only the default may not be now.
    if (!earlier || earlier.undecided || (earlier.action === 'copy' && earlier.name !== entry.name))
      return entry;
    return { ...entry, action: earlier.action, keys: earlier.keys, undecided: undefined };
  });
  const present = (name: string) => now.columns.some((column) => column.name === name);
  return { ...now.choice, ...renamedUses(before, moved, present), columns, encrypt: before.encrypt };
}
