import type { Handlers } from '../../shared/contract.ts';
import {
  MOST_VIEWERS,
  RECIPIENTS_A_PAGE,
  type MailFilter,
  type SENDING_INPUTS,
} from '../../shared/contract/sending.ts';
import { Failure } from '../../shared/failure.ts';
import { checkLimit } from '../../shared/limits.ts';
import { checkLetter } from '../../shared/send/letter.ts';
import { listed } from '../../shared/wording.ts';
import { mailsLeft, missingMailPermission } from '../google/mail.ts';
import { userAddress } from '../google/permissions.ts';
import { exclusively } from '../jobs/lock.ts';
import type { Setup } from '../memory/setups.ts';
import { readChoices, writeChoices } from '../send/choices.ts';
import { linkOf, post } from '../send/post.ts';
import {
  deliveryOf,
  dequeue,
  enqueue,
  handOut,
  mailProgressOf,
  statusOf,
  type Queue,
  type Recipient,
} from '../send/queue.ts';
import { describeSharing, share } from '../send/sharing.ts';
import { audienceOf } from './audience.ts';
import { STEP_TIME } from './jobs.ts';
import { searchFor } from './person-search.ts';
import { goOnAlone, isSending, openQueue, publishedClone, stepQueue } from './sending.ts';

/** What needs the owner's eye comes first. */
const ORDER = ['failed', 'waiting', 'unsent', 'sent', 'handed-out'];

const shownName = ({ name, rowNames = [] }: Recipient) =>
  name ?? (rowNames.length > 0 ? `For ${listed(rowNames, 2)}` : undefined);

function fitting(queue: Queue, { search = '', status }: MailFilter): Recipient[] {
  const isFound = searchFor(search);
  return queue.audience.recipients.filter(
    (one) => (!status || statusOf(queue, one) === status) && isFound(one),
  );
}

function requireMail(): void {
  if (missingMailPermission())
    throw new Failure(
      'permission',
      'ColumnSeal does not have your permission to send mail. Allow it, or download the links instead.',
    );
}

const withQueue = <T>(setup: Setup, use: (queue: ReturnType<typeof openQueue>) => T): T =>
  exclusively(() => use(openQueue(setup)));

