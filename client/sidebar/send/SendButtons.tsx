import type { ComponentChildren } from 'preact';
import type { Mailing } from '../../../shared/contract/sending.ts';
import { counted } from '../../../shared/wording.ts';
import { TaskStatus } from '../../ui/Notice.tsx';
import { session } from '../session.ts';
import type { Outbox } from './outbox.ts';

/** The one thing to do next, if there is any. */
function nextStep(outbox: Outbox, { counts, mailsLeft }: Mailing) {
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
      label: `${shares ? 'Share and send' : 'Send'} ${counted(counts.failed, 'mail')} again`,
      act: () => outbox.send('failed'),
    };
  if (shares || (outbox.mustShare.value && outbox.picked.value))
    return { label: shares ? 'Share the clone' : 'Save', act: () => outbox.shareThen() };
  return undefined;
}

function hintFor(outbox: Outbox, { counts, mailsLeft = Infinity }: Mailing): string | undefined {
  if (outbox.editing.value) return 'Save the message first.';
  if (outbox.lacksTick.value) return 'To share by link, tick the box first.';
  if (counts.unsent > 0 && mailsLeft === 0) return 'Today’s mails are used up, so these go out later.';
  return counts.unsent > mailsLeft
    ? `Google allows you ${counted(mailsLeft, 'more mail')} today. The rest wait for the days after.`
    : undefined;
}

/** The footer of Share and send. `children` are the screen's other buttons. */
export function SendButtons({ outbox, children }: { outbox: Outbox; children: ComponentChildren }) {
  const mailing = outbox.sharing.value && outbox.mailing.value;
  const step = mailing && nextStep(outbox, mailing);
  const hint = mailing && step && hintFor(outbox, mailing);
  return (
    <>
      <TaskStatus task={outbox.acting} doing="Working…" />
      {hint && !outbox.acting.busy.value && <p class="hint">{hint}</p>}
      <div class="row send-buttons">
        {children}
        {step && (
          <button type="button" class="primary" disabled={!outbox.isReady.value} onClick={step.act}>
            {step.label}
          </button>
        )}
      </div>
    </>
  );
}
