// Sheets on their way from one worker to another. Bytes are handed over at once, where a million objects would be copied twice.
import { packCell, unpackCell, type PackedCell } from '../../shared/cells.ts';
import type { WorkbookSheet } from '../../shared/reveal/workbook.ts';

/** JSON has `null` for a hole. */
type PackedSheet = { name: string; rows: ((PackedCell | null)[] | null)[] };

export function packSheets(sheets: WorkbookSheet[]): Uint8Array {
  const packed = sheets.map(({ name, rows }) => ({
    name,
    rows: rows.map((row) => row?.map((cell) => cell && packCell(cell))),
  }));
  return new TextEncoder().encode(JSON.stringify(packed));
}

export const unpackSheets = (bytes: Uint8Array): WorkbookSheet[] =>
  (JSON.parse(new TextDecoder().decode(bytes)) as PackedSheet[]).map(({ name, rows }) => ({
    name,
    rows: rows.map((row) => row?.map((cell) => (cell === null ? undefined : unpackCell(cell)))),
  }));
