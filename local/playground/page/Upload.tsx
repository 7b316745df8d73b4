import { signal } from '@preact/signals';
import { messageOf } from '../../../shared/failure.ts';
import { Icon } from './Icon.tsx';
import { attempt, notify } from './notice.ts';
import { Popup } from './Popup.tsx';
import { post } from './server.ts';
import { openFile, user } from './session.ts';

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
  'utf-16le': 'Unicode',
};

/** Files that wait for the user to say how they are encoded. */
const undecided = signal<File[]>([]);

async function upload(source: File, encoding?: string): Promise<void> {
  const query = new URLSearchParams({
    user: user.value,
    name: source.name,
    warnings: 'yes',
    ...(encoding && { encoding }),
  });
  try {
    const { id, warnings } = await post<{ id: string; warnings: string[] }>(`/upload?${query}`, source);
    await openFile(id);
    if (warnings.length > 0) notify(warnings.join(' '));
  } catch (error) {
    if (!encoding && /\bencoding\b/.test(messageOf(error))) undecided.value = [...undecided.value, source];
    else notify(messageOf(error));
  }
}

async function uploadChosen(input: HTMLInputElement): Promise<void> {
  const sources = [...(input.files ?? [])];
  input.value = '';
  for (const source of sources) await upload(source);
}

function EncodingChoice({ source }: { source: File }) {
  const close = () => (undecided.value = undecided.value.filter((other) => other !== source));
  const submit = (form: HTMLFormElement) => {
    attempt(upload(source, String(new FormData(form).get('encoding'))));
    close();
  };
  return (
    <Popup title="Choose an encoding" onClose={close}>
      <form method="dialog" onSubmit={(event) => submit(event.currentTarget)}>
        <p>{source.name} is not UTF-8 text. Choose the encoding that it was saved in.</p>
        <select name="encoding" aria-label="Encoding">
          {Object.entries(ENCODINGS).map(([name, label]) => (
            <option key={name} value={name}>{`${label} (${name})`}</option>
          ))}
        </select>
        <div class="actions">
          <button class="pill accent">Open</button>
        </div>
      </form>
    </Popup>
  );
}

export function Upload() {
  const [next] = undecided.value;
  return (
    <>
      <label class="entry">
        <Icon name="upload" /> Open CSV or .xlsx
        <input
          class="unseen"
          type="file"
          accept=".csv,.xlsx,.json"
          multiple
          onChange={(event) => attempt(uploadChosen(event.currentTarget))}
        />
      </label>
      {next && <EncodingChoice key={next} source={next} />}
    </>
  );
}
