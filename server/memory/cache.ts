// Keeps data for a while in the user's cache, encrypted. Google may drop it at any time.
import { indexesOf } from '../../shared/a1.ts';
import { openForUser, sealForUser } from './user.ts';

/** Google allows 100 KB a value. */
const PIECE_CHARACTERS = 90_000;

/** How many values some data may take, and for how long. */
export interface Keeping {
  pieces: number;
  seconds: number;
}

const BRIEFLY: Keeping = { pieces: 8, seconds: 20 * 60 };

const piecesOf = (name: string, { pieces }: Keeping) =>
  indexesOf({ start: 0, end: pieces }).map((piece) => `${name}#${piece}`);

export const dropCached = (name: string, keeping = BRIEFLY): void =>
  CacheService.getUserCache().removeAll(piecesOf(name, keeping));

/** Data that is too large is not kept. */
export function keepCached(name: string, purpose: string, data: unknown, keeping = BRIEFLY): void {
  dropCached(name, keeping);
  if ((JSON.stringify(data).length * 4) / 3 > keeping.pieces * PIECE_CHARACTERS) return;
  const box = sealForUser(purpose, data);
  piecesOf(name, keeping).forEach((piece, index) => {
    const text = box.slice(index * PIECE_CHARACTERS, (index + 1) * PIECE_CHARACTERS);
    if (text !== '') CacheService.getUserCache().put(piece, text, keeping.seconds);
  });
}

/** Gives nothing unless it was kept for the same purpose. */
export function cached<T>(name: string, purpose: string, keeping = BRIEFLY): T | undefined {
  const pieces = CacheService.getUserCache().getAll(piecesOf(name, keeping)) as Record<
    string,
    string | undefined
  >;
  return openForUser(
    purpose,
    piecesOf(name, keeping)
      .map((piece) => pieces[piece] ?? '')
      .join(''),
  ) as T | undefined;
}
