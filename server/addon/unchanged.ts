// A scheduled run that has nothing to publish, and what readers are told of the schedule.
import { outputNameOf, type Settings } from '../../shared/settings.ts';
import { recordCheck } from '../clone/about.ts';
import { STANDARD_NAMES } from '../clone/metadata.ts';
import type { Book } from '../google/book.ts';
import { applyBatch } from '../google/sheets.ts';
import type { Setup } from '../memory/setups.ts';
import { lastRunOf, readStatus, updateStatus } from '../memory/status.ts';
import { fixedDueAt } from './due.ts';

const sheetsOf = ({ masters }: Settings) => masters.flatMap(({ sheets }) => sheets.map(outputNameOf));

/** Tells the clone's readers of the schedule, and with `checkedAt` that the clone was up to date at that time. */
export function tellReaders(setup: Setup, book: Book, settings: Settings, checkedAt?: number): void {
  const status = readStatus(setup);
  const { schedule } = status;
  const requests = recordCheck(book, STANDARD_NAMES, sheetsOf(settings), {
    every: schedule?.every,
    dueAt: fixedDueAt(checkedAt === undefined ? status : { schedule, checkedAt }),
    checkedAt,
  });
  if (requests.length > 0) applyBatch(book, requests);
}

export function noteUnchanged(
  setup: Setup,
  book: Book,
  settings: Settings,
  checkedAt: number,
  messages: string[],
): void {
  tellReaders(setup, book, settings, checkedAt);
  updateStatus(setup, { checkedAt, lastRun: lastRunOf('unchanged', true, messages) });
}
