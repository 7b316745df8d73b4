// The choices for sheets that were published and later removed from a setup. A sheet that is added again gets them
// back.
import { toAsciiJson } from '../../shared/format/bytes.ts';
import { choiceByPattern, type Tab } from '../../shared/plan/tabs.ts';
import type { Settings, SheetChoice } from '../../shared/settings.ts';
import { scopeOf, type Setup } from './setups.ts';
import { deleteState, readState, writeState } from './state.ts';

interface Entry {
  masterId: string;
  choice: SheetChoice;
}

const MOST_CHARACTERS = 16_000;

const nameOf = (setup: Setup) => `aside:${scopeOf(setup)}` as const;

const entriesIn = (settings: Settings | undefined): Entry[] =>
  settings?.masters.flatMap(({ id, sheets }) => sheets.map((choice) => ({ masterId: id, choice }))) ?? [];

const isFor = (masterId: string, sheetId: number | undefined) => (entry: Entry) =>
  entry.masterId === masterId && entry.choice.sheetId === sheetId;

/** The leading entries that fit in their share of the user's store. */
function fitting(entries: Entry[]): Entry[] {
  let room = MOST_CHARACTERS;
  return entries.filter((entry) => (room -= toAsciiJson(entry).length) >= 0);
}

export const forgetSetAside = (setup: Setup): void => deleteState(nameOf(setup));

/** Keeps the sheets that are in `before` and not in `after`. */
export function setAside(setup: Setup, before: Settings | undefined, after: Settings): void {
  const kept = entriesIn(after);
  const isOut = ({ masterId, choice }: Entry) => !kept.some(isFor(masterId, choice.sheetId));
  const earlier = readState<Entry[]>(nameOf(setup)) ?? [];
  const entries = [...entriesIn(before), ...earlier].filter(isOut);
  if (entries.length + earlier.length > 0) writeState(nameOf(setup), fitting(entries));
}

/** What the user last published of a master's tab with this setup, or of the pattern that it fits. */
export function lastChoice(
  setup: Setup,
  published: Settings | undefined,
  masterId: string,
  tab: Tab,
): SheetChoice | undefined {
  const among = (entries: Entry[]) => entries.find(isFor(masterId, tab.sheetId))?.choice;
  return (
    among(entriesIn(published)) ??
    (published && choiceByPattern(published, masterId, tab)) ??
    among(readState<Entry[]>(nameOf(setup)) ?? [])
  );
}
