// Warns of links, chips and images whose URLs will not be published. A URL can give access to a file, so it is left out
// unless the owner asks for it.
import { fewerSpans, rangeName, spansOf } from '../../shared/a1.ts';
import { failedWith } from '../../shared/failure.ts';
import type { Source } from '../../shared/plan/source.ts';
import type { Warning } from '../../shared/plan/warnings.ts';
import { counted, figure, listedNames } from '../../shared/wording.ts';
import { MOST_RANGES } from '../google/book.ts';
import { getSpreadsheet } from '../google/sheets.ts';
import { LINK_FIELDS, linkOf } from '../jobs/details.ts';
import { HEAD_ROWS, type ReadSheet } from './masters.ts';
import type { Plan } from './plan.ts';

/** Links can only be read as grid data, which is slow, and the owner is waiting. */
const MOST_CELLS = 50_000;

/** By column, how many cells under the first rows have an address, and the row at which the counting stopped. */
function countBelow(
  { book, sheet, head }: ReadSheet,
  columns: number[],
  end: number,
): { counts: number[]; upTo: number } {
  const start = head.start + HEAD_ROWS;
  const rows = { start, end: Math.min(end, sheet.rowCount, start + Math.ceil(MOST_CELLS / columns.length)) };
  const counts: number[] = [];
  if (rows.end <= rows.start) return { counts, upTo: end };
  const ranges = fewerSpans(spansOf(columns), MOST_RANGES).map((span) => rangeName(sheet.title, rows, span));
  try {
    const { sheets = [] } = getSpreadsheet(
      book,
      `sheets.data(startColumn,rowData.values(formattedValue,${LINK_FIELDS.join()}))`,
      ranges,
    );
    for (const { startColumn = 0, rowData = [] } of sheets.flatMap(({ data = [] }) => data)) {
      for (const { values = [] } of rowData) {
        values.forEach((cell, offset) => {
          if (linkOf(cell, cell.formattedValue ?? '') !== undefined)
            counts[startColumn + offset] = (counts[startColumn + offset] ?? 0) + 1;
        });
      }
    }
  } catch (error) {
    if (!failedWith(error, 'too-large')) throw error;
    return { counts, upTo: start };
  }
  return { counts, upTo: rows.end };
}

function lostLinksOf({ sheet, picks }: Source<ReadSheet>, height: number): Warning[] {
  const bare = picks.filter(({ withLinks }) => !withLinks);
  if (bare.length === 0) return [];
  const end = sheet.table.header.end + height;
  const { counts, upTo } = countBelow(
    sheet,
    bare.map(({ column }) => column.index).sort((a, b) => a - b),
    end,
  );
  const found = bare
    .map(({ label, column }) => ({
      label,
      count: (counts[column.index] ?? 0) + column.samples.filter(({ link }) => link !== undefined).length,
    }))
    .filter(({ count }) => count > 0);
  const total = found.reduce((sum, { count }) => sum + count, 0);
  const scope = upTo < end ? `the first ${figure(upTo)} rows of ${sheet.place}` : sheet.place;
  const message = `In ${scope}, ${counted(total, 'cell')} of ${listedNames(found.map(({ label }) => label))} ${total === 1 ? 'has' : 'have'} a link, chip or image. The text is published, and the address is left out. To publish addresses too, tick the column under Layout.`;
  return total > 0 ? [{ code: 'links-left-out', message }] : [];
}

export const lostLinks = ({ outputs, surveys }: Plan): Warning[] =>
  outputs.flatMap(({ sources }) =>
    sources.flatMap((source) => lostLinksOf(source, surveys?.get(source.sheet.table)?.survey.height ?? 0)),
  );
