// A password becomes an address only with the clone's salt, which a review gives.
import type { Review } from '../../../shared/contract.ts';
import { addressOf, secretOfAsync } from '../../../shared/format/keys.ts';
import type { Key } from '../../../shared/settings.ts';
import { passwords } from './draft.ts';

const addressFor = async (password: string, salt: string) => addressOf(await secretOfAsync(password, salt));

export const usedKeys = ({ settings: { keys = [] }, sheets }: Review): Key[] =>
  keys.filter(({ name }) =>
    sheets.some(({ columns }) => columns.some((column) => column.keys.includes(name))),
  );

/**
 * Passwords are not kept, so one that was typed before the sidebar closed, or for another clone, must be typed again.
 */
export const missingPasswords = (reviewed: Review): string[] =>
  usedKeys(reviewed)
    .filter(
      ({ kind, name, salt }) => kind === 'password' && salt !== reviewed.publicKey && !passwords.has(name),
    )
    .map(({ name }) => name);

export async function withPasswords(keys: Key[], salt: string): Promise<Key[]> {
  const made = [];
  for (const key of keys) {
    const password = key.kind === 'password' && key.salt !== salt ? passwords.get(key.name) : undefined;
    made.push(password === undefined ? key : { ...key, address: await addressFor(password, salt), salt });
  }
  return made;
}

/** The key, among these, that has this password. They are compared as addresses, as a reader's typing is. */
export async function keyWithPassword(password: string, keys: Key[]): Promise<Key | undefined> {
  const salt = keys.find((key) => key.salt)?.salt ?? 'unpublished';
  const others = await withPasswords(keys, salt);
  if (!others.some((key) => key.salt === salt)) return undefined;
  const address = await addressFor(password, salt);
  return others.find((key) => key.address === address);
}
