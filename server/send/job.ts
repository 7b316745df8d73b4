// Works through the queue. A mail is noted straight after it has gone, so a run that is killed skips nobody, and the
// next run repeats one mail at most.
import { MOST_VIEWERS } from '../../shared/contract/sending.ts';
import { mailsLeft } from '../google/mail.ts';
import type { NotShared } from '../google/permissions.ts';
import type { Summary } from './log.ts';
import { post } from './post.ts';
import { deliveryOf, leavers, reasonFor, statusOf, type Queue, type Recipient } from './queue.ts';
import { Viewers } from './viewers.ts';

type Held = Summary['held'];

/** After this many unclear answers a mail counts as failed. */
const MOST_TRIES = 3;

const QUOTA: Held = { message: 'Google allows you no more mails today.', isQuota: true };
const NO_PERMISSION: Held = { message: 'ColumnSeal does not have your permission to send mail.' };
const SHARING_LIMIT: Held = { message: 'Google lets you share with no more people today.' };
const NOT_SHARED: Held = { message: 'Choose who can open the clone, so that the links work.' };
const NO_LETTER: Held = { message: 'The message has not been saved. Edit its text, and save it.' };
const HOLDS_MASTER: Held = {
  message:
    'The clone now also holds a master, which its readers could read in full. Publish to a spreadsheet of its own.',
};
const LINK_OFF: Held = {
  message:
    'The clone is no longer shared by link, so the links would open nothing. Choose again who can open it.',
};

function reasonOf({ refused, said }: NotShared): string {
  if (refused === 'no-account')
    return 'This address has no Google account, so the clone cannot be shared with it. Sharing by link needs none.';
  if (refused === 'domain') return 'Your organisation does not allow sharing with this address.';
  return `Google would not share the clone with this address. A file takes about ${MOST_VIEWERS} people. It said: ${said}`;
}

function takeOffLeavers(queue: Queue, viewers: Viewers, deadline: number): void {
  const addresses = leavers(queue);
  for (const address of addresses) if (Date.now() < deadline) viewers.remove(address);
  if (addresses.length > 0) queue.log.viewers.save();
}

function fail(queue: Queue, recipient: Recipient, reason: string): void {
  const { due, tries: _, ...delivery } = deliveryOf(queue, recipient);
  queue.log.deliveries.note(recipient.id, { ...delivery, failed: { reason, letter: due } });
}

function mail(queue: Queue, recipient: Recipient): Held {
  const { due, tries = 0, failed: _, ...delivery } = deliveryOf(queue, recipient);
  const letter = due && queue.choices.letters?.[due];
  if (!letter) return NO_LETTER;
  const notSent = post(queue.audience, letter, recipient);
  if (!notSent) queue.log.deliveries.note(recipient.id, { ...delivery, sentAt: Date.now() });
  else if (notSent.why === 'quota') return QUOTA;
  else if (notSent.why !== 'unknown')
    fail(queue, recipient, 'Google does not take this as a mail address. Correct it in the master.');
  else if (tries + 1 >= MOST_TRIES)
    fail(queue, recipient, `Google did not confirm this mail. It said: ${notSent.said}`);
  else {
    queue.log.deliveries.note(recipient.id, { ...delivery, due, tries: tries + 1 });
    return { message: `Google did not take a mail just now. It said: ${notSent.said}` };
  }
  return undefined;
}

function deliver(queue: Queue, viewers: Viewers, deadline: number): Held {
  const { audience, choices } = queue;
  const triesOf = (recipient: Recipient) => deliveryOf(queue, recipient).tries ?? 0;
  // A mail that Google stumbled over goes last, so that it holds up no other.
  const waiting = audience.recipients
    .filter((recipient) => statusOf(queue, recipient) === 'waiting')
    .sort((a, b) => triesOf(a) - triesOf(b));
  if (waiting.length === 0) return undefined;
  if (!choices.way) return NOT_SHARED;
  if (choices.way !== 'own' && audience.holdsMaster) return HOLDS_MASTER;
  if (choices.way === 'link' && viewers.isLinkOff()) return LINK_OFF;
  let left = mailsLeft();
  let held: Held;
  for (const recipient of waiting) {
    if (Date.now() >= deadline) return undefined;
    const refusal =
      choices.way === 'people' ? viewers.add(recipient.address, reasonFor(queue, recipient)) : undefined;
    if (refusal?.refused === 'daily-limit') held ??= SHARING_LIMIT;
    else if (refusal) fail(queue, recipient, reasonOf(refusal));
    if (refusal || !deliveryOf(queue, recipient).due) continue;
    if (!left) {
      held ??= left === 0 ? QUOTA : NO_PERMISSION;
      continue;
    }
    const stopped = mail(queue, recipient);
    if (stopped) return stopped;
    // A refused address uses none of the quota, so the count is asked for again before it is believed.
    left = left > 1 ? left - 1 : mailsLeft();
  }
  return held;
}

/** A group's key counts as handed out once all its addresses have it. */
function markMailed(queue: Queue): void {
  const unmarked = queue.audience.recipients.filter(({ isNew }) => isNew);
  const owed = new Set(unmarked.flatMap((one) => (deliveryOf(queue, one).sentAt ? [] : one.keyId)));
  queue.audience.markHandedOut(unmarked.filter(({ keyId }) => !owed.has(keyId)));
}

/** Goes on until `deadline`, and gives what keeps it from going further, if anything does. */
export function work(queue: Queue, deadline: number): Held {
  const viewers = new Viewers(queue.audience.clone, queue.log);
  takeOffLeavers(queue, viewers, deadline);
  const held = deliver(queue, viewers, deadline);
  markMailed(queue);
  return held;
}
