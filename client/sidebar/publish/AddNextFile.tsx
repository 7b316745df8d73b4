import { call } from '../../bridge.ts';
import { pickSpreadsheets } from '../../picking.ts';
import { TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { session } from '../session.ts';
import { replaceSettings, settings } from './draft.ts';
import { startReview } from './reviewing.ts';

async function addAndReview(): Promise<void> {
  const ids = (await pickSpreadsheets()).map(({ id }) => id);
  if (ids.length === 0) return;
  replaceSettings((await call('addNextFiles', { settings: settings.value, ids })).settings);
  await startReview();
}

/** From the Picker straight to the review, with the choices of the months before. */
export function AddNextFile() {
  const adding = useTask();
  if (!session.value.pickerReady) return null;
  return (
    <>
      <button type="button" disabled={adding.busy.value} onClick={() => adding.run(addAndReview)}>
        Add next month's file
      </button>
      <TaskStatus task={adding} doing="Adding the files that you pick…" />
    </>
  );
}
