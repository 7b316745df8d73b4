// Who is owed which mail. These functions change a log's tables, and leave the saving to their callers.
import type { FileRef } from '../../shared/contract.ts';
import type { MailProgress, MailStatus } from '../../shared/contract/sending.ts';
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

export interface Audience {
  clone: FileRef;
  readerUrl?: string;
  recipients: Recipient[];
  /** Those whose key changes at the next refresh. They get nothing until then, and lose nothing. */
  pending: Pick<Recipient, 'id' | 'address'>[];
  /** Why some recipients may be missing from these lists. */
  problem?: string;
  markHandedOut(recipients: Recipient[]): void;
}

export interface Queue {
  audience: Audience;
  choices: Choices;
  log: Log;
}

export const deliveryOf = ({ log }: Queue, { id, keyId, content }: Recipient): Delivery =>
  log.deliveries.get(id) ?? { keyId, content };

const holdsKey = ({ isNew }: Recipient, { sentAt, isMissed }: Delivery) =>
  sentAt !== undefined || (!isNew && !isMissed);

/** Notes the keys and rows of the last publish, and queues what the two options ask for. Returns whether any was new. */
export function catchUp({ audience, choices, log: { deliveries } }: Queue): boolean {
  const mailedKeys = new Set([...deliveries.values()].flatMap(({ keyId, sentAt }) => (sentAt ? keyId : [])));
  let hasChanged = false;
  for (const recipient of audience.recipients) {
    const { id, keyId, content } = recipient;
    const known = deliveries.get(id);
    if (known?.keyId === keyId && known.content === content) continue;
    hasChanged = true;
    if (known?.keyId === keyId) {
      const isTold = choices.tellsOfChanges && known.content !== undefined && holdsKey(recipient, known);
      deliveries.set(id, { ...known, content, due: known.due ?? (isTold ? 'notice' : undefined) });
    } else {
      const delivery: Delivery = { keyId, content, isMissed: mailedKeys.has(keyId) || undefined };
      const isOwed = known?.due === 'link' || (choices.sendsToNew && !holdsKey(recipient, delivery));
      deliveries.set(id, isOwed ? { ...delivery, due: 'link' } : delivery);
    }
  }
  if (audience.problem) return hasChanged;
  const present = new Set([...audience.recipients, ...audience.pending].map(({ id }) => id));
  const gone = [...deliveries.keys()].filter((id) => !present.has(id));
  for (const id of gone) deliveries.delete(id);
  return hasChanged || gone.length > 0;
}

/** Someone who has been given their key in another way than by mail must be able to open the file too. */
export function awaitsSharing(queue: Queue, recipient: Recipient): boolean {
  if (queue.choices.way !== 'people') return false;
  const viewer = queue.log.viewers.get(recipient.address) ?? ASKED;
  return viewer === ASKED && holdsKey(recipient, deliveryOf(queue, recipient));
}

export function statusOf(queue: Queue, recipient: Recipient): MailStatus {
  const delivery = deliveryOf(queue, recipient);
  if (delivery.due || awaitsSharing(queue, recipient)) return 'waiting';
  if (delivery.failed) return 'failed';
  if (delivery.sentAt) return 'sent';
  return holdsKey(recipient, delivery) ? 'handed-out' : 'unsent';
}

/** The addresses that ColumnSeal knows on the file, and that have no key any more. */
export function leavers({ audience, log }: Queue): string[] {
  if (audience.problem) return [];
  const present = new Set([...audience.recipients, ...audience.pending].map(({ address }) => address));
  return [...log.viewers.keys()].filter((address) => !present.has(address));
}

export function progressOf(queue: Queue): MailProgress {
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
    queue.log.deliveries.set(recipient.id, { ...delivery, due: failed?.letter ?? 'link' });
  }
}

export function dequeue({ log: { deliveries } }: Queue, letters: Delivery['due'][]): void {
  for (const [id, { due, tries: _, ...delivery }] of deliveries)
    if (due && letters.includes(due)) deliveries.set(id, delivery);
}
