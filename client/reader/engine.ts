// Opens one clone, and decrypts it page by page. A file takes seconds, so its engine runs in a worker.
import { packCell } from '../../shared/cells.ts';
import type { Page } from '../../shared/contract.ts';
import type { Pasted } from '../../shared/keys/pasted.ts';
import { LinkedClone } from '../../shared/link/linked-clone.ts';
import type { Get } from '../../shared/link/requests.ts';
import { viewOf } from '../../shared/reveal/clone.ts';
import { revealSheet, type Workbook } from '../../shared/reveal/workbook.ts';
import { openCloneFile, unlockWith } from '../../shared/workbook/clone-file.ts';
import { unpackSheets } from './packed-sheets.ts';
import { serve } from './serve.ts';

const FIRST_ROWS = 100;
const CELLS_A_PAGE = 20_000;

export function newEngine() {
  /** A file, or as much of a linked clone as the keys so far have needed. */
  let workbook: Workbook;
  let linked: LinkedClone | undefined;
  /** The sheets that are being revealed, by their cursors. */
  const readings = new Map<string, { reading: ReturnType<typeof revealSheet>; rows: number }>();
  let started = 0;

  return {
    open({ name, packed }: { name: string; packed: Uint8Array[] }) {
      workbook = openCloneFile(name, unpackSheets(packed));
      return viewOf(workbook, []);
    },

    async openLinked({ get, cloneId }: { get: Get; cloneId: string }) {
      linked = await LinkedClone.open(get, cloneId);
      return linked.title;
    },

    async unlock({ pasted, held, everyRow }: { pasted: Pasted; held: string[]; everyRow: boolean }) {
      const read = (await linked?.read(pasted, held, everyRow)) ?? workbook;
      const unlocked = await unlockWith(read, pasted, held);
      workbook = read;
      return { ...unlocked, isPart: linked?.isPart(read) ?? false };
    },

    readPage({
      sheetId,
      keys,
      cursor = String(started++),
    }: {
      sheetId: number;
      keys: string[];
      cursor?: string;
    }): Page {
      const { reading, rows: count } = readings.get(cursor) ?? {
        reading: revealSheet(workbook, sheetId, keys),
        rows: FIRST_ROWS,
      };
      const { finished, rows, ...rest } = reading.next(count);
      if (finished) readings.delete(cursor);
      else readings.set(cursor, { reading, rows: Math.ceil(CELLS_A_PAGE / rest.columns.length) });
      return {
        ...rest,
        rows: rows.map((row) => ({ ...row, cells: row.cells.map(packCell) })),
        cursor: finished ? undefined : cursor,
      };
    },
  };
}

export type Engine = ReturnType<typeof newEngine>;

export const startEngine = (): void => serve(newEngine());
