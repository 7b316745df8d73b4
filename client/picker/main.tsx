import { signal } from '@preact/signals';
import { call } from '../bridge.ts';
import { mount, takePageData } from '../page.tsx';
import { Loading, Notice } from '../ui/Notice.tsx';
import { newTask } from '../ui/task.ts';
import { loadPicker, showPicker } from './google-picker.ts';
import './picker.css';

const BEAT_MS = 1200;

const { ticket, kind } = takePageData<'picker'>();
const picking = newTask();
const shown = signal(false);

// A missed beat does no harm, as the sidebar waits for several.
const beat = () => void call('reportPicker', { ticket }).catch(() => undefined);
beat();
setInterval(beat, BEAT_MS);

void picking.run(async () => {
  const [credentials] = await Promise.all([call('pickerCredentials', {}), loadPicker()]);
  const choice = showPicker(kind, credentials);
  shown.value = true;
  await call('reportPicker', { ticket, files: await choice });
  google.script.host.close();
});

function PickerDialog() {
  return (
    <main class="picker-page">
      <h1 class="unseen">Choose from Drive</h1>
      <div>
        {picking.error.value ? (
          <Notice tone="error">{picking.error.value}</Notice>
        ) : (
          !shown.value && <Loading>Opening your Drive…</Loading>
        )}
      </div>
      <p class="hint">
        Blank, or asking you to sign in? Your browser is blocking third-party cookies, as Safari and private
        windows do. Allow them for this page, or close this and paste a link.
      </p>
    </main>
  );
}

mount(<PickerDialog />);
