// A tab that a pattern added is in no saved settings, so its name is remembered here. The origin column keeps the name
// that was first published, as it does for a reviewed tab, since a new name may be private.
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';
import { scopeOf, type Setup } from '../memory/setups.ts';
import type { Plan } from '../publish/plan.ts';

/** What the origin column says of each added tab, by the ids of its master and its sheet. */
export type TabNames = Record<string, string>;

const nameOf = (setup: Setup) => `tabs:${scopeOf(setup)}`;

const addedTabs = ({ outputs }: Plan) =>
  outputs
    .filter(({ columns }) => columns.some(({ isOrigin }) => isOrigin))
    .flatMap(({ sources }) => sources.map(({ sheet }) => sheet))
    .filter(({ choice, given }) => choice !== given)
    .map((tab) => ({ id: `${tab.masterId}/${tab.sheetId}`, tab }));

export function restoreTabNames(setup: Setup, plan: Plan): void {
  let saved: TabNames | undefined;
  for (const { id, tab } of addedTabs(plan)) {
    saved ??= readRecord<TabNames>(nameOf(setup)) ?? {};
    tab.reviewedPlace = saved[id] ?? tab.reviewedPlace;
  }
}

export const tabNamesOf = (plan: Plan): TabNames =>
  Object.fromEntries(addedTabs(plan).map(({ id, tab }) => [id, tab.reviewedPlace]));

/** Call it only once the names are published. Until then, the owner can still keep one out by renaming its tab. */
export function saveTabNames(setup: Setup, names: TabNames = {}): void {
  if (Object.keys(names).length > 0) writeRecord(nameOf(setup), names);
}

export const forgetTabNames = (setup: Setup): void => deleteRecord(nameOf(setup));
