/** Makes a command's choices from the numbers that fast-check gave it. They shrink towards the first item of each list. */
export class Dice {
  private thrown = 0;

  constructor(private readonly numbers: number[]) {}

  below(limit: number): number {
    return this.numbers[this.thrown++ % this.numbers.length] % limit;
  }

  oneIn(times: number): boolean {
    return this.below(times) === times - 1;
  }

  /** Gives `undefined` for an empty list. */
  pick<T>(items: readonly T[]): T | undefined {
    return items[this.below(items.length)];
  }

  /** Tries the table's entries, starting at a random one, and gives the result of the first that applies. */
  firstOf<T, R>(table: Record<string, T>, attempt: (entry: T) => R | undefined): R | undefined {
    const entries = Object.values(table);
    const start = this.below(entries.length);
    for (const entry of [...entries.slice(start), ...entries.slice(0, start)]) {
      const result = attempt(entry);
      if (result) return result;
    }
    return undefined;
  }
}
