// One chosen file, from reading it to its tables. Closing it ends its workers, and all that was revealed goes with it.
import { batch, signal } from '@preact/signals';
import type { CloneView } from '../../shared/contract.ts';
import type { Pasted } from '../../shared/keys/pasted.ts';
import { refusals } from '../../shared/language/words.ts';
import { checkFileSize } from '../../shared/workbook/archive.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { tableFrom, type Table } from '../table/table.ts';
import { newTask } from '../ui/task.ts';
import { buffersIn } from './packed-sheets.ts';
import { startWorker } from './worker.ts';

export async function bytesOf(file: Blob): Promise<ArrayBuffer> {
  return file.arrayBuffer().catch(() => {
    throw new Failure('bad-file', refusals.unreadableFile);
  });
}

export function openFile(file: File) {
  const keeper = startWorker();
  const { ask } = keeper;
  const workers = new Set([keeper]);
  const view = signal<CloneView>();
  const keys = signal<string[]>([]);
  const warning = signal<string>();
  /** The last keys opened nothing, perhaps because the file is older than they are. */
  const mayBeOld = signal(false);
  const tables = new Map<number, Table>();
  const reading = newTask();

  /**
   * Runs `work` in a worker of its own, and then ends it. The workbook library leaves hundreds of megabytes in use, and
   * ending the worker frees them at once.
   */
  async function inOwnWorker<T>(work: (own: typeof ask) => Promise<T>): Promise<T> {
    const worker = startWorker();
    workers.add(worker);
    return work(worker.ask).finally(worker.stop);
  }

  const read = reading.run(async () => {
    checkFileSize(file.size);
    const packed = await inOwnWorker(async (own) => {
      const bytes = await bytesOf(file);
      return own('parse', new Uint8Array(bytes), [bytes]);
    });
    view.value = await ask('open', { name: file.name, packed }, buffersIn(packed));
  });

  /** Throws unless something in `pasted` works. */
  async function unlock(pasted: Pasted, held: string[]): Promise<void> {
    const unlocked = await ask('unlock', { pasted, held }).catch((error: unknown) => {
      mayBeOld.value = failedWith(error, 'wrong-key');
      throw error;
    });
    tables.clear();
    batch(() => {
      view.value = unlocked.view;
      keys.value = unlocked.keys;
      warning.value = unlocked.warning;
    });
  }

  function tableFor({ sheetId, statement }: CloneView['sheets'][number]): Table {
    const [used, locale = 'en'] = [keys.value, view.value?.locale];
    const table =
      tables.get(sheetId) ??
      tableFrom({
        locale,
        statement,
        readPage: (cursor) => ask('readPage', { sheetId, keys: used, cursor }),
        toXlsx: (contents) => inOwnWorker((own) => own('toXlsx', contents)),
      });
    tables.set(sheetId, table);
    return table;
  }

  return {
    name: file.name,
    view,
    keys,
    warning,
    mayBeOld,
    reading,
    read,
    unlocking: newTask(),
    unlock,
    tableFor,
    close: () => workers.forEach(({ stop }) => stop()),
  };
}

export type OpenFile = ReturnType<typeof openFile>;
