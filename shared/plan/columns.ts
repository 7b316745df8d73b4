import type { Action, ColumnChoice, SheetChoice } from '../settings.ts';
import { follow, headerOf } from './follow.ts';
import { findByName, fits, fitsLoosely, fold, hasWildcard } from './names.ts';
import { looksSensitive } from './sensitive.ts';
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
  /** It was followed by its tag to another header. */
  renamed: boolean;
}

export interface Decisions {
  decisions: Decision[];
  /** Reviewed columns that are no longer there. */
  missing: ColumnChoice[];
  /** Patterns that match no column. */
  unmatched: string[];
  /** Columns whose tag and header disagree about which reviewed column they are. */
  disputed: Column[];
}

export const encryptsName = (pattern: string, ...names: string[]): boolean =>
  names.some((name) => name !== '' && fitsLoosely(pattern, name));

const encrypts = (pattern: string, { name, header }: Column) => encryptsName(pattern, name, header);

/** Matching for `copy` is narrow: a header with `*` in it is taken as written, and only a plain name may be a near match. */
function copiedBy(pattern: string, columns: Column[]): Column[] {
  if (!hasWildcard(pattern)) return [findByName(columns, pattern, ({ name }) => name) ?? []].flat();
  const literal = /^\*+$/.test(pattern) ? [] : columns.filter(({ name }) => name === pattern);
  return literal.length > 0 ? literal : columns.filter(({ name }) => fits(pattern, name));
}

function decideByPattern(choice: SheetChoice, columns: Column[]): Decisions {
  const copies = (choice.copy ?? []).map((pattern) => ({ pattern, found: copiedBy(pattern, columns) }));
  const copied = new Set(copies.flatMap(({ found }) => found));
  const decisions = columns.map((column): Decision => {
    const secret = choice.encrypt?.some((pattern) => encrypts(pattern, column));
    const action = secret ? 'encrypt' : copied.has(column) ? 'copy' : 'skip';
    return { column, label: column.name, action, keys: [], isNew: false, renamed: false };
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
  const { found: followed, disputed } = follow(entries, columns);
  const decisions = columns.map((column): Decision => {
    const entry = followed.get(column);
    const label = entry?.name ?? column.name;
    const renamed = entry !== undefined && fold(column.header) !== headerOf(entry);
    const decide = (action: Action, keys: string[] = [], isNew = false) => ({
      column,
      label,
      action,
      keys,
      isNew,
      renamed,
    });
    if (entry && entry.action !== 'copy') return decide(entry.action, entry.keys);
    const patterns = (choice.encrypt ?? []).filter(
      (pattern) => encrypts(pattern, column) || encryptsName(pattern, label),
    );
    if (patterns.length > 0) return decide('encrypt', keysOfPatterns(patterns, entries), !entry);
    if (!entry) return decide('skip', [], true);
    // A plain column with a new header may really be other content, pasted over it.
    const newlySensitive =
      renamed &&
      looksSensitive(column) !== undefined &&
      looksSensitive({ ...column, header: entry.name, samples: [] }) === undefined;
    return newlySensitive ? decide('skip', [], true) : decide('copy');
  });
  const found = new Set(followed.values());
  return { decisions, missing: entries.filter((entry) => !found.has(entry)), unmatched: [], disputed };
}

/** A plain column with the same header as a secret one is secret too. */
function encryptTwins(decisions: Decision[]): Decision[] {
  const secrets = new Map(
    decisions
      .filter(({ action }) => action === 'encrypt')
      .map((secret) => [fold(secret.column.header), secret]),
  );
  secrets.delete('');
  return decisions.map((decision) => {
    const twin = decision.action === 'copy' && secrets.get(fold(decision.column.header));
    return twin ? { ...decision, action: 'encrypt', keys: twin.keys } : decision;
  });
}

/** Decides every column of a master sheet. Where there is doubt, a column is encrypted or left out. */
export function decideColumns(choice: SheetChoice, columns: Column[]): Decisions {
  const { decisions, unmatched, ...rest } = choice.columns
    ? decideAsReviewed(choice, choice.columns, columns)
    : decideByPattern(choice, columns);
  // Beside reviewed columns, a wildcard is a rule for columns to come, and need not match yet.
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
