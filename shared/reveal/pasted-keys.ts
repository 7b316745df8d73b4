// From the text that a reader pastes to the keys to try, and what to say of those that fail.
import type { CloneView } from '../contract/revealing.ts';
import { Failure } from '../failure.ts';
import { encodeKey, secretOfAsync } from '../format/keys.ts';
import type { Pasted } from '../keys/pasted.ts';
import { refusals } from '../language/words.ts';
import { spellingsOf } from '../keys/spellings.ts';

/**
 * The keys to try. Passwords are turned into keys here, in the browser, where that is quick. A password itself is
 * passed on only if the clone has bmCrypter's columns, which need it.
 */
export async function keysFrom(
  { keys: found, passwords: typed }: Pasted,
  { salts, hasBmCrypterColumns }: CloneView,
): Promise<string[]> {
  const passwords = [...new Set(typed.flatMap(spellingsOf))];
  const stretched = [];
  for (const salt of salts)
    for (const password of passwords) stretched.push(encodeKey(await secretOfAsync(password, salt)));
  return [...found, ...stretched, ...(hasBmCrypterColumns ? passwords : [])];
}

/** What is wrong with a text that gave no key or password to try. */
export function whyNoKey({ isGarbled, mistyped, hasAddress, isNote }: Pasted): Failure {
  if (isGarbled) return new Failure('no-key', refusals.notUtf8);
  if (mistyped > 0) return new Failure('mistyped-key', refusals.mistyped(mistyped));
  return new Failure(
    'no-key',
    hasAddress ? refusals.isAddress : isNote ? refusals.noteHasNoKey : refusals.noKey,
  );
}

export function whyNothingOpened(pasted: Pasted, view: CloneView): Failure {
  const { keys, passwords, mistyped } = pasted;
  const hasTried = keys.length + passwords.length > 0;
  if (pasted.isGarbled && keys.length === 0) return whyNoKey(pasted);
  if (mistyped > 0) return new Failure('mistyped-key', refusals.mistyped(mistyped));
  const updating = view.sheets.find(({ problem }) => problem)?.problem;
  if (updating) return new Failure(updating.code, updating.message);
  const deleted = view.deleted?.find(({ isYours }) => isYours);
  if (deleted) return new Failure('damaged', deleted.message);
  if (hasTried && view.sheets.some(({ columns }) => columns.some(({ problem }) => problem)))
    return new Failure('damaged', refusals.nothingOpened);
  if (!hasTried || (pasted.hasAddress && keys.length === 0)) return whyNoKey(pasted);
  // A download has no id. Unlike the clone itself, it may be older than the key.
  const fileDate =
    view.id === '' ? Math.max(0, ...view.sheets.map(({ freshness }) => freshness?.publishedAt ?? 0)) : 0;
  const cause =
    keys.length === 0
      ? refusals.wrongPassword(view.title)
      : fileDate
        ? refusals.keyNotForFile(keys.length, view.title)
        : refusals.keyNotForClone(keys.length, view.title);
  return new Failure('wrong-key', fileDate ? `${cause} ${refusals.fileMayBeOld(fileDate)}` : cause);
}

/** What to say of the other keys when some did work. */
export function idleKeysWarning(
  { keys, mistyped }: Pasted,
  working: string[],
  view?: CloneView,
): string | undefined {
  if (mistyped > 0) return refusals.mistyped(mistyped);
  // A key may be for a sheet that is being updated or was deleted, which has a message of its own.
  if (view?.sheets.some(({ problem }) => problem) || view?.deleted?.some(({ isYours }) => isYours))
    return undefined;
  const idle = keys.filter((key) => !working.includes(key)).length;
  return idle > 0 ? refusals.idleKeys(idle) : undefined;
}
