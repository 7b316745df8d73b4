import { signal } from '@preact/signals';
import type { PickedFile } from '../../shared/contract.ts';
import { call, callPatiently, pause } from '../bridge.ts';
import { mount, takePageData } from '../page.tsx';
import { Loading, Notice } from '../ui/Notice.tsx';
import { newTask } from '../ui/task.ts';
import { loadPicker, showPicker } from './google-picker.ts';
import { markOpen } from './presence.ts';
import './picker.css';

const BEAT_MS = 1200;

const request = takePageData<'picker'>();
const { ticket, fileIds, linksWork } = request;
const picking = newTask();
const doing = signal<string>();
/** The user's choice. If sending it to the server fails, it can be sent again without picking again. */
let files: PickedFile[] | undefined;

/** Tells the sidebar, by way of the server, that the dialog is still open. */
async function beat(): Promise<never> {
  for (;;) {
    // A failed report is ignored, because the sidebar gives up only after several are missed.
    if (!document.hidden) void call('reportPicker', { ticket }).catch(() => undefined);
    await pause(BEAT_MS);
  }
}

async function choose(): Promise<PickedFile[]> {
  doing.value = 'Opening your Drive…';
  const [credentials] = await Promise.all([call('pickerCredentials', {}), loadPicker()]);
  doing.value = undefined;
  return showPicker(request, credentials);
}

const pick = () =>
  picking.run(async () => {
    files ??= await choose();
    doing.value = 'Telling the sidebar…';
    await callPatiently('reportPicker', { ticket, files });
    google.script.host.close();
  });

function Status() {
  if (!picking.error.value) return doing.value ? <Loading>{doing.value}</Loading> : null;
  return (
    <>
      <Notice tone="error">
        {picking.error.value} {linksWork && "You can also close this, and paste the file's link."}
      </Notice>
      <div>
        <button type="button" class="primary" onClick={pick}>
          Try again
        </button>
      </div>
    </>
  );
}

function PickerDialog() {
  return (
    <main class="picker-page">
      <h1 class="unseen">Choose from Drive</h1>
      <div class="stack">
        {fileIds && (
          <p>
            Select {fileIds.length > 1 ? 'each file' : 'the file'} to let ColumnSeal open it from now on. A
            file that is not listed was deleted, or is not shared with you.
          </p>
        )}
        <Status />
      </div>
      <p class="hint">
        Blank, or asking you to sign in? Your browser is blocking third-party cookies, as Safari and private
        windows do. Allow them for this page{linksWork && ', or close this and paste a link'}.
      </p>
    </main>
  );
}

void markOpen(ticket);
void beat();
void pick();
mount(<PickerDialog />);
