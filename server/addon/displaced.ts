// Settings can be imported into another setup, and then name the first one's clone. Only one of them can refresh its sheets.
import { collecting } from '../../shared/failure.ts';
import { listedNames, quoted } from '../../shared/wording.ts';
import { lineageOf } from '../clone/metadata.ts';
import { recordNames } from '../google/properties.ts';
import { keepNotices } from '../memory/notices.ts';
import { savedLineage } from '../memory/settings.ts';
import { listSetups, placeOfSetup, setupOf, inSetup, type Setup } from '../memory/setups.ts';
import { updateStatus } from '../memory/status.ts';
import type { Plan } from '../publish/plan/plan.ts';

const LINEAGE = 'lineage:';

/** The user's other setups, in any spreadsheet, whose sheets this plan replaces. */
export function displacedBy(setup: Setup, { destination }: Plan): Setup[] {
  const own = savedLineage(setup);
  const lineages = (destination?.replaced ?? [])
    .flatMap((replaced) => (replaced && lineageOf(replaced.sheet)) ?? [])
    .filter((lineage) => lineage !== own);
  if (lineages.length === 0) return [];
  const places = new Set([
    ...listSetups(setup.hostId).map(({ id }) => placeOfSetup({ hostId: setup.hostId, id })),
    ...recordNames().flatMap((name) => (name.startsWith(LINEAGE) ? name.slice(LINEAGE.length) : [])),
  ]);
  return [...places]
    .map(setupOf)
    .filter((other) => collecting([], () => lineages.includes(inSetup(other, () => savedLineage(other)))));
}

export function takeoverWarning(setup: Setup, plan: Plan): string | undefined {
  const others = displacedBy(setup, plan);
  if (others.length === 0) return undefined;
  const names = listSetups(setup.hostId)
    .filter(({ id }) => others.some((other) => other.hostId === setup.hostId && other.id === id))
    .map(({ name }) => name);
  const whose =
    names.length > 0 ? `your setup ${listedNames(names)}` : 'a setup in another of your spreadsheets';
  return `${quoted(plan.destination?.book.title ?? '')} is the clone of ${whose}. If you publish to it from here, that setup can no longer refresh it, and its schedule is turned off.`;
}

/** Its schedule could only fail from now on. A trigger that is left with no schedule deletes itself. */
export function standDown(other: Setup, cloneTitle: string): void {
  const message = `Another of your setups has taken over ${quoted(cloneTitle)}, so this one no longer refreshes it, and its schedule is off.`;
  updateStatus(other, { schedule: undefined, isBehind: undefined, readers: undefined });
  keepNotices(other, [{ code: 'replaces-settings', message }]);
}
