import { signal, useSignal } from '@preact/signals';
import { call } from '../bridge.ts';
import { announceLock } from '../lock-signal.ts';
import { Choice } from '../ui/fields.tsx';
import { Notice, TaskStatus } from '../ui/Notice.tsx';
import { useTask } from '../ui/task.ts';
import { flushDraft } from './publish/draft.ts';
import { Screen } from './Screen.tsx';

export const forgetting = signal<'asking' | 'done'>();

async function forget(): Promise<void> {
  // Finish any waiting save first. If it ran afterwards, the server would store a new user secret.
  await flushDraft();
  await call('forgetEverything', {});
  announceLock();
  forgetting.value = 'done';
}

export function ForgetLink() {
  return (
    <button type="button" class="link" onClick={() => (forgetting.value = 'asking')}>
      Forget everything…
    </button>
  );
}

export function Forget() {
  const task = useTask();
  const isSure = useSignal(false);
  if (forgetting.value === 'done')
    return (
      <Screen title="Everything is forgotten">
        <p>To start afresh, close this sidebar and open ColumnSeal again from the Extensions menu.</p>
      </Screen>
    );
  const footer = (
    <button
      type="button"
      class="primary"
      disabled={task.busy.value}
      onClick={() => (forgetting.value = undefined)}
    >
      Keep everything
    </button>
  );
  return (
    <Screen title="Forget everything?" footer={footer}>
      <p>This erases what ColumnSeal keeps for you, in all your spreadsheets:</p>
      <ul class="steps">
        <li>Every schedule stops, and unfinished jobs are discarded.</li>
        <li>Your saved setups go. Export the settings of any that you want to keep.</li>
        <li>Remembered keys go. Without another copy of a key, you cannot read its columns.</li>
        <li>
          People's links and keys by row can no longer be handed out or refreshed. Publishing again makes new
          ones.
        </li>
      </ul>
      <p>Masters and clones stay as they are, and keys that people hold still open them.</p>
      <Notice tone="warning">This cannot be undone.</Notice>
      <Choice checked={isSure.value} onChange={(checked) => (isSure.value = checked)}>
        I understand what I will lose
      </Choice>
      <button
        type="button"
        class="danger"
        disabled={!isSure.value || task.busy.value}
        onClick={() => task.run(forget)}
      >
        Forget everything
      </button>
      <TaskStatus task={task} doing="Forgetting…" />
    </Screen>
  );
}
