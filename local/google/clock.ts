export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

/** Real time plus every wait so far, so that waiting costs nothing. */
export class Clock {
  private offset = 0;

  now(): number {
    return Date.now() + this.offset;
  }

  advance(milliseconds: number): void {
    this.offset += Math.round(milliseconds);
  }
}
