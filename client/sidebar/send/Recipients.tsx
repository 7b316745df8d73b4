import { useRef } from 'preact/hooks';
import {
  RECIPIENTS_A_PAGE,
  type ListedRecipient,
  type MailFilter,
  type Mailing,
  type MailStatus,
} from '../../../shared/contract/sending.ts';
import { counted, figure, quoted } from '../../../shared/wording.ts';
import { Field } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { session } from '../session.ts';
import { totalOf, type Outbox } from './outbox.ts';

interface Props {
  outbox: Outbox;
  mailing: Mailing;
}

const TYPING_MS = 300;

export const STATUS_NAMES: Record<MailStatus, string> = {
  sent: 'Sent',
  'handed-out': 'Handed out',
  waiting: 'Waiting',
  failed: 'Failed',
  unsent: 'Not sent',
};
export const STATUSES = Object.keys(STATUS_NAMES) as MailStatus[];

const dayOf = (time: number) =>
  new Date(time).toLocaleDateString('en-GB', { day: 'numeric', month: 'short' });

function Row({ recipient, onSend }: { recipient: ListedRecipient; onSend?: () => void }) {
  const { address, name, status, sentAt, reason } = recipient;
  const hasName = name !== undefined && name.toLowerCase() !== address;
  return (
    <li aria-label={address}>
      <div class="row">
        <span class="grow clip" title={hasName ? name : address}>
          {hasName ? name : address}
        </span>
        <span class={`send-status ${status}`}>
          {STATUS_NAMES[status]}
          {status === 'sent' && sentAt && ` ${dayOf(sentAt)}`}
        </span>
      </div>
      {status === 'failed' && <p class="hint">{reason}</p>}
      <div class="row">
        <span class="grow clip hint" title={hasName ? address : undefined}>
          {hasName && address}
        </span>
        {onSend && status !== 'waiting' && (
          <button type="button" class="link" onClick={onSend}>
            {status === 'sent' || status === 'failed' ? 'Send again' : 'Send'}
            <span class="unseen"> to {address}</span>
          </button>
        )}
      </div>
    </li>
  );
}

/** A group of keys by row has no address of its own, so the owner says which column has it. */
export function AddressColumns({ outbox, mailing: { sets, choices, problem } }: Props) {
  const saving = useTask();
  const { addressColumns = [] } = choices;
  const choose = (set: string, column: string) => {
    const others = addressColumns.filter((entry) => entry.set !== set);
    return saving.run(() => outbox.save({ addressColumns: column ? [...others, { set, column }] : others }));
  };
  if (sets.length === 0) return null;
  return (
    <div class="stack">
      {sets.map(({ set, column, candidates, withoutAddress }) => (
        <Field
          key={set}
          label={`Send the link for each ${quoted(column)} to the addresses in`}
          hint={
            withoutAddress > 0 &&
            `No mail goes to ${counted(withoutAddress, 'group')} whose rows have no address there, or not all the same one.`
          }
        >
          <select
            value={addressColumns.find((entry) => entry.set === set)?.column ?? ''}
            onChange={({ currentTarget }) => choose(set, currentTarget.value)}
          >
            <option value="">Choose a column</option>
            {candidates.map((name) => (
              <option value={name}>{name}</option>
            ))}
          </select>
        </Field>
      ))}
      <TaskStatus task={saving} doing="Reading the addresses…" />
      {problem && <Notice tone="error">{problem}</Notice>}
    </div>
  );
}

export function Recipients({ outbox, mailing }: Props) {
  const listing = useTask();
  const timer = useRef<number>(undefined);
  const { recipients, found, counts, mailsLeft } = mailing;
  const filter = outbox.filter.value;
  const isReady = outbox.isReady.value;
  const canSend = mailsLeft !== undefined && isReady;
  function narrow(change: MailFilter, wait = 0) {
    outbox.filter.value = { ...filter, ...change };
    outbox.count.value = RECIPIENTS_A_PAGE;
    clearTimeout(timer.current);
    timer.current = setTimeout(() => listing.run(() => outbox.list()), wait);
  }
  function showMore() {
    outbox.count.value += 3 * RECIPIENTS_A_PAGE;
    return listing.run(() => outbox.list());
  }
  const title = session.value.published?.clone.title ?? '';
  return (
    <section class="stack" aria-labelledby="send-readers">
      <h2 id="send-readers">Readers</h2>
      <div class="row">
        <input
          type="search"
          class="grow"
          aria-label="Search readers"
          placeholder="Name or address"
          value={filter.search ?? ''}
          onInput={({ currentTarget }) => narrow({ search: currentTarget.value }, TYPING_MS)}
        />
        <select
          class="send-filter"
          aria-label="Show"
          value={filter.status ?? ''}
          onChange={({ currentTarget }) =>
            narrow({ status: (currentTarget.value || undefined) as MailStatus })
          }
        >
          <option value="">All ({figure(totalOf(mailing))})</option>
          {STATUSES.filter((status) => counts[status] > 0 || status === filter.status).map((status) => (
            <option key={status} value={status}>
              {STATUS_NAMES[status]} ({figure(counts[status])})
            </option>
          ))}
        </select>
      </div>
      {found > 0 && (
        <div>
          <button
            type="button"
            class="link"
            disabled={!isReady}
            onClick={() => outbox.downloadLinks(title, filter)}
          >
            Download {counted(found, 'link')} as CSV
          </button>
          <p class="hint">The file holds their keys. They then count as handed out.</p>
        </div>
      )}
      <TaskStatus task={listing} />
      <ul class="send-list">
        {recipients.map((recipient) => (
          <Row
            key={recipient.id}
            recipient={recipient}
            onSend={canSend && !outbox.mustShare.value ? () => outbox.send({ id: recipient.id }) : undefined}
          />
        ))}
      </ul>
      {found === 0 && <p class="hint">Nobody matches.</p>}
      {found > recipients.length && (
        <button type="button" class="link" disabled={listing.busy.value} onClick={showMore}>
          Show more ({figure(found - recipients.length)} left)
        </button>
      )}
    </section>
  );
}
