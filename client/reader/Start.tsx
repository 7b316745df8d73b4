import { useSignal } from '@preact/signals';
import { downloadLinkTo } from '../../shared/links.ts';
import { listedNames } from '../../shared/wording.ts';
import { obstaclesIn } from '../../shared/workbook/clone-file.ts';
import { XLSX_TYPE } from '../../shared/workbook/write.ts';
import { FileButton } from '../ui/fields.tsx';
import { Notice } from '../ui/Notice.tsx';
import { ProgressBar } from '../ui/ProgressBar.tsx';
import type { OpenFile } from './file.ts';
import { NoteStep } from './NoteStep.tsx';
import { closeFile, file, pasted, screen, take } from './state.ts';
import { Step } from './Step.tsx';
import { Title } from './Title.tsx';

function Download({ followed, onFollow }: { followed: boolean; onFollow: () => void }) {
  const { cloneId } = pasted.value;
  const byHand = (
    <p class="hint">
      In Google Sheets, choose File › Download › Microsoft Excel (.xlsx). In the phone app, choose Share &amp;
      export › Save as › Excel.
    </p>
  );
  if (!cloneId) return byHand;
  return (
    <>
      <a
        class={followed || file.value ? 'button' : 'button primary'}
        href={downloadLinkTo(cloneId)}
        target="_blank"
        rel="noreferrer"
        onClick={onFollow}
      >
        Download it as .xlsx
      </a>
      <details>
        <summary>If that does not work</summary>
        <div class="stack">
          <p class="hint">
            Sign in to the Google account that it was shared with, and open the link in your note.
          </p>
          {byHand}
        </div>
      </details>
    </>
  );
}

function FileStatus({ open: { name, reading, view } }: { open: OpenFile }) {
  if (reading.busy.value)
    return (
      <>
        <div class="row">
          <p class="grow clip" role="status">
            Reading {name}…
          </p>
          <button type="button" class="link" onClick={closeFile}>
            Cancel
          </button>
        </div>
        <ProgressBar label="Reading the file" />
      </>
    );
  if (!view.value) return <Notice tone="error">{reading.error.value}</Notice>;
  const encrypted = view.value.sheets.flatMap(({ columns }) => columns.map((column) => column.name));
  return (
    <>
      <Notice>
        {name} is ready.{encrypted.length > 0 && ` Encrypted in it: ${listedNames([...new Set(encrypted)])}.`}
      </Notice>
      {obstaclesIn(view.value.sheets).map((message) => (
        <Notice tone="warning">{message}</Notice>
      ))}
    </>
  );
}

export function Start() {
  const followed = useSignal(false);
  const open = file.value;
  const hasFile = open?.view.value !== undefined;
  return (
    <main class="start stack">
      <header class="stack">
        <p class="brand">ColumnSeal</p>
        <Title>Read your encrypted columns</Title>
        <p>Your key and the file stay on this device. This page sends nothing, and saves nothing.</p>
        {open && open.keys.value.length > 0 && (
          <button type="button" class="link" onClick={() => (screen.value = 'table')}>
            ← Back to the table
          </button>
        )}
      </header>
      <ol class="stack">
        <NoteStep />
        <Step number={2} title="Download the spreadsheet" done={hasFile}>
          {!hasFile && <Download followed={followed.value} onFollow={() => (followed.value = true)} />}
        </Step>
        <Step number={3} title="Open the downloaded file" done={hasFile}>
          {open && <FileStatus open={open} />}
          {!open?.reading.busy.value && (
            <div class="drop">
              <FileButton
                class={followed.value && !hasFile ? 'primary' : ''}
                accept={`.xlsx,${XLSX_TYPE}`}
                onFile={take}
              >
                {open ? 'Choose another file' : 'Choose the file'}
              </FileButton>
              <p class="hint">or drop it here</p>
            </div>
          )}
        </Step>
      </ol>
    </main>
  );
}
