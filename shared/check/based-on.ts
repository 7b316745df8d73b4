// Settings say which publish they were edited from, so that an old tab or an old export can be told from an edit.
import { digestOf } from '../format/bytes.ts';
import { setOfKey } from '../plan/stated-rules.ts';
import type { Settings } from '../settings.ts';
import { accessInSettings } from './grants.ts';

/** Changes when a key is added, removed or replaced, or opens other columns. */
export function keysDigest(settings: Settings): string {
  const addressOf = (name: string) =>
    settings.keys?.find((key) => key.name === name)?.address ?? setOfKey(name) ?? '';
  const opened = accessInSettings(settings, addressOf).flatMap(({ origins, readers }) =>
    Array.isArray(readers) ? [[origins[0], [...readers].sort()]] : [],
  );
  return digestOf(JSON.stringify(opened.sort()), 8);
}

/** Settings that do not say stand for themselves, if they list columns and have keys that were published. */
export function basedOn(settings: Settings, newKeys: string[] = []): string {
  const hasOldKey = settings.keys?.some(
    ({ name, address }) => address !== undefined && !newKeys.includes(name),
  );
  const isListed = settings.masters.some(({ sheets }) => sheets.some(({ columns }) => columns));
  return settings.basedOn ?? (hasOldKey && isListed ? keysDigest(settings) : '');
}
