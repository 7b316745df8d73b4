import { clockToSerial, serialToClock } from '../../shared/cells.ts';
import { column, demand, type Field } from '../field.ts';
import { integer } from './numbers.ts';

const DAY_SECONDS = 86_400;

/** A serial number as `yyyy-mm-dd`. */
export const isoDate = (serial: number): string =>
  new Date(serialToClock(Math.floor(serial))).toISOString().slice(0, 10);

/** A day written as `yyyy-mm-dd`, as a serial number. Throws for any other text. */
export function serialOf(day: string): number {
  const serial = clockToSerial(Date.parse(`${day}T00:00:00Z`));
  if (Number.isNaN(serial) || isoDate(serial) !== day)
    throw new RangeError(`"${day}" is not a day written as yyyy-mm-dd.`);
  return serial;
}

function secondsOf(clock: string): number {
  const [, hours, minutes, seconds = 0] = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/.exec(clock) ?? [];
  demand(hours !== undefined, 'time', `times written as hh:mm or hh:mm:ss, not "${clock}"`);
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
}

/** A day from `first` to `last`, both included. The defaults are fixed, so a seed gives the same days on any date. */
export function date(first = '2015-01-01', last = '2024-12-31'): Field<number> {
  const [low, high] = [serialOf(first), serialOf(last)];
  demand(low <= high, 'date', 'the earlier day first');
  return column(integer(low, high), { format: 'DATE:yyyy-mm-dd' });
}

/** A time of day, to the second, as a fraction of a day. */
export function time(first = '00:00', last = '23:59:59'): Field<number> {
  const [low, high] = [secondsOf(first), secondsOf(last)];
  demand(low <= high, 'time', 'the earlier time first');
  const second = integer(low, high);
  return column((draw) => second(draw) / DAY_SECONDS, { format: 'TIME:hh:mm:ss' });
}

/** Any second of the days from `first` to `last`. */
export function dateTime(first?: string, last?: string): Field<number> {
  const [day, clock] = [date(first, last), time()];
  return column((draw) => day(draw) + clock(draw), { format: 'DATE_TIME:yyyy-mm-dd hh:mm:ss' });
}
