// Stacking and joining. Each works on a copy of the settings that the caller owns.
import { renamedUses } from '../../../shared/plan/column-uses.ts';
import { fold } from '../../../shared/plan/names.ts';
import { counterpart } from '../../../shared/plan/tabs.ts';
import { outputNameOf, type Settings, type SheetChoice } from '../../../shared/settings.ts';
import { repeatEdit } from './pattern-edits.ts';
import { setAction } from './sheet-edits.ts';
import { named, stackMates } from './tables.ts';

export type Origin = Pick<SheetChoice, 'originColumn' | 'originHolds'>;

export const NO_ORIGIN: Origin = { originColumn: undefined, originHolds: undefined };

/** A stack has one origin column, whichever of its sheets names it. */
export function originOf(within: Settings, choice: SheetChoice): Origin {
  const { originColumn, originHolds } =
    [choice, ...stackMates(within, choice)].find((one) => one.originColumn) ?? choice;
  return { originColumn, originHolds };
}

export function setOrigin(copy: Settings, choice: SheetChoice, origin: Origin): void {
  for (const member of [choice, ...stackMates(copy, choice)]) Object.assign(member, origin);
}

const isUntouched = ({ columns = [], readers, keysByRow, where }: SheetChoice) =>
  !readers && !keysByRow && !where?.length && columns.every(({ action, keys }) => action !== 'copy' && !keys);

/** A sheet that nobody has set up yet takes the choices of its stack. What it skips, such as a hidden column, stays out. */
function takeChoices(choice: SheetChoice, model: SheetChoice): void {
  const skipped = choice.columns?.filter(({ action }) => action === 'skip') ?? [];
  const { skipHidden } = choice;
  repeatEdit(choice, model);
  choice.skipHidden = skipHidden;
  for (const { name } of skipped) setAction(choice, name, 'skip');
  for (const entry of choice.columns ?? [])
    if (entry.action === 'encrypt') entry.keys = counterpart(choice, entry.name, model)?.keys;
  // The model may call a column "Gross" that this sheet calls "Salary".
  const own = (name: string) => counterpart(model, name, choice)?.name ?? name;
  const { readers, everyReader, keysByRow, rowKeys } = renamedUses(structuredClone(model), own);
  const { originColumn, originHolds } = model;
  Object.assign(choice, { readers, everyReader, keysByRow, rowKeys, originColumn, originHolds });
}

/** Puts a sheet into the clone's sheet called `name`, or with no name, on a sheet of its own. */
export function stackWith(copy: Settings, choice: SheetChoice, name: string): void {
  const left = stackMates(copy, choice);
  if (left[0]) Object.assign(left[0], originOf(copy, choice));
  if (left.length === 1)
    for (const mate of left.filter(({ pattern }) => !pattern))
      Object.assign(mate, { stack: undefined, ...NO_ORIGIN });
  for (const { join } of name === '' || left.length > 0 ? [] : named(copy, outputNameOf(choice)))
    if (join) join.to = name;
  Object.assign(choice, {
    stack: undefined,
    pattern: undefined,
    ...NO_ORIGIN,
    renameAs: name || undefined,
  });
  const members = name === '' ? [] : named(copy, name).filter(({ join }) => !join);
  for (const member of members) member.stack = true;
  const model = members.find((member) => member !== choice);
  if (model && isUntouched(choice)) takeChoices(choice, model);
}

/** Renames the clone's sheet that `choice` gives rows to. */
export function renameTable(copy: Settings, choice: SheetChoice, name: string): void {
  const members = [choice, ...stackMates(copy, choice)];
  const joins = named(copy, outputNameOf(choice)).flatMap(({ join }) => join ?? []);
  for (const member of members)
    member.renameAs = name.trim() || (members.length > 1 ? choice.name : undefined);
  for (const join of joins) join.to = outputNameOf(choice);
}

/** Joins a sheet to another, or with no `join` makes it a sheet of its own. The other sheet publishes the id. */
export function setJoin(choice: SheetChoice, join: SheetChoice['join']): void {
  Object.assign(choice, { join, keysByRow: undefined, readers: undefined, everyReader: undefined });
  if (!join) choice.rowKeys = undefined;
  for (const name of [join?.on ?? []].flat()) setAction(choice, name, 'skip');
}

/** A rule opens columns by their headers, so one that would fall to the other sheet's readers starts as skipped. */
export function startJoin(copy: Settings, choice: SheetChoice, join: NonNullable<SheetChoice['join']>): void {
  setJoin(choice, join);
  for (const { readers = [] } of named(copy, join.to))
    for (const name of readers.flatMap(({ opens }) => opens))
      if (choice.columns?.some((entry) => entry.name === name && entry.action === 'encrypt'))
        setAction(choice, name, 'skip');
}

/** What several names start with, such as "Staff" for "Staff north" and "Staff south". */
export function sharedName([first = '', ...others]: string[]): string {
  const words = first.split(' ');
  const count = words.findIndex((word, at) =>
    others.some((name) => fold(name.split(' ')[at] ?? '') !== fold(word)),
  );
  return (count < 0 ? words : words.slice(0, count)).join(' ').replace(/[\s,:–-]+$/, '');
}
