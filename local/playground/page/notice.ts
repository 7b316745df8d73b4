import { signal } from '@preact/signals';
import { messageOf } from '../../../shared/failure.ts';

/** A long notice stays long enough to be read. */
const shownFor = (text: string) => Math.max(8000, text.length * 60);

export const notice = signal('');
let timer: number | undefined;

export function notify(text: string): void {
  notice.value = text;
  clearTimeout(timer);
  timer = setTimeout(() => (notice.value = ''), shownFor(text));
}

/** Shows a notice if the action fails, without waiting for it. */
export function attempt(action: Promise<unknown>): void {
  action.catch((error: unknown) => notify(messageOf(error)));
}
