// Lock must hide the private view even when the server cannot be reached, so the sidebar tells it directly.
import { announce, listenFor } from './frames.ts';

const LOCK = 'columnseal-lock';

export const announceLock = (): void => announce(LOCK);

export const onLock = (hide: () => void): void => void listenFor(LOCK, hide);
