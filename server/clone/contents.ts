// Keeps the list of a clone's encrypted columns in step with it, where there is no About sheet to do so.
import { CONTENTS_KEY, contentsIn, type Contents } from '../../shared/format/contents.ts';
import { LIMITS } from '../../shared/limits.ts';
import { sheetWithId, type Book } from '../google/book.ts';
import { addMetadata, deleteMetadata, ON_SPREADSHEET } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';

/** The clone's marks and anyone's saved settings need the room more, so the list is not written past this. */
const MOST_CHARACTERS = LIMITS.metadataCharacters / 2;

export const forgetContents = (book: Book, isGone: (sheetId: number) => boolean): Request[] =>
  contentsIn(book.metadata).flatMap(({ sheetId }) =>
    isGone(sheetId) ? deleteMetadata(CONTENTS_KEY + sheetId) : [],
  );

/** A sheet with nothing `encrypted` is only taken off the list. So are those that are `removed`, or were deleted earlier. */
export function contentsAfterPublish(
  book: Book,
  sheets: (Contents & { sheetId: number })[],
  removed: number[],
): Request[] {
  const replaced = [...removed, ...sheets.map(({ sheetId }) => sheetId)];
  const isGone = (sheetId: number) => replaced.includes(sheetId) || !sheetWithId(book, sheetId);
  let used = book.metadata
    .filter(({ key }) => !replaced.some((sheetId) => key === CONTENTS_KEY + sheetId))
    .reduce((sum, { key, value }) => sum + key.length + value.length, 0);
  const added = sheets.flatMap(({ sheetId, name, encrypted }) => {
    const [key, value] = [CONTENTS_KEY + sheetId, JSON.stringify({ name, encrypted })];
    const isListed = encrypted.length > 0 && (used += key.length + value.length) <= MOST_CHARACTERS;
    return isListed ? addMetadata(ON_SPREADSHEET, key, value) : [];
  });
  return [...forgetContents(book, isGone), ...added];
}
