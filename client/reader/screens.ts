// Which screen shows. Each is an entry in the browser's history, so that Back returns to the one before. An entry holds
// only the screen's name, and the address never changes.
import { signal } from '@preact/signals';

type Screen = 'start' | 'own-key' | 'table';

export const screen = signal<Screen>('start');

export function goTo(next: Screen): void {
  if (next === screen.value) return;
  history.pushState({ screen: next }, '');
  screen.value = next;
}

export const goBack = (): void => history.back();

export function followHistory(): void {
  // After a reload the entry may name a screen whose file is gone.
  history.replaceState(null, '');
  addEventListener(
    'popstate',
    ({ state }: { state: { screen: Screen } | null }) => (screen.value = state?.screen ?? 'start'),
  );
}
