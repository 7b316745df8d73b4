import { quoted } from '../../../shared/wording.ts';
import { call } from '../../bridge.ts';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { changing, session } from '../session.ts';

const LAPSES = {
  removed: 'You were removed from this setup, so you can no longer refresh its clone or see its keys.',
  outdated:
    'What this setup shares with its deputies is missing here, or older than what you have seen. Nothing is published from it, since that could bring back a key that was taken away. If this spreadsheet was put back to an earlier version, restore its latest one.',
};

async function accept(id: string): Promise<void> {
  const { setup } = await call('acceptInvitation', { invitation: id });
  await call('openSetup', {}, { setup });
}

/** Tells a user that they were asked to be a deputy, or that they no longer are one. */
export function Invitations() {
  const task = useTask();
  const { invitations = [], lapse } = session.value;
  if (invitations.length === 0 && !lapse) return null;
  return (
    <section class="stack">
      {invitations.map(({ id, from, name }) => (
        <div class="notice good stack" key={id}>
          <h2>You are invited as a deputy</h2>
          <p>
            {from} asks you to help run {quoted(name)}. You could review, refresh and hand out keys.
          </p>
          <button
            type="button"
            class="primary"
            disabled={task.busy.value}
            onClick={() => task.run(() => accept(id))}
          >
            Accept
          </button>
        </div>
      ))}
      {lapse && (
        <Notice tone="warning">
          {LAPSES[lapse]}
          <button
            type="button"
            class="link"
            onClick={() => task.run(() => changing(() => call('leaveTeam', {})))}
          >
            {lapse === 'removed' ? 'Dismiss' : 'Give this setup up'}
          </button>
        </Notice>
      )}
      <TaskStatus task={task} doing="Working…" />
    </section>
  );
}
