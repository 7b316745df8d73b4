// Turns a plan's columns back into names. A name can mean two columns, as when joined sheets both have "Email". So each
// is looked up again in the new choices, and is used only if it leads to the very same columns.
import { at, type Problem } from '../failure.ts';
import type { SheetChoice } from '../settings.ts';
import { quoted } from '../wording.ts';
import { bindSheets, lacks, nameInClone, type BoundSheet, type ColumnRef } from './bind.ts';
import { asChoices, mapColumns, type Scope } from './column-uses.ts';
import type { Decision } from './columns.ts';
import { fold, hasWildcard } from './names.ts';
import type { MasterSheet } from './source.ts';
import type { Column } from './table.ts';

type Bound = BoundSheet<MasterSheet>;

/** What the new choices call each column: in its master, and in the clone. */
type Names = Map<Column, [label: string, inClone: string]>;

const has = (decisions: Decision[], { column }: Decision) => decisions.some((one) => one.column === column);

function usesNow(was: Bound, now: Bound, names: Names, problems: Problem[]) {
  /** A name for `wanted`, which are some of the reference's columns. One that was a header follows that header. */
  function nameFor({ name, columns }: ColumnRef, wanted: Decision[], scope: Scope): string {
    const [labels = [], inClone = []] = [0, 1].map((kind) =>
      wanted.flatMap(({ column }) => names.get(column)?.[kind] ?? []),
    );
    const wasHeader = wanted.every(({ label }) => fold(label) === fold(name));
    const isHarmless = (other: Decision) =>
      has(columns, other) || (scope.startsWith('opens') && other.action !== 'encrypt');
    const found = [...(wasHeader ? [...labels, name] : [name, ...labels]), ...inClone].find((candidate) => {
      const meant = now.lookUp(candidate, scope);
      return wanted.every((one) => has(meant, one)) && meant.every(isHarmless);
    });
    const message = `${quoted(name)} now has the same header as another column of ${quoted(was.outputName ?? '')}, so your choices cannot tell the two apart. Give one of them another header in its spreadsheet.`;
    if (found === undefined && !problems.some((problem) => problem.message === message))
      problems.push({ code: 'bad-settings', message });
    return found ?? name;
  }

  /** A rule keeps a column whose new header no longer fits its pattern, and lets go of one that has been removed. */
  function opened(ref: ColumnRef, scope: Scope): string[] {
    const { name, columns } = ref;
    const isLiteral = name !== '*' && (!hasWildcard(name) || columns.some(({ label }) => label === name));
    const stays = lacks(was, name) ? lacks(now, name) : !isLiteral || columns.length === 0;
    const covered = stays ? now.lookUp(name, scope) : [];
    const others = columns.filter((one) => !has(covered, one)).map((one) => nameFor(ref, [one], scope));
    return [...new Set([...(stays ? [name] : []), ...others])];
  }

  const one = (ref: ColumnRef, scope: Scope) =>
    ref.columns.length > 0 ? nameFor(ref, ref.columns, scope) : ref.name;
  return mapColumns(was.uses, one, (ref, scope) => {
    if (scope !== 'own') return opened(ref, scope);
    return ref.columns.length > 0 || lacks(now, ref.name) || now.sheet.isEmpty ? [one(ref, scope)] : [];
  });
}

/** `choices` has each sheet's new choices by its old ones. This makes them refer to the columns that the old ones did. */
export function followRenames(
  sheets: Bound[],
  choices: Map<SheetChoice, SheetChoice>,
  problems: Problem[],
): void {
  const next = sheets.map(({ sheet, outputName }) => {
    const choice = { ...sheet.choice, ...choices.get(sheet.choice) };
    choice.join &&= { ...choice.join, to: outputName ?? choice.join.to };
    return { ...sheet, choice };
  });
  const rebound = bindSheets(next);
  const names: Names = new Map(
    rebound.flatMap((bound) =>
      bound.decisions.map((decision) => [decision.column, [decision.label, nameInClone(bound, decision)]]),
    ),
  );
  sheets.forEach((was, position) => {
    const now = at(rebound, position);
    const { choice } = now.sheet;
    const { join, ...uses } = asChoices(usesNow(was, now, names, problems));
    const to = choice.join?.to ?? '';
    choices.set(was.sheet.choice, {
      ...choice,
      ...uses,
      rename: choice.rename,
      join: join && { ...join, to },
    });
  });
}
