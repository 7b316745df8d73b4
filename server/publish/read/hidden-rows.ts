// Which rows are hidden. Most plans never need to know, so it is read only when a check asks.
import { rangeName } from '../../../shared/a1.ts';
import { at } from '../../../shared/failure.ts';
import { readHiddenRows } from '../../google/book.ts';
import { first } from '../../google/requests.ts';
import { getResource } from '../../google/uploads.ts';
import { readingMasters } from './pausing.ts';
import type { ReadSheet } from './tables.ts';

/** For each of one master's sheets, whether each row under its header is hidden, by a person or by a filter. */
export function hiddenRowsOf(sheets: ReadSheet[]): boolean[][] {
  // A sheet's first rows were read with this detail already.
  const long = sheets.filter(({ body }) => body.height > body.top);
  const wanted = long.map(({ sheet, table, body }) => ({ sheet, height: table.header.end + body.height }));
  const whole = readingMasters(() => readHiddenRows(at(sheets, 0).book, wanted));
  return sheets.map(({ sheetId, table, body }) => whole.get(sheetId)?.slice(table.header.end) ?? body.hidden);
}

/** For each row under the header, whether a person hid it, as opposed to a filter. */
export function hiddenByHand({ book, sheet, table, body }: ReadSheet): boolean[] {
  const rows = { start: table.header.end, end: table.header.end + body.height };
  const range = rangeName(sheet.title, rows, first(1));
  const { sheets } = readingMasters(() => getResource(book, 'sheets.data.rowMetadata.hiddenByUser', [range]));
  return (sheets?.[0]?.data?.[0]?.rowMetadata ?? []).map(({ hiddenByUser }) => hiddenByUser === true);
}
