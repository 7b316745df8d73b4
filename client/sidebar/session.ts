import { signal } from '@preact/signals';
import type { StartState } from '../../shared/contract.ts';

export type Tab = 'publish' | 'reveal';

/** What the server last said about this user and spreadsheet. It is set before any screen that reads it is shown. */
export const session = signal<StartState>({
  host: { id: '', title: '' },
  pickerReady: false,
  rejected: false,
  unsavedKeys: [],
  jobs: [],
  rememberedKeys: [],
});

export const tab = signal<Tab>('publish');

export function updateSession(change: Partial<StartState>): void {
  session.value = { ...session.value, ...change };
}
