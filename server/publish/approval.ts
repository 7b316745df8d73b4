// What is kept of a publish for the next one: the approved settings, markers on the masters' columns, and sketches.
import { keysDigest } from '../../shared/access/based-on.ts';
import { isLasting } from '../../shared/access/changes.ts';
import { sketchOf } from '../../shared/access/sketch.ts';
import { failedWith } from '../../shared/failure.ts';
import { isGuess } from '../../shared/plan/adopt.ts';
import { groupBy } from '../../shared/plan/names.ts';
import type { Source } from '../../shared/plan/source.ts';
import { adoptSheet, relinkJoins, withChoices } from '../../shared/plan/spell-out.ts';
import { MARKER_KEY, type Column } from '../../shared/plan/table.ts';
import type { ColumnChoice, Settings, SheetChoice } from '../../shared/settings.ts';
import { randomId } from '../google/execution.ts';
import { addMetadata, onColumn } from '../google/requests.ts';
import { applyBatch } from '../google/sheets.ts';
import { sketchDigest, type Sketches } from '../memory/sketches.ts';
import { sketchNameOf } from './earlier-sketch.ts';
import type { Plan } from './plan.ts';
import { readersIn } from './survey.ts';

const MOST_ACCEPTED = 200;

/** For each decision of a sheet, its entry in the settings that will be saved. */
type Entries = Map<Source, (ColumnChoice | undefined)[]>;

export function sketchesOf({ outputs, surveys }: Plan, entries?: Entries): Sketches {
  const made = outputs.flatMap((output) =>
    output.sources.flatMap((source) => {
      const surveyed =
        source.sheet.choice.columns && !source.sheet.isEmpty && surveys?.get(source.sheet.table);
      if (!surveyed) return [];
      const readersOf = readersIn(output, source);
      const columns = source.decisions.map((decision, position) => ({
        decision,
        entry: entries ? entries.get(source)?.[position] : decision.followed?.entry,
        readers: readersOf(decision),
      }));
      return [
        [sketchNameOf(source), sketchOf(surveyed.survey, columns, surveyed.keyColumn, sketchDigest)] as const,
      ];
    }),
  );
  return Object.fromEntries(made);
}

/**
 * A copy of a sheet's choices, to be saved. A column whose doubt the owner has just ticked is recorded as it is now, so
 * that the doubt does not come up again.
 */
function approvedChoice(
  source: Source,
  inDoubt: Set<Column>,
): { choice: SheetChoice; entries: (ColumnChoice | undefined)[] } {
  const { decisions, sheet } = source;
  if (decisions.some(({ column }) => inDoubt.has(column))) {
    const choice = adoptSheet(source, (decision) => isGuess(decision) && !inDoubt.has(decision.column));
    return { choice, entries: choice.columns ?? [] };
  }
  const copies = new Map(sheet.choice.columns?.map((entry) => [entry, { ...entry }]));
  return {
    choice: { ...sheet.choice, sheetId: sheet.sheetId, columns: [...copies.values()] },
    entries: decisions.map(({ followed }) => followed && copies.get(followed.entry)),
  };
}

/**
 * Puts a marker on each master column that has none. Skipped columns get one too, so that one cannot slip into the
 * clone by taking a plain column's header.
 */
function markColumns(entries: Entries): void {
  const listed = [...entries].flatMap(([{ sheet, decisions }, own]) =>
    decisions.flatMap(({ column }, position) => {
      const entry = own[position];
      return entry ? [{ sheet, column, entry }] : [];
    }),
  );
  for (const { column, entry } of listed) entry.tag ??= column.markers[0];
  const unmarked = listed.filter(({ column }) => column.markers.length === 0);
  for (const [id, own] of groupBy(unmarked, ({ sheet }) => [sheet.masterId])) {
    // A sheet that is published twice has each column listed twice.
    const groups = [...groupBy(own, ({ sheet, column }) => [`${sheet.sheetId} ${column.index}`]).values()];
    const marked = groups.map((uses) => ({ uses, marker: randomId() }));
    try {
      applyBatch(
        { id },
        marked.flatMap(({ uses: [use], marker }) =>
          use ? addMetadata(onColumn(use.sheet.sheetId, use.column.index), MARKER_KEY, marker) : [],
        ),
      );
      for (const { uses, marker } of marked) for (const { entry } of uses) entry.tag = marker;
    } catch (error) {
      // Without markers, columns are followed by their headers.
      if (!failedWith(error, 'read-only', 'limit', 'refused', 'drive-full', 'in-the-way')) throw error;
    }
  }
}

/**
 * Puts markers on the reviewed columns of each master that the user may edit, and gives what is to be saved if the
 * publish succeeds. It runs before the rows are copied: if a column shifts meanwhile, the job fails and these settings
 * are never saved.
 */
export function approve(plan: Plan): { settings: Settings; sketches: Sketches } {
  const approved = plan.outputs.flatMap(({ sources }) =>
    sources.map((source) => ({ source, ...approvedChoice(source, plan.inDoubt) })),
  );
  const entries: Entries = new Map(approved.map(({ source, entries }) => [source, entries]));
  markColumns(entries);
  const accepted = acceptedIn(plan);
  const choices = new Map(approved.map(({ source, choice }) => [source.sheet.choice, choice]));
  relinkJoins(plan.outputs, choices);
  const settings = withChoices(plan.settings, choices);
  return {
    settings: { ...settings, ...(accepted.length > 0 ? { accepted } : {}), basedOn: keysDigest(settings) },
    sketches: sketchesOf(plan, entries),
  };
}

/**
 * The ids of the accepted doubts. It adds all the plan's lasting doubts, so call it only for a plan with no problems,
 * where each of them has been ticked.
 */
export const acceptedIn = ({ settings, changes }: Plan): string[] =>
  [...(settings.accepted ?? []), ...changes.filter(isLasting).map(({ id }) => id)].slice(-MOST_ACCEPTED);
