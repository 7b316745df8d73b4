// Who is owed which mail. Whatever changes a table here also saves it.
import type { FileRef } from '../../shared/contract.ts';
import { PEOPLE } from '../../shared/contract/people.ts';
import type { MailProgress, MailStatus } from '../../shared/contract/sending.ts';
import { groupBy } from '../../shared/plan/names.ts';
import type { Choices } from './choices.ts';
import { ASKED, type Delivery, type Log } from './log.ts';

/** One key at one address. */
export interface Recipient {
  id: string;
  address: string;
  name?: string;
  /** For someone with no row of their own, such as a parent: the first rows that name them. */
  rowNames?: string[];
  /** The person or the group whose key it is. */
  holder: { set: string; id: string };
  privateKey: string;
  keyId: string;
  /** Changes with the values in their own rows. */
  content?: number;
  /** The key has not been handed out, by any means. */
  isNew: boolean;
}

export interface MailingList {
  clone: FileRef;
  readerUrl?: string;
  recipients: Recipient[];
  /** Those whose key changes at the next refresh. They get nothing until then, and lose nothing. */
  pending: Pick<Recipient, 'id' | 'address' | 'holder'>[];
  /** The `keyId` of each group that has no address just now. */
  unaddressed: string[];
  /** Why some groups may be missing from these lists. People never are. */
  problem?: string;
  /** The clone's file is one of the masters. */
  holdsMaster: boolean;
  markHandedOut(recipients: Recipient[]): void;
}

export interface Queue {
  audience: MailingList;
  choices: Choices;
  log: Log;
}

export const deliveryOf = ({ log }: Queue, { id, keyId, content }: Recipient): Delivery =>
  log.deliveries.rows.get(id) ?? { keyId, content };

const holdsKey = ({ isNew }: Recipient, { sentAt, isMissed }: Delivery) =>
  sentAt !== undefined || (!isNew && !isMissed);

/**
 * Notes the keys and rows of the last publish, and queues what the two options ask for. A group's key never goes by
 * itself to an address that came to stand beside it later: that may be a slip, and correcting the master would not take
 * the key back. Gives the recipients at such addresses, if they would otherwise have had the key.
 */
export function followAddresses({ audience, choices, log }: Queue): Recipient[] {
  const deliveries = log.deliveries.rows;
  const earlier = groupBy([...deliveries.values()], ({ keyId }) => [keyId]);
  const readdressed: Recipient[] = [];
  let hasChanged = false;
  for (const recipient of audience.recipients) {
    const { id, keyId, content, isNew } = recipient;
    const known = deliveries.get(id);
    if (known?.keyId === keyId && known.content === content) continue;
    hasChanged = true;
    if (known?.keyId === keyId) {
      const isTold = choices.tellsOfChanges && known.content !== undefined && holdsKey(recipient, known);
      deliveries.set(id, { ...known, content, due: known.due ?? (isTold ? 'notice' : undefined) });
    } else if (earlier.has(keyId)) {
      deliveries.set(id, { keyId, content, isMissed: true });
      if (!isNew || earlier.get(keyId)?.some(({ due, sentAt, failed }) => due ?? sentAt ?? failed))
        readdressed.push(recipient);
    } else {
      const isOwed = known?.due === 'link' || (choices.sendsToNew && isNew);
      deliveries.set(id, { keyId, content, due: isOwed ? 'link' : undefined });
    }
  }
  // An address that has gone from beside a group is remembered for as long as that key works.
  const working = new Set([...audience.recipients.map(({ keyId }) => keyId), ...audience.unaddressed]);
  const pending = new Set(audience.pending.map(({ id }) => id));
  for (const [id, { keyId }] of audience.problem ? [] : deliveries)
    if (!working.has(keyId) && !pending.has(id)) hasChanged = deliveries.delete(id);
  if (hasChanged) log.deliveries.save();
  return readdressed;
}

export const reasonFor = ({ log }: Queue, { holder }: Pick<Recipient, 'holder'>): string =>
  holder.set === PEOPLE ? PEOPLE : log.id;

