// A made-up firm in five levels, and the rules by which its people read it.
import type { Value } from '../shared/cells.ts';
import type { SheetChoice } from '../shared/settings.ts';
import { staffSheet } from '../sample/masters.ts';
import { below, streamOf } from '../sample/stream.ts';

export const FIRM_HEADERS = ['Id', 'Name', 'Email', 'Manager', 'Team', 'Salary', 'Bonus', 'Advice'];
export const HR = 'hr@example.org';

export const FIRM_CHOICE = {
  name: 'Staff',
  copy: ['Id', 'Name', 'Team'],
  encrypt: ['Salary', 'Bonus', 'Advice'],
  readers: [
    { name: 'HR', people: [HR], opens: ['*'] },
    { column: 'Email', opens: ['Salary', 'Bonus'] },
    { column: 'Manager', above: 'Email', opens: ['Salary', 'Bonus', 'Advice'] },
  ],
} satisfies SheetChoice;

/** The rows under the header. Each level is the same multiple of the one above, and the first row is at the top. */
export function firmRows(people: number, seed = 1): Value[][] {
  const { headers, rows } = staffSheet({ seed, rows: people });
  const stream = streamOf(seed, 'firm');
  const ends = [0, 1, 2, 3, 4].map((level) => Math.round(people ** (level / 4)));
  const cell = (row: number, header: string) => rows[row]?.[headers.indexOf(header)] ?? '';
  const nameOf = (row: number) => String(cell(row, 'Name'));
  const addressOf = (row: number) =>
    `${nameOf(row)
      .toLowerCase()
      .replace(/ /g, '.')
      .replace(/[^a-z.]/g, '')}${row}@example.org`;
  return rows.map((_, row) => {
    const level = ends.findIndex((end) => row < end);
    const [start = 0, end = 0] = [ends[level - 2], ends[level - 1]];
    const manager = level === 0 ? '' : addressOf(start + below(() => stream.next(), end - start));
    const rest = ['Team', 'Salary', 'Bonus', 'Promotion advice'].map((header) => cell(row, header));
    return [`E${String(row + 1).padStart(5, '0')}`, nameOf(row), addressOf(row), manager, ...rest];
  });
}
