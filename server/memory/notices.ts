// A run's messages last until the next run. What happened only in that run is also kept until the owner dismisses it.
import type { RunNotice } from '../../shared/contract/screens.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import type { Setup } from './setups.ts';
import { MOST_MESSAGE_CHARACTERS, readStatus, updateStatus } from './status.ts';

/** They share the user's small store with everything else. */
const MOST_NOTICES = 12;

const idOf = (message: string) => digestOf(message, 10);

/** The newest comes first, and a repeat takes the place of its earlier self. */
export function keepNotices(setup: Setup, found: Pick<RunNotice, 'code' | 'message'>[]): void {
  if (found.length === 0) return;
  const added = found.map(({ code, message: whole }) => {
    const message = whole.slice(0, MOST_MESSAGE_CHARACTERS);
    return { id: idOf(message), at: Date.now(), code, message };
  });
  const earlier = readStatus(setup).notices?.filter(({ id }) => !added.some((one) => one.id === id)) ?? [];
  // When there are too many, news of people goes first: the list of people and the history have that too.
  const all = [...added, ...earlier];
  const spare = all
    .filter(({ code }) => code !== 'set-aside')
    .reverse()
    .slice(0, Math.max(0, all.length - MOST_NOTICES));
  updateStatus(setup, { notices: all.filter((one) => !spare.includes(one)).slice(0, MOST_NOTICES) });
}

export function dismissNotice(setup: Setup, id: string): void {
  const { notices, lastRun } = readStatus(setup);
  updateStatus(setup, {
    notices: notices?.filter((one) => one.id !== id),
    lastRun: lastRun && { ...lastRun, messages: lastRun.messages.filter((message) => idOf(message) !== id) },
  });
}
