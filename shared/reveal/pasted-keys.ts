// From the text that a reader pastes to the keys to try, and what to say of those that fail.
import type { CloneView } from '../contract/revealing.ts';
import { Failure } from '../failure.ts';
import { encodeKey, secretOfAsync } from '../format/keys.ts';
import type { Pasted } from '../keys/pasted.ts';
import { counted, quoted } from '../wording.ts';

/**
 * The keys to try. Passwords are turned into keys here, in the browser, where that is quick. A password itself is
 * passed on only if the clone has bmCrypter's columns, which need it.
 */
export async function keysFrom(
  { keys: found, passwords }: Pasted,
  { salts, hasBmCrypterColumns }: CloneView,
): Promise<string[]> {
  const stretched = [];
  for (const salt of salts)
    for (const password of passwords) stretched.push(encodeKey(await secretOfAsync(password, salt)));
  return [...found, ...stretched, ...(hasBmCrypterColumns ? passwords : [])];
}

const mistypedMessage = (count: number) =>
  `${count === 1 ? 'A key is' : `${counted(count, 'key')} are`} mistyped or cut short. Copy again, whole, from where you got it.`;

export function whyNothingOpened(
  { keys: found, passwords, mistyped, hasAddress }: Pasted,
  view: CloneView,
): Failure {
  const problems = view.sheets.flatMap(({ columns }) => columns.flatMap(({ problem }) => problem ?? []));
  if (mistyped > 0) return new Failure('mistyped-key', mistypedMessage(mistyped));
  const updating = view.sheets.find(({ problem }) => problem)?.problem;
  if (updating) return new Failure(updating.code, updating.message);
  if (problems.length > 0 && found.length + passwords.length > 0)
    return new Failure('damaged', 'Nothing opened. The message about each column says why.');
  if (found.length > 0) {
    return new Failure(
      'wrong-key',
      `${found.length === 1 ? 'That key is' : 'Those keys are'} not for ${quoted(view.title)}. ${found.length === 1 ? 'It belongs' : 'They belong'} to another clone, or the owner has made new ones.`,
    );
  }
  if (hasAddress)
    return new Failure(
      'no-key',
      'That is an address, which opens nothing. Paste the private key that goes with it.',
    );
  if (passwords.length > 0)
    return new Failure(
      'wrong-key',
      `That password opens nothing in ${quoted(view.title)}. Check its spelling and capital letters.`,
    );
  return new Failure(
    'no-key',
    'There is no key in that text. A key starts with "cskey1". Paste a password by itself.',
  );
}

/** What to say of the other keys when some did work. */
export function idleKeysWarning(
  { keys, mistyped }: Pasted,
  working: string[],
  view?: CloneView,
): string | undefined {
  if (mistyped > 0) return mistypedMessage(mistyped);
  // A key may be for a sheet that is being updated, which has a message of its own.
  if (view?.sheets.some(({ problem }) => problem)) return undefined;
  const idle = keys.filter((key) => !working.includes(key)).length;
  return idle > 0 ? `${counted(idle, 'key')} opened nothing here.` : undefined;
}
