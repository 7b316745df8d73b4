import { signal } from '@preact/signals';
import { messageOf } from '../../../shared/failure.ts';
import { listed } from '../../../shared/wording.ts';
import type { State } from '../contract.ts';
import { Icon } from './Icon.tsx';
import { attempt, notify } from './notice.ts';
import { Popup } from './Popup.tsx';
import { post } from './server.ts';
import { openFile, refresh, state, user } from './session.ts';

const ENCODINGS = {
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  shift_jis: 'Japanese',
  'euc-kr': 'Korean',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  macintosh: 'Western European, old Macs',
  'utf-16': 'Unicode text (UTF-16)',
  'utf-32': 'Unicode text (UTF-32)',
};

type Uploaded = State['uploads'][number];

/** The uploaded file whose dialog is open. */
const shown = signal<Uploaded & { needsEncoding?: boolean }>();

async function convert(file: Uploaded, encoding?: string): Promise<void> {
  const query = new URLSearchParams({ user: user.value, id: file.id, ...(encoding && { encoding }) });
  try {
    const { id, warnings } = await post<{ id: string; warnings: string[] }>(`/convert?${query}`, '');
    await openFile(id);
    if (warnings.length > 0) notify(warnings.join(' '));
  } catch (error) {
    if (!encoding && /\bencoding\b/.test(messageOf(error))) shown.value = { ...file, needsEncoding: true };
    else notify(messageOf(error));
  }
}

async function uploadChosen(input: HTMLInputElement): Promise<void> {
  const sources = [...(input.files ?? [])];
  input.value = '';
  for (const source of sources)
    await post(`/upload?${new URLSearchParams({ user: user.value, name: source.name })}`, source);
  await refresh();
  if (sources.length > 0) notify(`Uploaded ${listed(sources.map(({ name }) => name))}, with no conversion.`);
}

function UploadDialog({ needsEncoding, ...file }: NonNullable<typeof shown.value>) {
  const close = () => (shown.value = undefined);
  function submit(event: Event & { currentTarget: HTMLFormElement }) {
    event.preventDefault();
    attempt(convert(file, new FormData(event.currentTarget).get('encoding')?.toString()));
    close();
  }
  return (
    <Popup title={file.name} onClose={close}>
      <form onSubmit={submit}>
        <p>
          {needsEncoding
            ? 'This is not UTF-8 text. Choose the encoding that it was saved in.'
            : 'Drive keeps this file as it is, and the add-on can use it as a master. To see or edit it here, make a spreadsheet of it.'}
        </p>
        {needsEncoding && (
          <select name="encoding" aria-label="Encoding">
            {Object.entries(ENCODINGS).map(([name, label]) => (
              <option key={name} value={name}>{`${label} (${name})`}</option>
            ))}
          </select>
        )}
        <div class="actions">
          <button class="pill accent">Save as Google Sheets</button>
        </div>
      </form>
    </Popup>
  );
}

export function Uploads() {
  const { uploads } = state.value;
  if (uploads.length === 0) return null;
  return (
    <section>
      <h2>Uploaded files</h2>
      {uploads.map((file) => (
        <button key={file.id} class="entry" title={file.name} onClick={() => (shown.value = file)}>
          <Icon name="upload" /> <span>{file.name}</span>
        </button>
      ))}
    </section>
  );
}

export function Upload() {
  return (
    <>
      <label class="entry">
        <Icon name="upload" /> Upload CSV or .xlsx
        <input
          class="unseen"
          type="file"
          accept=".csv,.xlsx,.json"
          multiple
          onChange={(event) => attempt(uploadChosen(event.currentTarget))}
        />
      </label>
      {shown.value && <UploadDialog {...shown.value} />}
    </>
  );
}
