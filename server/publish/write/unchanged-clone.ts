// A paused job can wait for days. Its access check was made against the clone as it was when the job was planned, so
// the job must stop if the clone has been published to or rearranged since.
import { Failure } from '../../../shared/failure.ts';
import { placeOf, quoted } from '../../../shared/wording.ts';
import { MADE_KEY, PUBLISH_KEY } from '../../clone/metadata.ts';
import { sheetNamed, valueOf, type Book, type Sheet } from '../../google/book.ts';

export interface CloneAsPlanned {
  /** For each sheet to publish, its name, and the sheet that has that name. */
  targets: { name: string; sheetId?: number }[];
  /** Which publish each of the clone's sheets is from. */
  publishes: string[];
}

const publishOf = ({ sheetId, metadata }: Sheet): string[] => {
  const lineage = valueOf(metadata, MADE_KEY);
  return lineage === undefined ? [] : [`${sheetId} ${lineage} ${valueOf(metadata, PUBLISH_KEY) ?? ''}`];
};

export const cloneAsPlanned = (book: Book, names: string[]): CloneAsPlanned => ({
  targets: names.map((name) => ({ name, sheetId: sheetNamed(book, name)?.sheetId })),
  publishes: book.sheets.flatMap(publishOf),
});

/**
 * Throws `superseded` if any sheet of the clone has been published since the job was planned,
 * and `changed` if a sheet that it would replace has been renamed, deleted or replaced, or its name has been taken.
 */
export function checkCloneAsPlanned({ targets, publishes }: CloneAsPlanned, book: Book): void {
  if (book.sheets.flatMap(publishOf).some((publish) => !publishes.includes(publish))) {
    throw new Failure(
      'superseded',
      `${quoted(book.title)} has been published again since this publish began, so this one stopped without changing it. Start again if you still need it.`,
    );
  }
  for (const { name, sheetId } of targets) {
    if (sheetNamed(book, name)?.sheetId === sheetId) continue;
    const renamed = book.sheets.find((sheet) => sheet.sheetId === sheetId);
    const what = renamed
      ? `renamed to ${quoted(renamed.title)}`
      : sheetId === undefined
        ? 'added'
        : 'deleted or replaced';
    throw new Failure(
      'changed',
      `${placeOf(book.title, name)} was ${what} after this publish began. Nothing was published. Review and publish again.`,
    );
  }
}
