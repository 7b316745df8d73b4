// A rule as the settings state it: which columns it opens, and which kinds of readers it has.
import { PEOPLE } from '../contract/people.ts';
import type { ReaderRule, SheetChoice } from '../settings.ts';
import { quoted } from '../wording.ts';
import { personOf } from './addresses.ts';
import { fitsLoosely, fold, hasWildcard } from './names.ts';

export interface StatedRule extends ReaderRule {
  /** The set that its readers' keys belong to. */
  set: string;
}

/**
 * Whether `opens` takes in a column, by its `label` in the master or else its `name` in the clone. `labels` are those of
 * all the columns. If one is really called "Price*", that is no pattern.
 */
export const opensName = (
  opens: string[],
  { label, name }: { label: string; name: string },
  labels: string[],
): boolean =>
  opens.some((one) => {
    if (labels.includes(one) && one !== '*') return one === label;
    return hasWildcard(one) ? fitsLoosely(one, label) : fold(one) === fold(label) || one === name;
  });

/** Lets a rule be listed among the names of keys. No key that an owner names starts with a line break. */
const ROW_KEY_PREFIX = '\n';
export const rowKeyName = (set: string): string => ROW_KEY_PREFIX + set;
export const setOfKey = (name: string): string | undefined =>
  name.startsWith(ROW_KEY_PREFIX) ? name.slice(1) : undefined;
export const isPeopleKey = (name: string): boolean => name.startsWith(rowKeyName(PEOPLE));

/** One kind of reader that a rule has. Access is given, compared and taken away by these. */
export interface RuleKey {
  key: string;
  /** What a sentence calls them. */
  name: string;
  /** The part of the rule that makes them readers. */
  part: Pick<ReaderRule, 'people' | 'column' | 'above'>;
}

/** A joined sheet's "Email" may name other people than the "Email" of the sheet that it is joined to. */
export const columnId = ({ join, name }: SheetChoice, label: string): string =>
  fold(join ? `${name} › ${label}` : label);

/** `idOf` gives what a rule's column is known by. */
export function ruleKeys(
  { set, people = [], column, above }: StatedRule,
  idOf: (name: string) => string,
): RuleKey[] {
  if (set !== PEOPLE) return [{ key: rowKeyName(set), name: `for each ${column}`, part: { column } }];
  const keyOf = (...parts: string[]) => rowKeyName(PEOPLE + JSON.stringify(parts));
  const keys = people.map((text): RuleKey => {
    const person = personOf(text) ?? text;
    return { key: keyOf('', person), name: person, part: { people: [text] } };
  });
  if (column === undefined) return keys;
  const named = `people in ${quoted(column)}`;
  keys.push({ key: keyOf(idOf(column)), name: `The ${named}`, part: { column } });
  if (above !== undefined)
    keys.push({
      key: keyOf(idOf(column), idOf(above)),
      name: `Those above the ${named}`,
      part: { column, above },
    });
  return keys;
}
