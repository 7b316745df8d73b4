// Which screen shows. Each is an entry in the browser's history, so that Back returns to the one before. An entry holds
// only the screen's name, and never a link's key, so Lock has only one entry to take that out of.
import { signal } from '@preact/signals';

type Screen = 'start' | 'own-key' | 'table' | 'add-key';

export const screen = signal<Screen>('start');

/** The address of the entry that the screens were opened from. */
let leftAt = '';

export function goTo(next: Screen): void {
  if (next === screen.value) return;
  if (history.state === null) leftAt = location.href;
  history.pushState({ screen: next }, '', location.href.replace(/&key=.*/, ''));
  screen.value = next;
}

export const goBack = (): void => history.back();

/** `onAddress` is called at the start, and at each move in the history. */
export function followHistory(onAddress: (isBetweenScreens: boolean) => void): void {
  // After a reload the entry may name a screen whose file is gone.
  history.replaceState(null, '');
  onAddress(false);
  addEventListener('popstate', ({ state }: { state: { screen: Screen } | null }) => {
    const isBetweenScreens = state !== null || (screen.value !== 'start' && location.href === leftAt);
    screen.value = state?.screen ?? 'start';
    onAddress(isBetweenScreens);
  });
}
