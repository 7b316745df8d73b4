// Settings say which publish they were edited from, so that an old tab or an old export can be told from an edit.
import { digestOf } from '../format/bytes.ts';
import { setOfKey } from '../plan/groups.ts';
import type { Settings } from '../settings.ts';
import { accessInSettings } from './grants.ts';

const GUESSED = '~';

/** Changes when a key is added, removed or replaced, or opens other columns. */
export function keysDigest(settings: Settings): string {
  const addressOf = (name: string) =>
    settings.keys?.find((key) => key.name === name)?.address ?? setOfKey(name) ?? '';
  const opened = accessInSettings(settings, addressOf).flatMap(({ origins, readers }) =>
    Array.isArray(readers) ? [[origins[0], [...readers].sort()]] : [],
  );
  return digestOf(JSON.stringify(opened.sort()), 8);
}

/** Settings from the first release do not say. If they list columns and have keys that were published, they stand for themselves. */
export function basedOn(settings: Settings, newKeys: string[] = []): string {
  const hasOldKey = settings.keys?.some(
    ({ name, address }) => address !== undefined && !newKeys.includes(name),
  );
  const isListed = settings.masters.some(({ sheets }) => sheets.some(({ columns }) => columns));
  return settings.basedOn ?? (hasOldKey && isListed ? GUESSED + keysDigest(settings) : '');
}

export const isBasedOn = (base: string, published: Settings): boolean =>
  base.replace(GUESSED, '') === (published.basedOn ?? keysDigest(published));

/** Whether the settings come from no publish by this release. They may be a program's own. */
export const isUnstamped = (base: string): boolean => base === '' || base.startsWith(GUESSED);