/** Brings up to date the viewers' reasons that this setup can judge: the clone's people, and its own groups. */
export function recountViewers(queue: Queue): void {
  const { audience, log } = queue;
  const judged = audience.problem ? [PEOPLE] : [PEOPLE, log.id];
  const named = groupBy([...audience.recipients, ...audience.pending], ({ address }) =>
    log.viewers.rows.has(address) ? [address] : [],
  );
  let hasChanged = false;
  for (const [address, viewer] of log.viewers.rows) {
    const others = viewer.reasons.filter((reason) => !judged.includes(reason));
    const own = (named.get(address) ?? []).map((one) => reasonFor(queue, one));
    const reasons = [...new Set([...others, ...own])].sort();
    hasChanged ||= reasons.join() !== viewer.reasons.join();
    viewer.reasons = reasons;
  }
  if (hasChanged) log.viewers.save();
}

/** Someone who has been given their key in another way than by mail must be able to open the file too. */
function awaitsSharing(queue: Queue, recipient: Recipient): boolean {
  if (queue.choices.way !== 'people') return false;
  const permission = queue.log.viewers.rows.get(recipient.address)?.permission ?? ASKED;
  return permission === ASKED && holdsKey(recipient, deliveryOf(queue, recipient));
}

export function statusOf(queue: Queue, recipient: Recipient): MailStatus {
  const delivery = deliveryOf(queue, recipient);
  if (delivery.due || awaitsSharing(queue, recipient)) return 'waiting';
  if (delivery.failed) return 'failed';
  if (delivery.sentAt) return 'sent';
  return holdsKey(recipient, delivery) ? 'handed-out' : 'unsent';
}

/** The addresses that ColumnSeal knows on the file, and that have no key any more. */
export const leavers = ({ log }: Queue): string[] =>
  [...log.viewers.rows].flatMap(([address, { reasons }]) => (reasons.length === 0 ? address : []));

export const awaitsKeys = ({ audience, log }: Queue): boolean =>
  audience.pending.some(({ id }) => log.deliveries.rows.get(id)?.due === 'link');

export function mailProgressOf(queue: Queue): MailProgress {
  const counts = { unsent: 0, waiting: 0, sent: 0, 'handed-out': 0, failed: 0 };
  for (const recipient of queue.audience.recipients) counts[statusOf(queue, recipient)] += 1;
  const hasWork = counts.waiting > 0 || leavers(queue).length > 0;
  const held = hasWork ? queue.log.summary.held?.message : undefined;
  return { counts, held, canGoOn: hasWork && !held };
}

/** A notice that failed is sent as a notice again. */
export function enqueue(queue: Queue, recipients: Recipient[]): void {
  for (const recipient of recipients) {
    const { failed, tries: _, ...delivery } = deliveryOf(queue, recipient);
    queue.log.deliveries.rows.set(recipient.id, { ...delivery, due: failed?.letter ?? 'link' });
  }
  queue.log.deliveries.save();
}

export function dequeue({ log: { deliveries } }: Queue, letters: Delivery['due'][]): void {
  for (const [id, { due, tries: _, ...delivery }] of deliveries.rows)
    if (due && letters.includes(due)) deliveries.rows.set(id, delivery);
  deliveries.save();
}

/** The owner has taken these links away to hand out. A group's other addresses are still without theirs. */
export function handOut(queue: Queue, given: Recipient[]): void {
  const [ids, keys] = [new Set(given.map(({ id }) => id)), new Set(given.map(({ keyId }) => keyId))];
  for (const recipient of queue.audience.recipients.filter(({ keyId }) => keys.has(keyId))) {
    const delivery = deliveryOf(queue, recipient);
    const isMissed = !ids.has(recipient.id) && !holdsKey(recipient, delivery);
    queue.log.deliveries.rows.set(recipient.id, { ...delivery, isMissed: isMissed || undefined });
  }
  queue.log.deliveries.save();
  queue.audience.markHandedOut(given);
}
