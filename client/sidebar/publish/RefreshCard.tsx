import { useSignal } from '@preact/signals';
import { INTERVALS, type Interval, type LastRun } from '../../../shared/contract.ts';
import { linkTo } from '../../../shared/links.ts';
import { timeOf } from '../../../shared/reveal/freshness.ts';
import type { Settings } from '../../../shared/settings.ts';
import { call } from '../../bridge.ts';
import { Field } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { session, updateSession } from '../session.ts';
import { MasterLink } from './Changes.tsx';
import { isDraft } from './draft.ts';
import { needsReview, refresh, stoppedAt } from './flow.ts';
import { rowKeySets } from './row-key-edits.ts';
import { GroupsButton } from './RowKeys.tsx';
import { Withdrawn } from './Withdrawn.tsx';

const INTERVAL_LABELS: Record<Interval, string> = {
  hourly: 'Every hour',
  daily: 'Every day',
  weekly: 'Every week',
  monthly: 'Every month',
};
const OUTCOMES = { published: 'Published', unchanged: 'No change as of', paused: 'Paused', failed: 'Failed' };

function LastRunNote({ at, scheduled, outcome, messages, master }: LastRun) {
  return (
    <>
      <p class="hint">
        {master ? 'Stopped' : OUTCOMES[outcome]} {timeOf(at)}
        {scheduled && ', on schedule'}
      </p>
      {messages.length > 0 && (
        <Notice tone={outcome === 'failed' ? 'error' : 'warning'}>{messages.join('\n')}</Notice>
      )}
      {master && <MasterLink cells={master} />}
    </>
  );
}

function Schedule() {
  const saving = useTask();
  const authorizationUrl = useSignal<string>();
  async function choose(every: Interval | undefined) {
    authorizationUrl.value = (await call('setSchedule', { every: every ?? null })).authorizationUrl;
    if (!authorizationUrl.value) updateSession({ schedule: every, overdueSince: undefined });
  }
  return (
    <>
      <Field label="Refresh automatically">
        <select
          value={saving.busy.value ? undefined : (session.value.schedule ?? '')}
          onChange={({ currentTarget }) =>
            saving.run(() => choose(INTERVALS.find((every) => every === currentTarget.value)))
          }
        >
          <option value="">Off</option>
          {INTERVALS.map((every) => (
            <option value={every}>{INTERVAL_LABELS[every]}</option>
          ))}
        </select>
      </Field>
      <TaskStatus task={saving} doing="Saving…" />
      {authorizationUrl.value && (
        <Notice tone="warning">
          A schedule needs your permission to run while you are away.{' '}
          <a href={authorizationUrl.value} target="_blank" rel="noreferrer">
            Give permission
          </a>
          , then choose the schedule again.
        </Notice>
      )}
    </>
  );
}

/**
 * The published clone, its last run and its schedule. It is shown without `clone` when the saved choices are gone, so
 * that the schedule can still be turned off.
 */
export function RefreshCard({ clone }: { clone?: Settings['clone'] }) {
  const { lastRun, overdueSince, published } = session.value;
  return (
    <section class="card stack">
      <h2>
        {clone ? (
          <a href={linkTo(clone.id ?? '')} target="_blank" rel="noreferrer">
            {clone.title}
          </a>
        ) : (
          'Schedule'
        )}
      </h2>
      {lastRun && <LastRunNote {...lastRun} />}
      <Withdrawn />
      {overdueSince !== undefined && (
        <Notice tone="warning">
          The clone is out of date: a refresh was due {timeOf(overdueSince)}.
          {lastRun?.outcome !== 'failed' &&
            ' Google may have stopped the schedule. Refresh now, then turn every schedule here off, and on again.'}
        </Notice>
      )}
      {clone && (
        <button type="button" class={needsReview.value ? '' : 'primary'} onClick={refresh}>
          {stoppedAt.value ? 'Check again' : 'Refresh now'}
        </button>
      )}
      {clone && isDraft.value && (
        <p class="hint">
          Refresh uses the choices you last published, less any key that you took away. Any other changes need
          a review.
        </p>
      )}
      {published &&
        rowKeySets(published).map(({ set, column }) => <GroupsButton set={set} column={column} />)}
      <Schedule />
    </section>
  );
}
