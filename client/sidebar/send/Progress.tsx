import { useSignal } from '@preact/signals';
import type { Mailing } from '../../../shared/contract/sending.ts';
import { counted, figure } from '../../../shared/wording.ts';
import { TaskStatus } from '../../ui/Notice.tsx';
import { totalOf, type Outbox } from './outbox.ts';
import { STATUS_NAMES, STATUSES } from './Recipients.tsx';

function headingOf({ counts }: Mailing, isSending: boolean): string {
  if (counts.waiting > 0)
    return isSending ? 'Sending…' : `${counted(counts.waiting, 'reader')} still waiting`;
  if (counts.failed > 0) return `${counted(counts.failed, 'reader')} could not be reached`;
  if (counts.unsent > 0) return `${counted(counts.unsent, 'reader')} without a link`;
  return counts.sent > 0 ? 'Everyone has their link' : 'Every link is handed out';
}

function outlookOf({ held, goesOnAlone, mailsLeft }: Mailing, isSending: boolean): string {
  if (!goesOnAlone)
    return `${held ?? ''} ColumnSeal has no timer to go on by itself, so ${isSending ? 'keep this screen open' : 'open this screen again later'}.`;
  if (!held) return 'You can close the sidebar. Sending then goes on within the hour.';
  const next = mailsLeft === 0 ? 'Sending goes on by itself tomorrow' : 'ColumnSeal tries again every hour';
  return `${held} ${next}, even with the sidebar closed.`;
}

/** How far the sending has got, and what happens next. */
export function Progress({ outbox, mailing }: { outbox: Outbox; mailing: Mailing }) {
  const isAsking = useSignal(false);
  const { counts, held, mailsLeft } = mailing;
  const isSending = outbox.sending.busy.value && !held;
  const present = STATUSES.filter((status) => counts[status] > 0);
  const isIdle = counts.waiting === 0 && mailsLeft !== undefined && outbox.isReady.value;
  const failed = mailing.recipients.find(({ status }) => status === 'failed');
  const sendAll = () => ((isAsking.value = false), outbox.send('everyone'));
  return (
    <section class="card stack" aria-labelledby="send-progress">
      <h2 id="send-progress" aria-live="polite">
        {headingOf(mailing, isSending)}
      </h2>
      <div class="send-bar" aria-hidden="true">
        {present.map((status) => (
          <span key={status} class={status} style={{ flexGrow: counts[status] }} />
        ))}
      </div>
      <ul class="send-key">
        {present.map((status) => (
          <li key={status} class={status}>
            {figure(counts[status])} {STATUS_NAMES[status].toLowerCase()}
          </li>
        ))}
      </ul>
      {(counts.waiting > 0 || held) && <p>{outlookOf(mailing, isSending)}</p>}
      {failed && (
        <p>
          {failed.address}: {failed.reason}
          {counts.failed > 1 && ' The others are listed under Readers.'}
        </p>
      )}
      <TaskStatus task={outbox.sending} />
      {counts.waiting > 0 && mailsLeft !== undefined && (
        <button type="button" class="link" disabled={outbox.acting.busy.value} onClick={() => outbox.stop()}>
          Stop sending
        </button>
      )}
      {isIdle && !isAsking.value && (
        <button type="button" class="link" onClick={() => (isAsking.value = true)}>
          Send to everyone again
        </button>
      )}
      {isIdle && isAsking.value && (
        <div class="row">
          <button type="button" onClick={sendAll}>
            Send {counted(totalOf(mailing), 'mail')}
          </button>
          <button type="button" class="link" onClick={() => (isAsking.value = false)}>
            Cancel
          </button>
        </div>
      )}
    </section>
  );
}
