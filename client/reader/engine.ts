// The code that runs in a worker. Parsing and decrypting take seconds, and would otherwise freeze the page.
import { packCell } from '../../shared/cells.ts';
import type { Page } from '../../shared/contract.ts';
import { problemOf, type Problem } from '../../shared/failure.ts';
import type { Pasted } from '../../shared/keys/pasted.ts';
import { explainError } from '../../shared/platform-errors.ts';
import { viewOf } from '../../shared/reveal/clone.ts';
import { revealSheet, type Workbook } from '../../shared/reveal/workbook.ts';
import { openCloneFile, unlockWith } from '../../shared/workbook/clone-file.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { toXlsx } from '../../shared/workbook/table.ts';
import { buffersIn, packSheets, unpackSheets } from './packed-sheets.ts';

const FIRST_ROWS = 100;
const CELLS_A_PAGE = 20_000;

/** A worker keeps at most one file. */
let workbook: Workbook;
/** The sheets that are being revealed, by their cursors. */
const readings = new Map<string, { reading: ReturnType<typeof revealSheet>; rows: number }>();
let started = 0;

const handlers = {
  parse: async (bytes: Uint8Array) => packSheets(await readWorkbook(bytes)),

  open({ name, packed }: { name: string; packed: Uint8Array[] }) {
    workbook = openCloneFile(name, unpackSheets(packed));
    return viewOf(workbook, []);
  },

  unlock: ({ pasted, held }: { pasted: Pasted; held: string[] }) => unlockWith(workbook, pasted, held),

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

  toXlsx,
};

export type Handlers = typeof handlers;

export interface Question {
  id: number;
  name: keyof Handlers;
  input: unknown;
}

export type Answer = { id: number } & ({ result: unknown } | { problem: Problem });

export function serve(): void {
  addEventListener('message', async ({ data: { id, name, input } }: MessageEvent<Question>) => {
    try {
      const result = await handlers[name](input as never);
      postMessage({ id, result } satisfies Answer, {
        transfer: buffersIn(result),
      });
    } catch (error) {
      postMessage({ id, problem: problemOf(explainError(error)) } satisfies Answer);
    }
  });
}
