import { signal } from '@preact/signals';
import { TILE, type OpenFile, type ShownCell, type User } from '../contract.ts';
import { call } from './server.ts';

const MAX_TILES = 60;

const tiles = new Map<string, { revision: number; rows: ShownCell[][] }>();
const arrivals = signal(0);
let isLoading = false;

/**
 * A cell as last seen. One that is missing or stale is fetched with its tile, and the caller renders again.
 * Only one tile loads at a time, so dragging the scroll bar never queues the rows that it passed.
 */
export function cellAt(
  user: User,
  file: OpenFile,
  sheetId: number,
  row: number,
  column: number,
): ShownCell | undefined {
  void arrivals.value;
  const corner = { row: row - (row % TILE.rows), column: column - (column % TILE.columns) };
  const key = [file.id, sheetId, corner.row, corner.column].join();
  const tile = tiles.get(key);
  if (tile?.revision !== file.revision && !isLoading) {
    isLoading = true;
    void call('tile', { user, fileId: file.id, sheetId, ...corner })
      .catch(() => [])
      .then((rows) => {
        tiles.delete(key);
        tiles.set(key, { revision: file.revision, rows });
        const [oldest = ''] = tiles.keys();
        if (tiles.size > MAX_TILES) tiles.delete(oldest);
        isLoading = false;
        arrivals.value += 1;
      });
  }
  return tile?.rows[row - corner.row]?.[column - corner.column];
}
