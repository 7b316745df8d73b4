// A new spreadsheet comes with one empty sheet, here called its placeholder. Someone may open the file and type there
// before the job ends, so it is deleted only if it is untouched.
import { rangeName } from '../../shared/a1.ts';
import { LIMITS } from '../../shared/limits.ts';
import { distinctNames } from '../../shared/plan/names.ts';
import type { Book, Sheet } from '../google/book.ts';
import { deleteSheet, first, renameSheet } from '../google/requests.ts';
import { getSpreadsheet, type Request } from '../google/sheets.ts';

export type Placeholder = Pick<Sheet, 'sheetId'> & { title?: string };

/** The placeholders that nobody has renamed or typed in. */
export function untouched(book: Book, placeholders: Placeholder[]): Sheet[] {
  const unrenamed = book.sheets.filter((sheet) =>
    placeholders.some(
      ({ sheetId, title = sheet.title }) => sheetId === sheet.sheetId && title === sheet.title,
    ),
  );
  return unrenamed.filter(({ title, rowCount }) => {
    const { sheets = [] } = getSpreadsheet(book, 'sheets.data.rowData.values(userEnteredValue)', [
      rangeName(title, first(rowCount)),
    ]);
    const rows = sheets[0]?.data?.[0]?.rowData ?? [];
    return rows.every(({ values = [] }) => values.every((cell) => Object.keys(cell).length === 0));
  });
}

const titlesGiven = (changes: Request[]): string[] =>
  changes.flatMap((request) => (request.updateSheetProperties ?? request.addSheet)?.properties?.title ?? []);

/** A name like `wanted` that none of `titles` has. */
export const freeTitle = (wanted: string, titles: string[]): string =>
  distinctNames([...new Set(titles), wanted.slice(0, LIMITS.sheetNameCharacters - 6)], (name) =>
    name.toLowerCase(),
  ).pop() ?? wanted;

/**
 * Adds to a commit the removal of untouched placeholders. A placeholder whose name the commit needs is renamed first.
 */
export function withoutPlaceholders(book: Book, placeholders: Placeholder[], changes: Request[]): Request[] {
  const wanted = titlesGiven(changes);
  const taken = [...wanted, ...book.sheets.map(({ title }) => title)];
  const inTheWay = book.sheets.filter(
    ({ sheetId, title }) =>
      placeholders.some((placeholder) => placeholder.sheetId === sheetId) &&
      wanted.some((name) => name.toLowerCase() === title.toLowerCase()),
  );
  return [
    ...inTheWay.map(({ sheetId, title }) => renameSheet(sheetId, freeTitle(title, taken))),
    ...changes,
    // This comes last, since the only visible sheet cannot be deleted.
    ...untouched(book, placeholders).map(({ sheetId }) => deleteSheet(sheetId)),
  ];
}
