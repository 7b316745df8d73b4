// Share and send: who can open the clone, the message, and who has been sent their link.
import { useEffect, useRef } from 'preact/hooks';
import type { Mailing } from '../../../shared/contract/sending.ts';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { session } from '../session.ts';
import { Message } from './Message.tsx';
import { totalOf, type Outbox } from './outbox.ts';
import { Progress } from './Progress.tsx';
import { AddressColumns, Recipients } from './Recipients.tsx';
import { WhoCanOpen } from './WhoCanOpen.tsx';
import './send.css';

interface Props {
  outbox: Outbox;
  mailing: Mailing;
}

function NoMail({ outbox, mailing: { authorizationUrl } }: Props) {
  return (
    <Notice>
      ColumnSeal does not have your permission to send mail. You can download the links, and send them
      yourself.{' '}
      {authorizationUrl && (
        <a href={authorizationUrl} target="_blank" rel="noreferrer">
          Allow sending mail
        </a>
      )}
      <button type="button" class="link" onClick={() => outbox.load()}>
        I have allowed it
      </button>
    </Notice>
  );
}

/** Settings can name a reader page of their own, and can be imported from anyone. */
function OtherPage() {
  const { published, readerUrl } = session.value;
  const named = published?.clone.readerUrl;
  if (named === undefined || named === readerUrl) return null;
  return (
    <Notice tone="warning">
      The links lead to {named}, which came with imported settings. Whoever runs that page can read your
      readers' keys, so send them only if you trust it.
    </Notice>
  );
}

export function SendLinks({ outbox }: { outbox: Outbox }) {
  const top = useRef<HTMLDivElement>(null);
  useEffect(() => (void outbox.load(), () => outbox.leave()), []);
  const [sharing, mailing] = [outbox.sharing.value, outbox.mailing.value];
  const total = mailing ? totalOf(mailing) : 0;
  const hasBegun = mailing !== undefined && mailing.counts.unsent < total;
  const wasBegun = useRef<boolean>(undefined);
  // The progress appears at the top, and the owner may have scrolled down to the message.
  useEffect(() => {
    if (hasBegun && wasBegun.current === false) top.current?.scrollIntoView({ block: 'start' });
    if (mailing) wasBegun.current = hasBegun;
  }, [hasBegun, mailing === undefined]);
  if (!sharing || !mailing || outbox.loading.error.value)
    return (
      <div class="stack">
        <TaskStatus task={outbox.loading} doing="Looking at who has access…" />
        {outbox.loading.error.value && (
          <button type="button" onClick={() => outbox.load()}>
            Try again
          </button>
        )}
      </div>
    );
  const props = { outbox, mailing };
  return (
    <div class="send" ref={top}>
      {hasBegun && <Progress {...props} />}
      {total > 0 && !mailing.hasReaderPage && (
        <Notice tone="warning">
          Readers need a computer: this copy of ColumnSeal has no hosted reader page, so each mail brings the
          page as a file, which phones cannot open. Whoever installed ColumnSeal can set the page up.
        </Notice>
      )}
      <OtherPage />
      <AddressColumns {...props} />
      <WhoCanOpen key={sharing.way} outbox={outbox} sharing={sharing} />
      {total > 0 && (mailing.mailsLeft === undefined ? <NoMail {...props} /> : <Message {...props} />)}
      {total > 0 && <Recipients {...props} />}
    </div>
  );
}
