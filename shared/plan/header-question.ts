// Before a sheet is first published, nothing vouches for the header that was guessed, and everyone will be able to read
// it. Where the rows leave room for another answer, the owner is asked.
import { filledCount, isAllText, isEmptyRow, isFilled, SHOWN_BLANK } from './head.ts';
import { blendsIn, hasRepeats, looksOf } from './header-looks.ts';
import { fitsLoosely } from './names.ts';
import type { MasterSheet } from './source.ts';

/** The question names rows and quotes no cell, since a cell may be private. */
export function headerQuestion({
  choice,
  table: { header, columns },
  place,
}: Pick<MasterSheet, 'choice' | 'table' | 'place'>): string | undefined {
  const names = [...(choice.copy ?? []), ...(choice.encrypt ?? [])].filter((name) => /[^*\s]/.test(name));
  // A list of columns was made from the guess, but a script's names were written by someone who knew the sheet.
  const isNamed =
    !choice.columns && names.some((name) => columns.some((column) => fitsLoosely(name, column.header)));
  if (choice.headerRow !== undefined || header.end - header.start !== 1 || isNamed) return undefined;
  const top = columns.map(({ headerCell }) => headerCell);
  const below = (columns[0]?.samples ?? []).map((_, row) =>
    columns.map(({ samples }) => samples[row] ?? SHOWN_BLANK),
  );
  const [row, own] = [header.start + 1, looksOf([top, ...below])];
  const cure = "under Rows in the sheet's Options";
  if (own.values >= Math.max(1, own.headings) || (own.headings === 0 && blendsIn([top, ...below])))
    return `Is row ${row} of ${place} its header? It looks like the rows of data under it, and everyone would be able to read it. Say which row is the header, or that there is none, ${cure}.`;

  const offset = below.findIndex((cells) => !isEmptyRow(cells));
  const [next = [], looks] = [below[offset], looksOf(below.slice(offset))];
  const unheaded = next.filter((cell, column) => isFilled(cell) && !isFilled(top[column])).length;
  // Merges have already shown how many rows the header has.
  const isMerged = new Set(top.filter(isFilled)).size < filledCount(top);
  const isRival =
    choice.headerRows === undefined &&
    !isMerged &&
    isAllText(next) &&
    looks.values === 0 &&
    filledCount(next) > 1 &&
    below.length > offset + 1 &&
    (unheaded > 1 ||
      (looks.headings > 0 && (unheaded > 0 || hasRepeats(top))) ||
      (looks.headings > 1 && !hasRepeats(next)) ||
      (looks.headings > 0 &&
        top.some(({ value }) => /\d|:$/.test(String(value))) &&
        !hasRepeats(next) &&
        filledCount(next) === top.length));
  return isRival
    ? `Is the header of ${place} row ${row}, row ${row + offset + 1}, or both? Each looks like one. Say where it starts and how many rows it takes, ${cure}.`
    : undefined;
}
