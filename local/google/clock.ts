export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

/** The stand-in's time: real time plus every wait so far. A script's sleep moves this clock on and returns at once. */
export class Clock {
  private offset = 0;

  now(): number {
    return Date.now() + this.offset;
  }

  advance(milliseconds: number): void {
    this.offset += Math.round(milliseconds);
  }
}
