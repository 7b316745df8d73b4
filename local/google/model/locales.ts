// The patterns that a spreadsheet's locale gives to a number format that has none of its own.
const PATTERNS: Record<string, string> = {
  TEXT: '@',
  NUMBER: '#,##0.00',
  PERCENT: '0.00%',
  CURRENCY: '"$"#,##0.00',
  SCIENTIFIC: '0.00E+00',
};

/** Sheets writes `de_DE` where other programs write `de-DE`. */
export const tagOf = (locale: string) => locale.replaceAll('_', '-');

function patternsOf(locale: string): Record<string, string> {
  const options = { calendar: 'gregory', numberingSystem: 'latn', timeZone: 'UTC' };
  const parts = new Intl.DateTimeFormat(tagOf(locale), { ...options, dateStyle: 'short' }).formatToParts(0);
  const date = parts
    .map(({ type, value }) => {
      if (type === 'year') return 'yyyy';
      if (type === 'month' || type === 'day') return (type === 'day' ? 'd' : 'M').repeat(value.length);
      return /^[-./ ]+$/.test(value) ? value : `"${value}"`;
    })
    .join('');
  const { hour12 } = new Intl.DateTimeFormat(tagOf(locale), { hour: 'numeric' }).resolvedOptions();
  return {
    ...PATTERNS,
    DATE: date,
    TIME: hour12 ? 'h:mm:ss am/pm' : 'HH:mm:ss',
    DATE_TIME: `${date} H:mm:ss`,
  };
}

const known = new Map<string, Record<string, string>>();

export function usualPattern(type: string, locale: string): string | undefined {
  if (!known.has(locale)) known.set(locale, patternsOf(locale));
  return known.get(locale)?.[type];
}
