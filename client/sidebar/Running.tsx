import type { JobKind } from '../../shared/contract.ts';
import { call } from '../bridge.ts';
import { Loading, LongReading, Notice, TaskStatus } from '../ui/Notice.tsx';
import { ProgressBar } from '../ui/ProgressBar.tsx';
import { useTask } from '../ui/task.ts';
import { cancelJob, type RunningJob } from './job.ts';
import { Screen } from './Screen.tsx';
import { changing, session } from './session.ts';

export function Running({ job: { kind, progress, cancelling, stalled } }: { job: RunningJob }) {
  const title = kind === 'publish' ? 'Publishing' : 'Revealing';
  // These are not in the footer, where the button that started the job was.
  const buttons = (
    <div class="row">
      {stalled && (
        <button type="button" class="primary" onClick={stalled.wake}>
          Try again
        </button>
      )}
      <button type="button" disabled={cancelling} onClick={cancelJob}>
        Cancel
      </button>
    </div>
  );
  return (
    <Screen title={`${title}…`}>
      <ProgressBar label={title} progress={progress} />
      <LongReading />
      {stalled && <Notice tone="error">{stalled.message}</Notice>}
      {cancelling && <Loading>Stopping…</Loading>}
      <p class="hint">
        Nothing changes until every row is ready. Keep this sidebar open.
        {progress && ' If it closes, open it again to carry on.'}
      </p>
      {buttons}
    </Screen>
  );
}

/** Offers to go on with a job whose sidebar was closed. */
export function Unfinished({
  kind,
  onResume,
  hint,
}: {
  kind: JobKind;
  onResume?: () => void;
  hint?: string;
}) {
  const discarding = useTask();
  const job = session.value.jobs.find((candidate) => candidate.kind === kind);
  if (!job) return null;
  const discard = () => changing(() => call('cancel', { kind }));
  return (
    <section class="card stack">
      <h2>A {kind} is unfinished</h2>
      <ProgressBar label="Done so far" progress={job.progress} />
      {!onResume && <p class="hint">{hint}</p>}
      <div class="row">
        <button type="button" disabled={!onResume} onClick={onResume}>
          Resume
        </button>
        <button type="button" onClick={() => discarding.run(discard)}>
          Discard
        </button>
      </div>
      <TaskStatus task={discarding} doing="Discarding…" />
    </section>
  );
}
