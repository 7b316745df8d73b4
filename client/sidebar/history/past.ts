// Fetches a clone's history, and only as far back as a question reaches.
import { signal } from '@preact/signals';
import type { Made, Publish } from '../../../shared/history/entries.ts';
import type { Past } from '../../../shared/history/timeline.ts';
import { call } from '../../bridge.ts';

export async function openHistory() {
  const { past: fetched, owner } = await call('readHistory', {});
  if (!fetched) return undefined;
  const { parts, ...rest } = fetched;
  const past = signal<Past>({ ...rest, entries: [] });
  /** Every entry from this time on is here. */
  const from = signal(parts.length > 0 ? Infinity : 0);
  let queue = Promise.resolve();
  async function fetchBackTo(time: number) {
    for (let [part] = parts; part && from.value > time; [part] = parts) {
      const { entries } = await call('readEntries', { part: part.name });
      parts.shift();
      past.value = { ...past.value, entries: [...past.value.entries, ...entries] };
      from.value = parts.length > 0 ? part.from : 0;
    }
  }
  const reach = (time: number) => (queue = queue.catch(() => undefined).then(() => fetchBackTo(time)));
  await reach(Number.MAX_SAFE_INTEGER);
  return { past, from, reach, authorOf: ({ by }: Made) => by || owner };
}

export type OpenHistory = NonNullable<Awaited<ReturnType<typeof openHistory>>>;

const two = (number: number) => String(number).padStart(2, '0');

/** In the browser's time zone, as a date field has it. */
export function dayOf(time: number): string {
  const date = new Date(time);
  return `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;
}

export const clockOf = (time: number): string => new Date(time).toTimeString().slice(0, 5);

const HOW: Record<Publish['how'], string> = {
  review: 'Published by',
  refresh: 'Refreshed by',
  script: 'A script of',
};

export const madeBy = (author: string, how?: Publish['how']): string => `${how ? HOW[how] : 'By'} ${author}`;
