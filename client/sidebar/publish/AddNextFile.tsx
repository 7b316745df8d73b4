import { call } from '../../bridge.ts';
import { pickSpreadsheets } from '../../picking.ts';
import { TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { LinkForm } from '../FileChooser.tsx';
import { session } from '../session.ts';
import { replaceSettings, settings } from './draft.ts';
import { startReview } from './reviewing.ts';

const LABEL = "Add next month's file";

async function addAndReview(files: { id: string }[]): Promise<void> {
  const ids = files.map(({ id }) => id);
  if (ids.length === 0) return;
  replaceSettings((await call('addNextFiles', { settings: settings.value, ids })).settings);
  await startReview();
}

/** From the Picker straight to the review, with the choices of the months before. With no Picker, it takes a link. */
export function AddNextFile() {
  const adding = useTask();
  const fromDrive = async () => addAndReview(await pickSpreadsheets());
  return (
    <>
      {session.value.pickerReady ? (
        <button type="button" disabled={adding.busy.value} onClick={() => adding.run(fromDrive)}>
          {LABEL}
        </button>
      ) : (
        <details>
          <summary>{LABEL}</summary>
          <LinkForm
            what="next month's file"
            placeholder="Paste its link"
            submitLabel="Add"
            task={adding}
            onChoose={addAndReview}
          />
        </details>
      )}
      <TaskStatus task={adding} doing="Adding the files that you choose…" />
    </>
  );
}
