// Saves the owner's unpublished choices. What they take away from a key holds from now on, with no review.
import { withdrawalsIn } from '../../shared/check/withdrawals.ts';
import type { Input, Outputs } from '../../shared/contract.ts';
import { isUnseen, type Turn, type Turns } from '../../shared/contract/turns.ts';
import type { Settings } from '../../shared/settings.ts';
import { readBook } from '../google/book.ts';
import { randomId } from '../google/execution.ts';
import { exclusively } from '../jobs/lock.ts';
import { recallSettings, saveDraft } from '../memory/settings.ts';
import { scopeOf, type Setup } from '../memory/setups.ts';
import { readStatus, updateStatus, type Status } from '../memory/status.ts';
import { withdraw, withdrawnKeys } from '../memory/withdrawn.ts';
import { endJob, isUnfinishedReview } from './jobs.ts';

function saveAndWithdraw(setup: Setup, settings: Settings | null): Outputs['saveDraft'] {
  if (!settings || !readStatus(setup).publishedAt) return { saved: saveDraft(setup, settings) };
  const host = readBook({ id: setup.hostId });
  const { published, draft } = recallSettings(host, setup);
  const cloneId = published?.clone.id;
  // Settings that were imported over these are no edit of them, and take nothing away until they are published.
  const before = [published, draft].filter((one) => one && one.basedOn === settings.basedOn).pop();
  const withdrawals = published && before ? withdrawalsIn(published, before, settings) : [];
  if (cloneId === undefined || withdrawals.length === 0) return { saved: saveDraft(setup, settings) };
  try {
    // A job that is under way would publish for these keys once more.
    endJob(setup, 'publish');
  } finally {
    withdraw(cloneId, scopeOf(setup), withdrawals);
    updateStatus(setup, { isBehind: true });
  }
  return {
    saved: saveDraft(setup, settings),
    narrowed: {
      published: recallSettings(readBook(host), setup).published,
      withdrawn: withdrawnKeys(cloneId, scopeOf(setup)),
    },
  };
}

/** A publish puts markers on the master's columns, and the draft takes them in with no doing of the owner's. */
const choicesIn = (settings: Settings | null | undefined) =>
  JSON.stringify(settings ?? null, (name, value: unknown) => (name === 'tag' ? undefined : value));

/** Resuming an unfinished publish would publish the choices from before this change, and then delete this draft. */
const outdatesPublish = (setup: Setup, settings: Settings | null) =>
  isUnfinishedReview(setup) &&
  choicesIn(settings) !== choicesIn(recallSettings(readBook({ id: setup.hostId }), setup).draft);

/** Whether settings from a page would undo what another has saved or published. */
export const areStale = ({ draftTurn }: Status, { turn, seen }: Turns): boolean =>
  turn !== undefined && isUnseen(draftTurn, turn.page, seen);

/** Follows every change of the draft. One that no page made is news to all of them. */
export const noteTurn = (
  setup: Setup,
  draftTurn: Turn = { page: randomId(), serial: 0 },
  more: Status = {},
): void => updateStatus(setup, { ...more, draftTurn });

export const keepDraft = (
  setup: Setup,
  { settings, aim, isImported, turn, seen }: Input<'saveDraft'>,
): Outputs['saveDraft'] =>
  exclusively(() => {
    const status = readStatus(setup);
    if (areStale(status, { turn, seen })) return { saved: false, isStale: true };
    // Google does not keep a page's calls in order.
    if (turn && status.draftTurn?.page === turn.page && status.draftTurn.serial > turn.serial)
      return { saved: true };
    const isOutdated = outdatesPublish(setup, settings);
    if (isOutdated) endJob(setup, 'publish');
    const outcome = saveAndWithdraw(setup, settings);
    noteTurn(setup, turn, { aim: aim ?? status.aim, isImported: isImported || undefined });
    return { ...outcome, ...(isOutdated && { endedPublish: true }) };
  });
