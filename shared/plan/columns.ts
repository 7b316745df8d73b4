import type { Action, ColumnChoice, SheetChoice } from '../settings.ts';
import { follow, type Followed } from './follow.ts';
import { findByName, fits, fitsLoosely, fold, hasWildcard } from './names.ts';
import type { Column } from './table.ts';

/** What happens to one column of a master. */
export interface Decision {
  column: Column;
  /** What the settings call it. After a rename in the master, this is still the reviewed name. */
  label: string;
  action: Action;
  keys: string[];
  /** The owner has not seen this column as it is now. */
  isNew: boolean;
  /** The reviewed column that we take this one to be, and how it was recognised. */
  followed?: Followed;
}

export interface Decisions {
  decisions: Decision[];
  /** Reviewed columns that are no longer there. */
  missing: ColumnChoice[];
  /** Patterns that match no column. */
  unmatched: string[];
  /** Columns whose marker and header disagree about which reviewed column they are. */
  disputed: Followed[];
}

export const encryptsName = (pattern: string, ...names: string[]): boolean =>
  names.some((name) => name !== '' && fitsLoosely(pattern, name));

const encrypts = (pattern: string, { name, header, levels }: Column) =>
  encryptsName(pattern, name, header, ...levels);

/**
 * The columns that a `copy` pattern matches. A wrong match would publish a column in clear, so this is stricter than
 * for `encrypt`. If a column is really called "Price*", that pattern copies it alone and not "Price paid". Case and
 * spacing are forgiven only in a name without a wildcard.
 */
function copiedBy(pattern: string, columns: Column[]): Column[] {
  if (!hasWildcard(pattern)) return [findByName(columns, pattern, ({ name }) => name) ?? []].flat();
  const literal = /^\*+$/.test(pattern) ? [] : columns.filter(({ name }) => name === pattern);
  return literal.length > 0 ? literal : columns.filter(({ name }) => fits(pattern, name));
}

function decideByPattern(choice: SheetChoice, columns: Column[]): Decisions {
  const copies = (choice.copy ?? []).map((pattern) => ({ pattern, found: copiedBy(pattern, columns) }));
  const copied = new Set(copies.flatMap(({ found }) => found));
  const decisions = columns.map((column): Decision => {
    const encrypted = choice.encrypt?.some((pattern) => encrypts(pattern, column));
    const action = encrypted ? 'encrypt' : copied.has(column) ? 'copy' : 'skip';
    return { column, label: column.name, action, keys: [], isNew: false };
  });
  const unmatched = copies.filter(({ found }) => found.length === 0).map(({ pattern }) => pattern);
  return { decisions, missing: [], unmatched, disputed: [] };
}

/** A new column under an `encrypt` pattern gets only the keys that open all the pattern's reviewed columns. */
function keysOfPatterns(patterns: string[], entries: ColumnChoice[]): string[] {
  const siblings = entries.filter(
    ({ name, action }) => action === 'encrypt' && patterns.some((pattern) => encryptsName(pattern, name)),
  );
  return (siblings[0]?.keys ?? []).filter((key) => siblings.every(({ keys }) => keys?.includes(key)));
}

function decideAsReviewed(choice: SheetChoice, entries: ColumnChoice[], columns: Column[]): Decisions {
  const found = follow(entries, columns);
  const decisions = columns.map((column): Decision => {
    const guess = found.get(column);
    // Say the header is "Team", which is copied, but the marker is that of "Salary", which is encrypted or skipped. The
    // values may still be salaries, so we treat the column as new and leave it out.
    const isUnsafe = guess?.entry.action === 'copy' && guess.rival && guess.rival.action !== 'copy';
    const followed = isUnsafe ? undefined : guess;
    const entry = followed?.entry;
    const known = { column, label: entry?.name ?? column.name, isNew: !entry, followed };
    if (entry && entry.action !== 'copy') return { ...known, action: entry.action, keys: entry.keys ?? [] };
    const patterns = (choice.encrypt ?? []).filter(
      (pattern) => encrypts(pattern, column) || encryptsName(pattern, known.label),
    );
    if (patterns.length > 0 && !isUnsafe)
      return { ...known, action: 'encrypt', keys: keysOfPatterns(patterns, entries) };
    return { ...known, action: entry ? 'copy' : 'skip', keys: [] };
  });
  const present = new Set(decisions.map(({ followed }) => followed?.entry));
  return {
    decisions,
    missing: entries.filter((entry) => !present.has(entry)),
    unmatched: [],
    disputed: [...found.values()].filter(({ rival }) => rival),
  };
}

/** A plain column with the same header as an encrypted one is encrypted too. */
function encryptTwins(decisions: Decision[]): Decision[] {
  const encrypted = new Map(
    decisions
      .filter(({ action }) => action === 'encrypt')
      .map((decision) => [fold(decision.column.header), decision]),
  );
  encrypted.delete('');
  return decisions.map((decision) => {
    const twin = decision.action === 'copy' && encrypted.get(fold(decision.column.header));
    return twin ? { ...decision, action: 'encrypt', keys: twin.keys } : decision;
  });
}

/** Decides every column of a master sheet. Where there is doubt, a column is encrypted or left out. */
export function decideColumns(choice: SheetChoice, columns: Column[]): Decisions {
  const { decisions, unmatched, ...rest } = choice.columns
    ? decideAsReviewed(choice, choice.columns, columns)
    : decideByPattern(choice, columns);
  // An `encrypt` pattern that matches nothing is reported, since it may be misspelt. Once the columns are reviewed, a
  // wildcard is exempt, because it is there for columns that will be added later.
  const idle = (choice.encrypt ?? [])
    .filter((pattern) => !(choice.columns && hasWildcard(pattern)))
    .filter(
      (pattern) =>
        !decisions.some(({ column, label }) => encrypts(pattern, column) || encryptsName(pattern, label)),
    );
  return { ...rest, decisions: encryptTwins(decisions), unmatched: [...unmatched, ...idle] };
}

/** The column that a condition, a rename or an order names. */
export const findDecision = (decisions: Decision[], name: string): Decision | undefined =>
  decisions.find(({ label, isNew }) => label === name && !isNew) ??
  findByName(decisions, name, ({ label }) => label);
