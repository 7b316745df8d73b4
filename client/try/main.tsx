import { computed, signal } from '@preact/signals';
import { LOCALES, sampleMasters } from '../../sample/masters.ts';
import { cellOf } from '../../shared/cells.ts';
import type { FileRef } from '../../shared/contract.ts';
import { display } from '../../shared/display.ts';
import { counted, listed } from '../../shared/wording.ts';
import { call } from '../bridge.ts';
import { mount } from '../page.tsx';
import '../ui/brand.css';
import { ignoreSecondClicks } from '../ui/double-click.ts';
import { Field, submitting } from '../ui/fields.tsx';
import { TaskStatus } from '../ui/Notice.tsx';
import { Preview } from '../ui/Preview.tsx';
import { newTask } from '../ui/task.ts';
import { sampleSettings } from './settings.ts';
import './try.css';

/** The row counts on offer. The largest still fits in one call to the server, of about a megabyte. */
const SIZES = [20, 200, 1000, 5000];
const PREVIEW_ROWS = 6;

const rows = signal(200);
const locale = signal(LOCALES[0]?.code ?? 'en');
const seed = signal('1');
const creating = newTask();
const options = computed(() => ({ rows: rows.value, locale: locale.value, seed: seed.value.trim() || '1' }));
const preview = computed(() => sampleMasters({ ...options.value, rows: PREVIEW_ROWS }));

/** The spreadsheets made so far, so that trying again after a failure does not make them twice. */
const made = new Map<string, FileRef>();

async function create() {
  const masters = [];
  for (const master of sampleMasters(options.value)) {
    const name = JSON.stringify([master.id, options.value]);
    const file = made.get(name) ?? (await call('createSample', master));
    made.set(name, file);
    masters.push({ master, file });
  }
  await call('useSample', { settings: sampleSettings(masters) });
  google.script.host.close();
}

function SampleDialog() {
  const staff = preview.value[0]?.sheets[0];
  return (
    <main class="try">
      <h1 class="unseen">Try with sample data</h1>
      <form class="stack" onSubmit={submitting(() => creating.run(create))}>
        <p>
          This makes three spreadsheets in your Drive, and sets up the sidebar to publish them. Every person
          and figure in them is made up.
        </p>
        <div class="options">
          <Field label="Size">
            <select
              value={rows.value}
              onChange={({ currentTarget }) => (rows.value = Number(currentTarget.value))}
            >
              {SIZES.map((size) => (
                <option value={size}>{counted(size, 'row')}</option>
              ))}
            </select>
          </Field>
          <Field label="Names and places">
            <select
              value={locale.value}
              onChange={({ currentTarget }) => (locale.value = currentTarget.value)}
            >
              {LOCALES.map(({ code, label }) => (
                <option value={code}>{label}</option>
              ))}
            </select>
          </Field>
          <Field label="Seed" hint="The same seed gives the same rows.">
            <input value={seed.value} onInput={({ currentTarget }) => (seed.value = currentTarget.value)} />
          </Field>
        </div>
        <h2>Preview</h2>
        {staff && (
          <Preview
            label="First rows of the staff sheet"
            headers={staff.headers}
            rows={staff.rows.map((row) =>
              row.map((value, column) => display(cellOf(value, staff.formats[column]))),
            )}
          />
        )}
        <p class="hint">
          You get {listed(preview.value.map(({ title }) => title))}. Choices in the sidebar that you have not
          published yet are replaced.
        </p>
        <div class="row actions">
          <div class="grow">
            <TaskStatus task={creating} doing="Making the spreadsheets…" />
          </div>
          <button type="button" onClick={() => google.script.host.close()}>
            Cancel
          </button>
          <button class="primary" disabled={creating.busy.value}>
            Create sample data
          </button>
        </div>
      </form>
    </main>
  );
}

ignoreSecondClicks();
mount(<SampleDialog />);
