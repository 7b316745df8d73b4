import { Failure } from '../../../shared/failure.ts';
import { fromBase64 } from '../../../shared/format/bytes.ts';
import { READER_FILE_NAME } from '../../../shared/keys/note.ts';
import { call } from '../../bridge.ts';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { download } from '../../ui/transfer.ts';
import { session } from '../session.ts';

async function saveReaderPage(): Promise<void> {
  const { packed } = await call('readerPage', {});
  const gzipped = new Blob([new Uint8Array(fromBase64(packed.trim()) ?? [])]);
  // Gzip has a checksum, so a page that was changed on its way here is never saved.
  const html = await new Response(gzipped.stream().pipeThrough(new DecompressionStream('gzip')))
    .text()
    .catch(() => {
      throw new Failure(
        'damaged',
        'The reader page in this installation is damaged. Ask whoever installed ColumnSeal to deploy it again.',
      );
    });
  download(READER_FILE_NAME, html, 'text/html');
}

/** For a portable clone: how its readers get the page that their notes lead to. */
export function ReaderPage() {
  const saving = useTask();
  const { readerUrl, badReaderUrl } = session.value;
  return (
    <section class="stack" aria-label="The reader page">
      <h2>Readers need no add-on</h2>
      {readerUrl ? (
        <p>
          Each note leads to the{' '}
          <a href={readerUrl} target="_blank" rel="noreferrer">
            reader page
          </a>
          , which works on phones too.
        </p>
      ) : (
        <p>
          Readers need a computer. Attach the reader page to each note that you send. It holds no data and no
          key.
        </p>
      )}
      {badReaderUrl && (
        <Notice tone="warning">
          Notes leave out the script property READER_URL, as it is not a web address that starts with https.
          Correct it in the script's project settings.
        </Notice>
      )}
      <button
        type="button"
        class="link"
        disabled={saving.busy.value}
        onClick={() => saving.run(saveReaderPage)}
      >
        Save the reader page
      </button>
      <TaskStatus task={saving} doing="Fetching it…" />
    </section>
  );
}
