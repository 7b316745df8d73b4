// Node ends at once when its heap is full, and saves nothing. So a file that would fill it is refused beforehand.
import { getHeapStatistics } from 'node:v8';
import { figure } from '../../shared/wording.ts';

const MEGABYTE = 2 ** 20;
/** The bytes of heap that a cell needs, to be imported, published, and read back from its clone. */
const HEAP_FOR_A_CELL = 270;

/** Throws unless the heap has room for a master of this many cells. */
export function checkMemory(cells: number): void {
  const limit = Math.floor(getHeapStatistics().heap_size_limit / HEAP_FOR_A_CELL / 10_000) * 10_000;
  if (cells <= limit) return;
  const needed = Math.ceil((cells * HEAP_FOR_A_CELL) / MEGABYTE / 512) * 512;
  throw new Error(
    `It has ${figure(cells)} cells, and the limit is ${figure(limit)} with the memory that Node has. Split it, or set NODE_OPTIONS=--max-old-space-size=${needed}.`,
  );
}
