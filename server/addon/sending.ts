// Runs a setup's mail queue, for the sidebar and for the trigger. The caller holds the lock.
import { PEOPLE } from '../../shared/contract/people.ts';
import type { MailProgress } from '../../shared/contract/sending.ts';
import { collecting, Failure } from '../../shared/failure.ts';
import { explainError } from '../../shared/platform-errors.ts';
import { counted } from '../../shared/wording.ts';
import { mailsLeft } from '../google/mail.ts';
import { deleteRecord, hasRecord, writeRecord } from '../google/properties.ts';
import { keepNotices } from '../memory/notices.ts';
import { placeOfSetup, type Setup } from '../memory/setups.ts';
import { readStatus } from '../memory/status.ts';
import { readChoices, storedChoices, type Choices } from '../send/choices.ts';
import { work } from '../send/job.ts';
import { hasViewers, openLog, readSummary } from '../send/log.ts';
import {
  awaitsKeys,
  followAddresses,
  mailProgressOf,
  statusOf,
  recountViewers,
  type Queue,
} from '../send/queue.ts';
import { audienceOf } from './audience.ts';
import { savedSettings } from './publishing.ts';
import { ensureTrigger, missingAuthorization } from './trigger.ts';

const flagOf = (setup: Setup) => `sending:${placeOfSetup(setup)}`;

/** This user's trigger has the setup's queue to see to. */
export const isSending = (setup: Setup): boolean => hasRecord(flagOf(setup));

export const endSending = (setup: Setup): void => deleteRecord(flagOf(setup));

/** With no trigger to be had, the queue goes on when the sidebar is next opened at it. */
export function goOnAlone(setup: Setup): void {
  if (isSending(setup) || missingAuthorization()) return;
  if (collecting([], () => ensureTrigger(setup.hostId))) writeRecord(flagOf(setup), true);
}

export function publishedClone(setup: Setup) {
  const settings = savedSettings(setup);
  const { id, title = '' } = settings.clone;
  if (id === undefined) throw new Failure('not-saved', 'Publish first. Then the clone can be shared.');
  return { settings, clone: { id, title }, choices: readChoices(setup, id) };
}

export function openQueue(setup: Setup, unsaved?: Choices) {
  const { settings, clone, choices: saved } = publishedClone(setup);
  const choices = unsaved ?? saved;
  const queue = { audience: audienceOf(setup, settings, choices), choices, log: openLog(setup, clone) };
  const readdressed = new Set(followAddresses(queue).map(({ keyId }) => keyId)).size;
  const message = `The address beside ${counted(readdressed, 'group')} has changed, and nothing was sent to it. Check it under Share and send, where it is listed as Not sent. A link that went to the earlier address works until you replace that group's key.`;
  if (readdressed > 0) keepNotices(setup, [{ code: 'people', message }]);
  recountViewers(queue);
  return queue satisfies Queue;
}

/** Works for `time` once the queue is open. A failure is kept as the reason why mails wait. */
export function stepQueue(setup: Setup, time: number): MailProgress {
  const { publishedAt } = readStatus(setup);
  const queue = openQueue(setup);
  queue.log.summary.held = undefined;
  // While groups cannot be listed, it is not known whether any of them waits, or has left.
  const { problem } = queue.audience;
  // Before the work, in case this run is killed.
  if (mailProgressOf(queue).canGoOn || problem) goOnAlone(setup);
  let held: Queue['log']['summary']['held'];
  try {
    held = work(queue, Date.now() + time);
  } catch (error) {
    held = { message: explainError(error).message };
  }
  const queued = queue.audience.recipients.filter(
    (one) => one.isNew && one.holder.set === PEOPLE && statusOf(queue, one) === 'waiting',
  ).length;
  queue.log.noteSummary({ held, queued, publishedAt, awaitsKeys: awaitsKeys(queue) });
  const progress = mailProgressOf(queue);
  if (!progress.canGoOn && !progress.held && !problem) endSending(setup);
  return progress;
}

/** Whether a step could do anything. It opens no file, since the trigger asks every hour. */
export function hasWork(setup: Setup): boolean {
  const [choices, status] = [storedChoices(setup), readStatus(setup)];
  const cloneId = status.readers?.cloneId ?? choices?.cloneId;
  if (cloneId === undefined) return isSending(setup);
  const { held, publishedAt, ...summary } = readSummary(setup, cloneId);
  // Another setup may have put on the file someone whom this one's publish has shut out.
  const followsPublishes =
    choices?.sendsToNew || choices?.tellsOfChanges || summary.awaitsKeys || hasViewers(cloneId);
  if (followsPublishes && publishedAt !== status.publishedAt) return true;
  return isSending(setup) && !(held?.isQuota && mailsLeft() === 0);
}

/** A publish stands whatever becomes of its mails. What cannot be done now is left to the trigger. */
export function followPublish(setup: Setup, time: number): MailProgress | undefined {
  try {
    return hasWork(setup) ? stepQueue(setup, time) : undefined;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (error.code === 'not-saved') endSending(setup);
    else goOnAlone(setup);
    return undefined;
  }
}
