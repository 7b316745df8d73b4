// The link in the address bar. It keeps its key there, so that Reload and a bookmark work, until Lock.
import { collecting } from '../../../shared/failure.ts';
import { findKeys, type Pasted } from '../../../shared/keys/pasted.ts';
import { personalLink } from '../../../shared/links.ts';

export type Link = Pasted & { cloneId: string };

/** A mail program may have encoded the "#". The host then serves this page as its page for missing files. */
const page = () => location.href.replace(/(#|%23id).*/i, '');

export const addressFor = (cloneId: string, key?: string): string => personalLink(page(), cloneId, key);

export function linkInAddress(): Link | undefined {
  const fragment = location.href.slice(page().length);
  const found = collecting([], () => findKeys(`https://page/${fragment}`));
  return found?.cloneId === undefined ? undefined : { ...found, cloneId: found.cloneId };
}
