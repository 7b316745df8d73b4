const DAY = 86_400_000;
const EPOCH = Date.UTC(1899, 11, 30);
const formatters = new Map<string, Intl.DateTimeFormat>();

/** Milliseconds that a zone's clocks are ahead of UTC at an instant. */
export function offsetAt(instant: number, timeZone: string): number {
  let name = timeZone.replace(/^(Etc\/)?(GMT|UTC)$/, 'GMT');
  if (!name.startsWith('GMT')) {
    const formatter =
      formatters.get(timeZone) ?? new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    formatters.set(timeZone, formatter);
    name = formatter.format(instant);
  }
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+-])(\d\d?):?(\d\d)?:?(\d\d)?$/.exec(name) ?? [];
  return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

export const toSerial = (instant: number, timeZone: string) =>
  (instant + offsetAt(instant, timeZone) - EPOCH) / DAY;

export function fromSerial(serial: number, timeZone: string): Date {
  const wall = EPOCH + Math.round(serial * DAY);
  return new Date(wall - offsetAt(wall - offsetAt(wall, timeZone), timeZone));
}
