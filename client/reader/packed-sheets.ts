// Packs sheets into bytes, to pass them from one worker to another. Bytes can be transferred without copying, whereas a
// million cell objects would be copied twice.
import { packCell, unpackCell, type PackedCell } from '../../shared/cells.ts';
import type { WorkbookSheet } from '../../shared/reveal/workbook.ts';

/**
 * Rows are packed this many at a time. A whole sheet as one JSON string could take hundreds of megabytes, just when
 * memory use is at its peak.
 */
const PIECE_ROWS = 250;

/** Some rows of one sheet. A missing row or cell is `null`, because JSON has no `undefined`. */
type Piece = { sheet: number; name: string; rows: ((PackedCell | null)[] | null)[] };

export function packSheets(sheets: WorkbookSheet[]): Uint8Array[] {
  const encoder = new TextEncoder();
  return sheets.flatMap(({ name, rows: all }, sheet) =>
    Array.from({ length: Math.floor(all.length / PIECE_ROWS) + 1 }, (_, piece) => {
      const some = all.slice(piece * PIECE_ROWS, (piece + 1) * PIECE_ROWS);
      const rows = some.map((row) => row?.map((cell) => cell && packCell(cell)));
      return encoder.encode(JSON.stringify({ sheet, name, rows }));
    }),
  );
}

export function unpackSheets(pieces: Uint8Array[]): WorkbookSheet[] {
  const decoder = new TextDecoder();
  const sheets: WorkbookSheet[] = [];
  for (const bytes of pieces) {
    const { sheet, name, rows } = JSON.parse(decoder.decode(bytes)) as Piece;
    (sheets[sheet] ??= { name, rows: [] }).rows.push(
      ...rows.map((row) => row?.map((cell) => (cell === null ? undefined : unpackCell(cell)))),
    );
  }
  return sheets;
}

/** The buffers of any bytes among these, which `postMessage` can hand over without a copy. */
export const buffersIn = (value: unknown): ArrayBufferLike[] =>
  [value].flat().flatMap((item) => (item instanceof Uint8Array ? [item.buffer] : []));
