// What the server has read of the chosen sheets: their columns, with the first rows.
import { signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { ColumnInfo, SheetDescription } from '../../../shared/contract.ts';
import { explainError } from '../../../shared/platform-errors.ts';
import type { SheetChoice } from '../../../shared/settings.ts';
import { call } from '../../bridge.ts';
import { followMaster, settings, textOf } from './draft.ts';
import type { Sampled } from './proposals.ts';
import { columnsOf, partsIn, type Part, type Table, type TableColumn } from './tables.ts';

/** A text says why the sheet could not be read. */
const known = signal(new Map<string, SheetDescription | string>());
const asking = new Set<string>();
/** Google allows a user 30 executions at once, and 60 reads a minute. */
const MOST_AT_ONCE = 4;

const keyOf = (masterId: string, { sheetId, name, headerRow, headerRows }: SheetChoice) =>
  JSON.stringify([masterId, sheetId ?? name, headerRow, headerRows]);

const lookUp = ({ master, choice }: Part) => known.value.get(keyOf(master.id, choice));

export function keepDescription(
  masterId: string,
  choice: SheetChoice,
  found: SheetDescription | string,
): void {
  known.value = new Map(known.value).set(keyOf(masterId, choice), found);
}

export const forgetDescriptions = (): void => void (known.value = new Map());

export function descriptionOf(part: Part): SheetDescription | undefined {
  const found = lookUp(part);
  return typeof found === 'string' ? undefined : found;
}

/** Reads a sheet, and brings its choices up to date. If they were changed meanwhile, it reads it again. */
async function describe({ master: { id }, choice }: Part): Promise<void> {
  const key = keyOf(id, choice);
  if (asking.has(key) || asking.size >= MOST_AT_ONCE) return;
  asking.add(key);
  const found = await call('describeSheet', { masterId: id, choice, afresh: true }).catch(
    (error) => explainError(error).message,
  );
  asking.delete(key);
  if (typeof found === 'string') return keepDescription(id, choice, found);
  const now = partsIn(settings.value).filter((part) => keyOf(part.master.id, part.choice) === key);
  const same = now.find((part) => textOf(part.choice) === textOf(choice));
  if (!same) return now[0] && describe(now[0]);
  keepDescription(id, found.choice, found);
  followMaster(same.ref, found.choice);
}

/** The ends of a stack stand for the rest, unless they show a new column, which the rest may have too. */
function partsToRead({ members, joined }: Table): Part[] {
  const hasNew = members.some((part) => descriptionOf(part)?.columns.some(({ isNew }) => isNew));
  const isEnd = (index: number) => index === 0 || index === members.length - 1;
  return [...members.filter(({ choice }, index) => hasNew || isEnd(index) || !choice.columns), ...joined];
}

/** Reads what these tables still need, and says how far that is. */
export function useDescriptions(tables: Table[]) {
  const parts = tables.flatMap(partsToRead);
  const unread = parts.filter((part) => lookUp(part) === undefined);
  useEffect(() => unread.forEach((part) => void describe(part)));
  return {
    isReading: unread.length > 0,
    failures: parts.flatMap((part) => {
      const message = lookUp(part);
      return typeof message === 'string' ? [{ part, message }] : [];
    }),
  };
}

export const infosOf = ({ places }: TableColumn): ColumnInfo[] =>
  places.flatMap(
    ({ part, entry }) => descriptionOf(part)?.columns.find(({ name }) => name === entry.name) ?? [],
  );

export const sampleOf = (name: string, infos: ColumnInfo[]): Sampled => ({
  name,
  values: infos.flatMap(({ cells }) => cells.map(({ shown = '' }) => shown.trim())).filter(Boolean),
});

export const samplesOf = (table: Table): Sampled[] =>
  columnsOf(table).map((column) => sampleOf(column.name, infosOf(column)));
