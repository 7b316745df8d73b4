// One clone in its engine, and the tables that keys have opened. Closing it ends the engine and its workers, and all that was revealed
// goes with them.
import { batch, signal } from '@preact/signals';
import type { CloneView } from '../../shared/contract.ts';
import { failedWith } from '../../shared/failure.ts';
import type { Pasted } from '../../shared/keys/pasted.ts';
import { tableFrom, type Table } from '../table/table.ts';
import type { Engine } from './engine.ts';
import type { WorkbookLibrary } from './workbook-worker.ts';
import { startWorker, workbookScript, type Served } from './worker.ts';

type AskLibrary = Served<WorkbookLibrary>['ask'];

export function newSource(keeper: Served<Engine>) {
  const { ask } = keeper;
  const workers = new Set<{ stop: () => void }>([keeper]);
  let isClosed = false;
  const view = signal<CloneView>();
  const keys = signal<string[]>([]);
  const warning = signal<string>();
  /** The last keys opened nothing, perhaps because a file is older than they are. */
  const mayBeOld = signal(false);
  /** Only the reader's own rows were fetched. */
  const isPart = signal(false);
  const tables = new Map<number, Table>();

  /**
   * Runs `work` in a worker of its own, and then ends it. The workbook library leaves hundreds of megabytes in use, and
   * ending the worker frees them at once.
   */
  async function withWorkbookLibrary<T>(work: (own: AskLibrary) => Promise<T>): Promise<T> {
    const worker = startWorker<WorkbookLibrary>(await workbookScript());
    workers.add(worker);
    if (isClosed) worker.stop();
    return work(worker.ask).finally(worker.stop);
  }

  /** Throws unless something in `pasted` works. */
  async function unlock(pasted: Pasted, held: string[], everyRow = false): Promise<void> {
    const unlocked = await ask('unlock', { pasted, held, everyRow }).catch((error: unknown) => {
      mayBeOld.value = failedWith(error, 'wrong-key');
      throw error;
    });
    tables.clear();
    batch(() => {
      view.value = unlocked.view;
      keys.value = unlocked.keys;
      warning.value = unlocked.warning;
      isPart.value = unlocked.isPart;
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
        toXlsx: (contents) => withWorkbookLibrary((own) => own('toXlsx', contents)),
      });
    tables.set(sheetId, table);
    return table;
  }

  function close(): void {
    isClosed = true;
    workers.forEach(({ stop }) => stop());
  }

  return { ask, withWorkbookLibrary, view, keys, warning, mayBeOld, isPart, unlock, tableFor, close };
}

export type Source = ReturnType<typeof newSource>;
