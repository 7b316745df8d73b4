// Keeps data for a few minutes in the user's cache, encrypted. Google may drop it at any time.
import { indexesOf } from '../../shared/a1.ts';
import { openForUser, sealForUser } from './user.ts';

/** Google allows 100 KB a value. */
const PIECE_CHARACTERS = 90_000;
const MOST_PIECES = 8;
const KEEP_SECONDS = 20 * 60;

const piecesOf = (name: string) =>
  indexesOf({ start: 0, end: MOST_PIECES }).map((piece) => `${name}#${piece}`);

export const dropCached = (name: string): void => CacheService.getUserCache().removeAll(piecesOf(name));

/** Data that is too large is not kept. */
export function keepCached(name: string, purpose: string, data: unknown): void {
  dropCached(name);
  if ((JSON.stringify(data).length * 4) / 3 > MOST_PIECES * PIECE_CHARACTERS) return;
  const box = sealForUser(purpose, data);
  piecesOf(name).forEach((piece, index) => {
    const text = box.slice(index * PIECE_CHARACTERS, (index + 1) * PIECE_CHARACTERS);
    if (text !== '') CacheService.getUserCache().put(piece, text, KEEP_SECONDS);
  });
}

/** Gives nothing unless it was kept for the same purpose. */
export function cached<T>(name: string, purpose: string): T | undefined {
  const pieces = CacheService.getUserCache().getAll(piecesOf(name)) as Record<string, string | undefined>;
  return openForUser(
    purpose,
    piecesOf(name)
      .map((piece) => pieces[piece] ?? '')
      .join(''),
  ) as T | undefined;
}
