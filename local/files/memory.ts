// Node ends at once when its heap is full, and saves nothing. So a file that would fill it is refused beforehand.
import { getHeapStatistics } from 'node:v8';
import { figure } from '../../shared/wording.ts';

const MEGABYTE = 2 ** 20;

/** Throws unless the heap has room for `count` things that take `bytesEach` at the height of a run. */
export function checkMemory(what: string, count: number, unit: string, bytesEach: number): void {
  const heap = getHeapStatistics().heap_size_limit;
  const limit = Math.floor(heap / bytesEach / 10_000) * 10_000;
  if (count <= limit) return;
  const needed = Math.ceil((count * bytesEach) / MEGABYTE / 512) * 512;
  throw new Error(
    `${what} ${figure(count)} ${unit}, and the limit is ${figure(limit)} with the memory that Node has. Split it, or set NODE_OPTIONS=--max-old-space-size=${needed}.`,
  );
}
