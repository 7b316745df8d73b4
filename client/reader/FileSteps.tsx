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
import { Step } from './Step.tsx';

function FileStatus({ open: { name, reading, view }, onCancel }: { open: OpenFile; onCancel: () => void }) {
  if (reading.busy.value)
    return (
      <>
        <div class="row">
          <p class="grow clip" role="status">
            {labels.readingFile(name)}
          </p>
          <button type="button" class="link" onClick={onCancel}>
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

interface Props {
  /** The number of the first step. */
  first: number;
  cloneId?: string;
  open?: OpenFile;
  /** The keys opened nothing in this file, so a newer download may help. */
  mayBeOld: boolean;
  onFile: (file: File) => void;
  onCancel: () => void;
}

/** Downloading the clone, and choosing that file. */
export function FileSteps({ first, cloneId, open, mayBeOld, onFile, onCancel }: Props) {
  const followed = useSignal(false);
  const hasFile = open?.view.value !== undefined;
  return (
    <>
      <Step number={first} title={labels.downloadStep} done={hasFile && !mayBeOld}>
        {(!hasFile || mayBeOld) && (
          <DownloadLink
            cloneId={cloneId}
            isPrimary={!followed.value && !open}
            onFollow={() => (followed.value = true)}
          >
            {mayBeOld ? labels.downloadAgain : labels.downloadLink}
          </DownloadLink>
        )}
      </Step>
      <Step number={first + 1} title={labels.openStep} done={hasFile && !mayBeOld}>
        {open && <FileStatus open={open} onCancel={onCancel} />}
        {!open?.reading.busy.value && (
          <div class="drop">
            <FileButton
              class={followed.value && !hasFile ? 'primary' : ''}
              accept={`.xlsx,${XLSX_TYPE}`}
              onFile={onFile}
            >
              {open ? labels.chooseAnother : labels.chooseFile}
            </FileButton>
            <p class="hint">{labels.dropHere}</p>
          </div>
        )}
      </Step>
    </>
  );
}
