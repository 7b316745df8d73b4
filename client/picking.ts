// The Google Picker behind promises. It runs in a dialog, which reports through the server.
import type { Input, PickedFile } from '../shared/contract.ts';
import { call, callPatiently } from './bridge.ts';
import { isMarkedOpen } from './picker/presence.ts';

/** A hidden tab polls slowly, because nobody is picking there and each poll costs the user a script execution. */
const POLL_MS = { visible: 600, hidden: 15_000 };
/** Google gives no event when a dialog is closed. After this many polls with no sign of it, we take it as closed. */
const SILENT_POLLS = { whileOpening: 40, onceOpen: 8 };

let latest = 0;

function untilNextPoll(): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(wake, document.hidden ? POLL_MS.hidden : POLL_MS.visible);
    document.addEventListener('visibilitychange', wake);
    function wake() {
      clearTimeout(timer);
      document.removeEventListener('visibilitychange', wake);
      resolve();
    }
  });
}

async function pick(input: Input<'openPicker'>): Promise<PickedFile[]> {
  const turn = ++latest;
  const { ticket } = await call('openPicker', input);
  let lastBeat: string | undefined;
  let silent = 0;
  // Stop polling once another Picker is opened, because its dialog replaces this one.
  while (turn === latest && silent < (lastBeat ? SILENT_POLLS.onceOpen : SILENT_POLLS.whileOpening)) {
    await untilNextPoll();
    const { beat, files } = await callPatiently('pollPicker', { ticket });
    if (files) return files;
    // In a hidden tab the dialog's timers may run only once a minute, so its silence means nothing.
    const mayBeOpen = beat !== lastBeat || document.hidden || (await isMarkedOpen(ticket));
    silent = mayBeOpen ? 0 : silent + 1;
    lastBeat = beat;
  }
  return [];
}

/** Resolves with the chosen spreadsheets, or with none when the Picker is cancelled or closed. */
export const pickSpreadsheets = (): Promise<PickedFile[]> => pick({ kind: 'spreadsheets' });

export const pickSpreadsheet = async (): Promise<PickedFile | undefined> =>
  (await pick({ kind: 'spreadsheet' }))[0];
export const pickFolder = async (): Promise<PickedFile | undefined> => (await pick({ kind: 'folder' }))[0];

/** Calls that wait for the same files share one dialog. */
const confirming = new Map<string, Promise<boolean>>();

/**
 * Offers just these files, since selecting one lets a listed add-on open it. Resolves with whether any was selected.
 */
export function confirmFiles(fileIds: string[]): Promise<boolean> {
  const name = fileIds.join();
  const answer =
    confirming.get(name) ??
    pick({ kind: fileIds.length > 1 ? 'spreadsheets' : 'spreadsheet', fileIds })
      .then((files) => files.length > 0)
      .finally(() => confirming.delete(name));
  confirming.set(name, answer);
  return answer;
}
