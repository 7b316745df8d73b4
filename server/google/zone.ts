import { clockToSerial, serialToClock } from '../../shared/cells.ts';
import { HOUR } from './execution.ts';

const DAY = 24 * HOUR;

/** Converts between instants and what a spreadsheet in one time zone stores for them. */
export class Zone {
  private readonly name: string;
  private readonly dayOffsets = new Map<number, number>();

  constructor(name: string) {
    this.name = name;
  }

  toSerial(date: Date): number {
    return clockToSerial(date.getTime() + this.offsetAt(date.getTime()));
  }

  toDate(serial: number): Date {
    const clock = serialToClock(serial);
    return new Date(clock - this.offsetAt(clock - this.offsetAt(clock)));
  }

  // Asking Google for an offset takes about a millisecond, so offsets are cached by day. Only on a day when the clocks
  // change is it asked for each instant.
  private offsetAt(instant: number): number {
    const day = Math.floor(instant / DAY);
    const offset = this.offsetAtStartOf(day);
    return offset === this.offsetAtStartOf(day + 1)
      ? offset
      : this.askOffset(Math.floor(instant / 1000) * 1000);
  }

  private offsetAtStartOf(day: number): number {
    const offset = this.dayOffsets.get(day) ?? this.askOffset(day * DAY);
    this.dayOffsets.set(day, offset);
    return offset;
  }

  private askOffset(instant: number): number {
    const offset =
      Date.parse(`${Utilities.formatDate(new Date(instant), this.name, "yyyy-MM-dd'T'HH:mm:ss")}Z`) - instant;
    return Math.abs(offset) < DAY ? offset : 0;
  }
}
