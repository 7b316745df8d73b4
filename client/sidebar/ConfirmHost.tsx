// A listed add-on may read the open spreadsheet only once the user has selected it in the Picker.
import { quoted } from '../../shared/wording.ts';
import { TaskStatus } from '../ui/Notice.tsx';
import { useTask } from '../ui/task.ts';
import { Screen } from './Screen.tsx';
import { session, tab } from './session.ts';

interface Props {
  confirm: () => Promise<void>;
}

const WAITING = 'Waiting for you to select it…';

export function ConfirmHost({ confirm, wantsSample }: Props & { wantsSample?: boolean }) {
  const confirming = useTask();
  return (
    <Screen title="Confirm this spreadsheet" quietTitle>
      <section class="stack">
        <h2>Let ColumnSeal use this spreadsheet</h2>
        <p>
          ColumnSeal can open only the files that you select for it. Select {quoted(session.value.host.title)}{' '}
          once, {wantsSample ? 'and then the sample opens' : 'to publish from here or to reveal its columns'}.
        </p>
        <button type="button" class="primary" onClick={() => confirming.run(confirm)}>
          Confirm this spreadsheet
        </button>
        <TaskStatus task={confirming} doing={WAITING} />
        <div>
          <button type="button" class="link" onClick={() => (tab.value = 'reveal')}>
            Reveal another spreadsheet
          </button>
        </div>
      </section>
    </Screen>
  );
}

/** For the Reveal tab, which works without the open spreadsheet unless that is the clone. */
export function ConfirmHostLink({ confirm }: Props) {
  const confirming = useTask();
  return (
    <section class="stack" style="padding: 12px 12px 0" aria-label="This spreadsheet">
      <p>
        Is this spreadsheet the clone?{' '}
        <button type="button" class="link" onClick={() => confirming.run(confirm)}>
          Confirm it
        </button>
      </p>
      <TaskStatus task={confirming} doing={WAITING} />
    </section>
  );
}
