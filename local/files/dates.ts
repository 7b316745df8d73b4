import { cellOf, clockToSerial, type Cell } from '../../shared/cells.ts';

export type DateOrder = 'day first' | 'month first';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const YEAR_FIRST = /^([12]\d{3})([-/])(\d\d)\2(\d\d)(?:[T ](.+))?$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2([12]\d{3})(?: (.+))?$/;
const MONTH_NAMED = /^(\d\d?)([- ])([A-Za-z]{3})\2([12]\d{3})(?: (.+))?$/;
const CLOCK = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(\.\d{1,3})?)?$/;

function readClock(text: string): { ms: number; pattern: string } | undefined {
  const [, hours, minutes, seconds, fraction] = CLOCK.exec(text) ?? [];
  if (hours === undefined) return undefined;
  const total = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds ?? 0) + Number(fraction ?? 0);
  return { ms: Math.round(total * 1000), pattern: `hh:mm${seconds ? ':ss' : ''}${fraction ? '.000' : ''}` };
}

function dateCell(parts: unknown[], pattern: string, clockText: string | undefined): Cell | undefined {
  const [year = 0, month = 0, day = 0] = parts.map(Number);
  const midnight = new Date(Date.UTC(year, month - 1, day));
  if (midnight.getUTCMonth() !== month - 1 || midnight.getUTCDate() !== day) return undefined;
  if (clockText === undefined) return cellOf(clockToSerial(midnight.getTime()), `DATE:${pattern}`);
  const clock = readClock(clockText);
  return (
    clock && cellOf(clockToSerial(midnight.getTime() + clock.ms), `DATE_TIME:${pattern} ${clock.pattern}`)
  );
}

/**
 * The date or time that a text is, if there is no doubt. `01/02/2024` needs an `order`. A time with a zone is
 * left alone, as a cell has no zone, and so is `12:30`, which may be minutes and seconds.
 */
export function readDate(text: string, order?: DateOrder): Cell | undefined {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return dateCell([iso[1], iso[3], iso[4]], ['yyyy', 'mm', 'dd'].join(iso[2]), iso[5]);

  const [, day, space, name, year, time] = MONTH_NAMED.exec(text) ?? [];
  if (name)
    return dateCell(
      [year, MONTHS.indexOf(name.toLowerCase()) + 1, day],
      ['d', 'mmm', 'yyyy'].join(space),
      time,
    );

  const local = order && YEAR_LAST.exec(text);
  if (local && order === 'day first')
    return dateCell([local[4], local[3], local[1]], ['dd', 'mm', 'yyyy'].join(local[2]), local[5]);
  if (local) return dateCell([local[4], local[1], local[3]], ['m', 'd', 'yyyy'].join(local[2]), local[5]);

  const clock = readClock(text);
  return clock?.pattern.includes('ss') ? cellOf(clock.ms / 86_400_000, `TIME:${clock.pattern}`) : undefined;
}

/** The order that a column's dates must have, as `31/01/2024` shows. Nothing if they fit both, or neither. */
export function orderShownBy(texts: string[]): DateOrder | undefined {
  const dates = texts.filter((text) => YEAR_LAST.test(text));
  const shows = (order: DateOrder, other: DateOrder) =>
    dates.some((text) => readDate(text, order) && !readDate(text, other));
  const [dayFirst, monthFirst] = [shows('day first', 'month first'), shows('month first', 'day first')];
  if (dayFirst === monthFirst) return undefined;
  return dayFirst ? 'day first' : 'month first';
}
