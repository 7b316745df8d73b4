// The groups of a set of keys by row, for their notes. A refresh may be stopped for a reason that does not touch them.
import { problemOfChange } from '../../../shared/check/changes.ts';
import type { Group, Input } from '../../../shared/contract.ts';
import { at, throwProblems } from '../../../shared/failure.ts';
import { encodeKey } from '../../../shared/format/keys.ts';
import { findDecision } from '../../../shared/plan/columns.ts';
import { cellFor, publishedRows } from '../../../shared/plan/row-cells.ts';
import type { SourceColumn } from '../../../shared/plan/rules.ts';
import type { PlannedSource } from '../../../shared/plan/selection.ts';
import { decidingColumns } from '../../../shared/plan/source.ts';
import { outputNameOf, type Settings, type SheetChoice } from '../../../shared/settings.ts';
import { GroupSet } from '../../memory/groups.ts';
import { check, type Checked } from '../check/check.ts';
import { sourcesIn, type Plan, type PlannedSheet } from '../plan/plan.ts';

const OUTCOME = 'Until then the notes cannot be listed, since a key could go to the wrong person.';

/** The settings, with only the sheets that have this set's groups, and those that are joined to them. */
export function narrowedTo(settings: Settings, set: string): Settings {
  const hasSet = ({ keysByRow, rowKeys }: SheetChoice) => keysByRow !== undefined && rowKeys?.set === set;
  const names = settings.masters.flatMap(({ sheets }) => sheets.filter(hasSet).map(outputNameOf));
  const isWanted = (choice: SheetChoice) => hasSet(choice) || (choice.join && names.includes(choice.join.to));
  return {
    ...settings,
    masters: settings.masters.map((master) => ({ ...master, sheets: master.sheets.filter(isWanted) })),
  };
}

/** An encrypted column stays out of the list, unless it is the one that names the groups there anyway. */
function besideIn({ decisions, grouping }: PlannedSource, name: string | undefined): number | undefined {
  const decision = name === undefined ? undefined : findDecision(decisions, name);
  const index = decision?.column.index;
  return decision?.action === 'encrypt' && index !== grouping?.index ? undefined : index;
}

/** The column whose value goes beside each group, in a sheet or one that is joined to it. */
const besideFor = (
  { sources }: PlannedSheet,
  own: number,
  name: string | undefined,
): SourceColumn | undefined =>
  sources.flatMap((one, source) => {
    const index = source === own || one.joinedOn ? besideIn(one, name) : undefined;
    return index === undefined ? [] : { source, index };
  })[0];

/** Throws if a sheet is missing, or a column that decides the groups or goes beside them is missing or in doubt. */
function checkGroups(plan: Plan, beside: string | undefined): Checked {
  const sources = sourcesIn(plan).map(({ source }) => source);
  const isWhole =
    sources.length === plan.settings.masters.flatMap(({ sheets }) => sheets).length &&
    sources.every(
      ({ sheet, grouping, joinedOn, conditions }) =>
        sheet.isEmpty || ((grouping ?? joinedOn) && conditions.length === (sheet.choice.where?.length ?? 0)),
    );
  const touching = ['header-row', 'master-failing', 'updating'];
  throwProblems(
    plan.problems.filter(({ code }) => !isWhole || touching.includes(code)),
    OUTCOME,
  );
  const checked = check(plan);
  const doubts = checked.doubts.filter(({ source, columns }) =>
    [...decidingColumns(source), besideIn(source, beside) ?? -1].some(
      (index) => columns?.includes(index) ?? true,
    ),
  );
  const changes = [
    ...doubts.map(({ change }) => change),
    ...checked.changes.filter(({ kind }) => kind === 'groups-rekeyed'),
  ];
  throwProblems(
    changes.map((change) => problemOfChange(change, 'Correct that, or review and publish.')),
    OUTCOME,
  );
  return checked;
}

export function listGroups(plan: Plan, { set, beside }: Input<'listGroups'>): Group[] {
  const planned = checkGroups(plan, beside).sets.get(set)?.groups;
  const found = new Map<string, { label: string; rows: number; beside: Set<string> }>();
  for (const output of plan.outputs) {
    const places = output.sources.map((_, source) => besideFor(output, source, beside));
    for (const row of publishedRows(output)) {
      const { selection, grouping } = at(output.sources, row.source);
      const value = selection.groups[row.position];
      if (value === undefined || !grouping) continue;
      const shownIn = (place: SourceColumn | undefined) => {
        const cell = place && cellFor(output, row, place);
        return (cell?.shown ?? String(cell?.value ?? '')).trim();
      };
      const label = shownIn({ source: row.source, index: grouping.index });
      const group = found.get(value) ?? { label, rows: 0, beside: new Set() };
      found.set(value, group);
      group.rows += 1;
      if (group.beside.size < 2) group.beside.add(shownIn(places[row.source]));
    }
  }
  const stored = new GroupSet(plan.settings.clone.id ?? '', set);
  const isHandedOut = stored.handedOut();
  return [...found].flatMap(([value, { label, rows, beside: texts }]) => {
    const group = planned?.get(value);
    if (!group) return [];
    // `beside` is given only if all the group's rows agree on it. Otherwise a team's key could be mailed to whichever
    // member comes first, or is the only one with an e-mail address.
    const [only, another] = texts;
    return {
      id: group.id,
      value,
      label,
      rows,
      isNew: !isHandedOut(group.id, group.counter),
      isPublished: !group.isNew,
      privateKey: encodeKey(stored.secretOf(group.id, group.counter)),
      beside: another === undefined ? only || undefined : null,
    };
  });
}
