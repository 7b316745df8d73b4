import type { Problem } from '../../shared/failure.ts';
import { placeOf, quoted } from '../../shared/wording.ts';
import type { Book, Sheet } from '../google/book.ts';

/**
 * The Tables and protected ranges that would make Google refuse a write to these sheets. They are reported and never
 * removed: deleting a Table would delete its cells too.
 */
export const obstacles = (book: Book, sheets: Sheet[]): Problem[] =>
  sheets.flatMap(({ title, tables, lockedRanges, holds }): Problem[] => {
    const place = placeOf(book.title, title);
    if (holds.some(({ isOwn }) => !isOwn)) {
      const message = `${place} is protected while someone else's publish updates it. Try again in a few minutes. If it stays so, they must resume that publish, or the file's owner can lift the protection under Data > Protect sheets and ranges.`;
      return [{ code: 'in-the-way', message }];
    }
    const messages = [
      ...tables.map(
        (name) =>
          `${place} holds the Table ${quoted(name)}, which ColumnSeal cannot write to. In the Table's menu, choose "Revert to unformatted data", or use another sheet.`,
      ),
      ...lockedRanges.map(
        (range) =>
          `${range === '' ? place : `The range ${range} of ${place}`} is protected, and you may not edit it. Ask the file's owner to allow you under Data > Protect sheets and ranges, or use another sheet.`,
      ),
    ];
    return messages.map((message): Problem => ({ code: 'in-the-way', message }));
  });
