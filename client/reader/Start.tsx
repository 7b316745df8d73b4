import { useSignal } from '@preact/signals';
import { labels } from '../../shared/language/words.ts';
import { deletedBeside } from '../../shared/reveal/deleted.ts';
import { obstaclesIn } from '../../shared/workbook/clone-file.ts';
import { XLSX_TYPE } from '../../shared/workbook/write.ts';
import { FileButton } from '../ui/fields.tsx';
import { Notice } from '../ui/Notice.tsx';
import { ProgressBar } from '../ui/ProgressBar.tsx';
import { DownloadLink } from './DownloadLink.tsx';
import type { OpenFile } from './file.ts';
import { NoteStep } from './NoteStep.tsx';
import { goTo } from './screens.ts';
import { closeFile, file, held, lock, take } from './state.ts';
import { Step } from './Step.tsx';
import { Title } from './Title.tsx';

function FileStatus({ open: { name, reading, view } }: { open: OpenFile }) {
  if (reading.busy.value)
    return (
      <>
        <div class="row">
          <p class="grow clip" role="status">
            {labels.readingFile(name)}
          </p>
          <button type="button" class="link" onClick={closeFile}>
            {labels.cancel}
          </button>
        </div>
        <ProgressBar label={labels.readingFile(name)} />
      </>
    );
  if (!view.value) return <Notice tone="error">{reading.error.value}</Notice>;
  const encrypted = view.value.sheets.flatMap(({ columns }) => columns.map((column) => column.name));
  return (
    <>
      <Notice>
        {labels.fileReady(name)} {encrypted.length > 0 && labels.encryptedInIt([...new Set(encrypted)])}
      </Notice>
      {[...obstaclesIn(view.value.sheets), ...deletedBeside(view.value, [])].map((message) => (
        <Notice tone="warning">{message}</Notice>
      ))}
    </>
  );
}

export function Start() {
  const followed = useSignal(false);
  const open = file.value;
  const hasFile = open?.view.value !== undefined;
  const mayBeOld = open?.mayBeOld.value && open.unlocking.error.value !== undefined;
  return (
    <main class="start stack">
      <header class="stack">
        <p class="brand">ColumnSeal</p>
        <Title>{labels.startTitle}</Title>
        <p>{labels.promise}</p>
        {held.value.length > 0 && (
          <div class="row">
            <p class="grow">
              {open && open.keys.value.length > 0 ? (
                <button type="button" class="link" onClick={() => goTo('table')}>
                  ← {labels.backToTable}
                </button>
              ) : (
                labels.keyKept
              )}
            </p>
            <button type="button" onClick={lock}>
              {labels.lock}
            </button>
          </div>
        )}
      </header>
      <ol class="stack">
        <NoteStep />
        <Step number={2} title={labels.downloadStep} done={hasFile && !mayBeOld}>
          {(!hasFile || mayBeOld) && (
            <DownloadLink isPrimary={!followed.value && !open} onFollow={() => (followed.value = true)}>
              {mayBeOld ? labels.downloadAgain : labels.downloadLink}
            </DownloadLink>
          )}
        </Step>
        <Step number={3} title={labels.openStep} done={hasFile && !mayBeOld}>
          {open && <FileStatus open={open} />}
          {!open?.reading.busy.value && (
            <div class="drop">
              <FileButton
                class={followed.value && !hasFile ? 'primary' : ''}
                accept={`.xlsx,${XLSX_TYPE}`}
                onFile={take}
              >
                {open ? labels.chooseAnother : labels.chooseFile}
              </FileButton>
              <p class="hint">{labels.dropHere}</p>
            </div>
          )}
        </Step>
      </ol>
    </main>
  );
}