export const sendHandlers: Handlers<keyof typeof SENDING_INPUTS, Setup> = {
  describeSharing(_, setup) {
    const { clone, settings, choices } = publishedClone(setup);
    const sharing = describeSharing(clone, settings, choices.way);
    // A link that was turned on in Drive counts as the owner's choice.
    if (sharing.way === 'link' && choices.way !== 'link')
      exclusively(() => writeChoices(setup, { ...readChoices(setup, clone.id), way: 'link' }));
    return sharing;
  },
  shareClone: ({ way, confirmed }, setup) =>
    withQueue(setup, ({ audience, log }) => {
      const { clone, settings, choices } = publishedClone(setup);
      const count = way === 'people' ? new Set(audience.recipients.map(({ address }) => address)).size : 0;
      const cure = 'Share it by link, or share it yourself with a Google group.';
      checkLimit('That would share the clone with', count, MOST_VIEWERS, 'people', cure);
      const before = describeSharing(clone, settings, choices.way);
      if (!share(clone, before, way, confirmed)) return { ...before, isForbidden: true };
      writeChoices(setup, { ...choices, way });
      log.noteSummary({ held: undefined });
      return describeSharing(clone, settings, way);
    }),

  describeMailing: ({ count = RECIPIENTS_A_PAGE, ...filter }, setup) =>
    withQueue(setup, (queue) => {
      const { cloneId: _, way: _way, ...choices } = queue.choices;
      const { sets, problem, readerUrl } = queue.audience;
      const found = fitting(queue, filter)
        .map((recipient) => {
          const { id, address } = recipient;
          const { sentAt, failed } = deliveryOf(queue, recipient);
          return {
            id,
            address,
            name: shownName(recipient),
            status: statusOf(queue, recipient),
            sentAt,
            reason: failed?.reason,
          };
        })
        .sort((a, b) => ORDER.indexOf(a.status) - ORDER.indexOf(b.status));
      return {
        ...mailProgressOf(queue),
        choices,
        exampleName: queue.audience.recipients[0]?.name,
        recipients: found.slice(0, count),
        found: found.length,
        sets,
        problem,
        hasReaderPage: readerUrl !== undefined,
        mailsLeft: mailsLeft(),
        authorizationUrl: missingMailPermission()?.getAuthorizationUrl() ?? undefined,
        goesOnAlone: isSending(setup),
      };
    }),
  saveMailing(change, setup) {
    if (change.letters) checkLetter(change.letters.link, true);
    if (change.letters) checkLetter(change.letters.notice, false);
    // Opening the queue notes who is there now, so that an option holds only for what comes later.
    withQueue(setup, (queue) => {
      const choices = { ...queue.choices, ...change };
      if ((choices.sendsToNew || choices.tellsOfChanges) && !choices.letters)
        throw new Failure('bad-settings', 'Write the message first.');
      if (change.tellsOfChanges === false) dequeue(queue, ['notice']);
      if (change.addressColumns) {
        // Groups that get an address column are not newcomers either.
        openQueue(setup, { ...choices, sendsToNew: false });
      }
      writeChoices(setup, choices);
    });
  },
  sendTest({ letter }, setup) {
    requireMail();
    checkLetter(letter, false);
    const { settings, choices } = publishedClone(setup);
    const audience = audienceOf(setup, settings, choices);
    const address = userAddress();
    // It has a key only if one was made for this very address.
    const own = audience.recipients.find((one) => one.address === address);
    const notSent = post(audience, letter, own ?? { address, name: audience.recipients[0]?.name });
    if (!notSent) return { to: address };
    throw new Failure(
      'refused',
      notSent.why === 'quota'
        ? 'Google allows you no more mails today. Try again tomorrow.'
        : `Google did not confirm the test mail. ${notSent.why === 'unknown' ? `It said: ${notSent.said}` : ''}`,
    );
  },

  sendLinks: ({ to }, setup) =>
    withQueue(setup, (queue) => {
      requireMail();
      if (!queue.choices.letters) throw new Failure('bad-settings', 'Write the message first.');
      if (!queue.choices.way) throw new Failure('unconfirmed', 'Choose who can open the clone first.');
      const chosen =
        typeof to === 'object'
          ? queue.audience.recipients.filter(({ id }) => id === to.id)
          : fitting(queue, to === 'everyone' ? {} : { status: to });
      if (typeof to === 'object' && chosen.length === 0)
        throw new Failure(
          'not-found',
          'This reader has no working key now. Refresh, and look at the list again.',
        );
      goOnAlone(setup);
      enqueue(queue, chosen);
      queue.log.noteSummary({ held: undefined });
      return mailProgressOf(queue);
    }),
  sendStep: (_, setup) => exclusively(() => stepQueue(setup, STEP_TIME)),
  stopSending: (_, setup) =>
    withQueue(setup, (queue) => {
      dequeue(queue, ['link', 'notice']);
      queue.log.noteSummary({ held: undefined });
    }),

  listLinks: (filter, setup) =>
    withQueue(setup, (queue) => ({
      links: fitting(queue, filter).map((recipient) => {
        const { id, keyId, address, privateKey } = recipient;
        return {
          id,
          keyId,
          address,
          name: shownName(recipient),
          privateKey,
          link: linkOf(queue.audience, privateKey),
        };
      }),
    })),
  confirmLinksSaved: ({ keys }, setup) =>
    withQueue(setup, (queue) => {
      const saved = new Map(keys.map(({ id, keyId }) => [id, keyId]));
      handOut(
        queue,
        queue.audience.recipients.filter(({ id, keyId }) => saved.get(id) === keyId),
      );
    }),
};
