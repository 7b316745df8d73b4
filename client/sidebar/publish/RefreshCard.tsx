import type { LastRun } from '../../../shared/contract.ts';
import { linkTo } from '../../../shared/links.ts';
import { timeOf } from '../../../shared/reveal/freshness.ts';
import type { Settings } from '../../../shared/settings.ts';
import { session } from '../session.ts';
import { refresh } from './flow.ts';

const OUTCOMES = { unchanged: 'No change', paused: 'Paused', failed: 'Failed' };

function Times({ lastRun }: { lastRun?: LastRun }) {
  const { publishedAt, nextRunAt, isSilent, schedule } = session.value;
  return (
    <dl class="times">
      {publishedAt !== undefined && (
        <>
          <dt>Last refresh</dt>
          <dd>
            {timeOf(publishedAt)}
            {lastRun?.outcome === 'published' && lastRun.scheduled && ', on schedule'}
          </dd>
        </>
      )}
      {lastRun && lastRun.outcome !== 'published' && (
        <>
          <dt class={lastRun.outcome}>{lastRun.master ? 'Stopped' : OUTCOMES[lastRun.outcome]}</dt>
          <dd>
            {timeOf(lastRun.at)}
            {lastRun.scheduled && ', on schedule'}
          </dd>
        </>
      )}
      <dt>Next refresh</dt>
      <dd>
        {isSilent ? 'Overdue' : schedule && nextRunAt !== undefined ? timeOf(nextRunAt) : 'When you choose'}
      </dd>
    </dl>
  );
}

/** The published clone, with its last and next refresh. `clone` is missing when only a schedule is left of the setup. */
export function RefreshCard({ clone }: { clone?: Settings['clone'] }) {
  const { lastRun, jobs } = session.value;
  return (
    <section class="card stack" aria-label="The clone">
      <h2 class="lead">
        {clone ? (
          <a href={linkTo(clone.id ?? '')} target="_blank" rel="noreferrer">
            {clone.title}
          </a>
        ) : (
          'Schedule'
        )}
      </h2>
      <Times lastRun={lastRun} />
      {clone && !jobs.some(({ kind }) => kind === 'publish') && (
        <button type="button" class="primary" onClick={refresh}>
          {lastRun?.master ? 'Check again' : 'Refresh now'}
        </button>
      )}
    </section>
  );
}
