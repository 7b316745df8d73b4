import { signal } from '@preact/signals';
import { messageOf } from '../../../shared/failure.ts';

const SHOWN_FOR = 8000;

export const notice = signal('');
let timer: number | undefined;

export function notify(text: string): void {
  notice.value = text;
  clearTimeout(timer);
  timer = setTimeout(() => (notice.value = ''), SHOWN_FOR);
}

/** Lets an action run on, and tells the user if it fails. */
export function attempt(action: Promise<unknown>): void {
  action.catch((error: unknown) => notify(messageOf(error)));
}
