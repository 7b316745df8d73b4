export const figure = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const counted = (count: number, noun: string): string =>
  `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;

export const quoted = (name: string): string => `"${name}"`;

/** "A, B and C", cut short after `most` items. */
export function listed(items: string[], most = 10, total = items.length): string {
  const shown = items.slice(0, most);
  if (total > shown.length) shown.push(`${figure(total - shown.length)} more`);
  const last = shown.pop() ?? '';
  return shown.length > 0 ? `${shown.join(', ')} and ${last}` : last;
}

export const listedNames = (names: string[]): string => listed(names.map(quoted));

export const placeOf = (spreadsheet: string, sheet: string): string => `${spreadsheet} › ${sheet}`;

export const withoutExtension = (fileName: string): string =>
  fileName.replace(/(?<=.)\.(xls[xm]?|ods|[ct]sv)$/i, '');
