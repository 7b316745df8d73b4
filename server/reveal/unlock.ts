// Tries keys on a clone, and prepares the private view without reading the clone again.
import type { CloneView, RememberedKey, ViewerData } from '../../shared/contract.ts';
import { tryKeys, viewOf } from '../../shared/reveal/clone.ts';
import { listed } from '../../shared/wording.ts';
import { keyringOf } from '../clone/boxes.ts';
import { keepKeys } from '../memory/keys.ts';
import type { SealedClone } from './clone.ts';
import { firstCursor } from './private.ts';

/** What the keys open, and what the private view needs to ask for its first rows at once. */
export function prepareView(
  clone: SealedClone,
  keys: string[],
): { view: CloneView } & Pick<ViewerData, 'first'> {
  const keyring = keyringOf(keys);
  const view = viewOf(clone, keys, keyring);
  const sheetId = view.sheets.find(({ columns }) => columns.some(({ open }) => open))?.sheetId;
  return {
    view,
    first: sheetId === undefined ? undefined : { sheetId, cursor: firstCursor(clone, sheetId, keyring) },
  };
}

/** Remembers those of the keys that open something in the clone. */
export function rememberKeys(clone: SealedClone, keys: string[]): RememberedKey[] {
  const opened = tryKeys(clone, keys);
  return keepKeys(
    keys.flatMap((key, index) => {
      const names = (opened[index] ?? []).map(({ name }) => name);
      return names.length > 0
        ? [{ key, label: `${listed(names, 3)} in ${clone.book.title}`.slice(0, 200) }]
        : [];
    }),
  );
}
