import { below, streamOf, type Seed } from './stream.ts';

/** For each new place, the old place of its item. */
function orderOf(length: number, seed: Seed): number[] {
  const stream = streamOf(seed, 'shuffle');
  const order: number[] = [];
  for (let place = 0; place < length; place++) {
    const other = below(() => stream.next(), place + 1);
    order.push(order[other] ?? place);
    order[other] = place;
  }
  return order;
}

/** A copy in an order that depends only on the seed and the length. */
export const shuffle = <T>(items: readonly T[], seed: Seed): T[] =>
  orderOf(items.length, seed).map((from) => items[from] as T);

/** Undoes `shuffle` with the same seed. */
export function unshuffle<T>(items: readonly T[], seed: Seed): T[] {
  const restored = [...items];
  orderOf(items.length, seed).forEach((from, place) => (restored[from] = items[place] as T));
  return restored;
}
