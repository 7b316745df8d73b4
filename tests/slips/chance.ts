import { anyOf, below, streamOf } from '../../sample/stream.ts';

/** Random choices that depend only on a seed and a purpose. */
export class Chance {
  readonly random: () => number;

  constructor(seed: number, purpose: string) {
    const stream = streamOf(seed, purpose);
    this.random = () => stream.next();
  }

  /** Both ends are included. */
  between(least: number, most: number): number {
    return least + below(this.random, most - least + 1);
  }

  /** As likely from 10 to 100 as from 100 to 1,000. */
  scaleBetween(least: number, most: number): number {
    return Math.floor(least * ((most + 1) / least) ** this.random());
  }

  oneIn(times: number): boolean {
    return this.random() * times < 1;
  }

  /** Gives `undefined` for an empty list. */
  pick<T>(items: readonly T[]): T {
    return anyOf(this.random, items);
  }

  shuffled<T>(items: readonly T[]): T[] {
    return items
      .map((item) => ({ item, place: this.random() }))
      .sort((one, other) => one.place - other.place)
      .map(({ item }) => item);
  }

  some<T>(items: readonly T[], count: number): T[] {
    return this.shuffled(items).slice(0, count);
  }
}
