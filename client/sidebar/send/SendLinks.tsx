// Share and send: who can open the clone, the message, and who has been sent their link.
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { Mailing } from '../../../shared/contract/sending.ts';
import { counted, figure } from '../../../shared/wording.ts';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { session } from '../session.ts';
import { Message } from './Message.tsx';
import { Outbox, totalOf } from './outbox.ts';
import { Progress } from './Progress.tsx';
import { AddressColumns, Recipients } from './Recipients.tsx';
import { WhoCanOpen } from './WhoCanOpen.tsx';
import './send.css';

interface Props {
  outbox: Outbox;
  mailing: Mailing;
}

/** The one thing to do next, if there is any. */
function nextStep({ outbox, mailing: { counts, mailsLeft } }: Props) {
  const shares = outbox.mustShare.value && outbox.way.value !== 'own';
  const links = counted(counts.unsent, 'link');
  const title = session.value.published?.clone.title ?? '';
  if (counts.unsent > 0 && mailsLeft === undefined)
    return {
      label: shares ? `Share and download ${links}` : `Download ${links}`,
      act: () => outbox.downloadLinks(title, { status: 'unsent' }),
    };
  if (counts.unsent > 0)
    return { label: shares ? `Share and send ${links}` : `Send ${links}`, act: () => outbox.send('unsent') };
  if (counts.failed > 0 && mailsLeft !== undefined)
    return {
      label: `${shares ? 'Share and send' : 'Send'} ${figure(counts.failed)} again`,
      act: () => outbox.send('failed'),
    };
  if (shares || (outbox.mustShare.value && outbox.picked.value))
    return { label: shares ? 'Share the clone' : 'Save', act: () => outbox.shareThen() };
  return undefined;
}

function Action(props: Props) {
  const { outbox, mailing } = props;
  const { counts, mailsLeft } = mailing;
  const step = nextStep(props);
  const hint =
    (outbox.lacksTick.value && 'Tick the box above to share by link.') ||
    (outbox.editing.value && 'Save the message first.') ||
    (mailsLeft !== undefined &&
      counts.unsent > mailsLeft &&
      `Google allows you ${counted(mailsLeft, 'more mail')} today. The rest follow in the days after.`);
  if (!step && !outbox.acting.error.value) return null;
  return (
    <div class="send-action stack">
      <TaskStatus task={outbox.acting} />
      {step && hint && <p class="hint">{hint}</p>}
      {step && (
        <button type="button" class="primary" disabled={!outbox.isReady.value} onClick={step.act}>
          {outbox.acting.busy.value ? 'One moment…' : step.label}
        </button>
      )}
    </div>
  );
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

export function SendLinks() {
  const outbox = useMemo(() => new Outbox(() => undefined), []);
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
      <AddressColumns {...props} />
      <WhoCanOpen key={sharing.way} outbox={outbox} sharing={sharing} />
      {total > 0 && (mailing.mailsLeft === undefined ? <NoMail {...props} /> : <Message {...props} />)}
      {total > 0 && <Recipients {...props} />}
      <Action {...props} />
    </div>
  );
}
