// The Google Picker behind promises. It runs in a dialog, which reports through the server.
import type { Input, PickedFile } from '../shared/contract.ts';
import { call, pause } from './bridge.ts';

const POLL_MS = 600;
/** Google gives no event when a dialog is closed, so silence is the sign. Polls are counted, as a hidden tab's clock runs slow. */
const SILENT_POLLS = { whileOpening: 40, onceOpen: 8 };

let latest = 0;

async function pick(kind: Input<'openPicker'>['kind']): Promise<PickedFile[]> {
  const turn = ++latest;
  const { ticket } = await call('openPicker', { kind });
  let lastBeat: string | undefined;
  let silent = 0;
  // A newer dialog replaces this one.
  while (turn === latest && silent < (lastBeat ? SILENT_POLLS.onceOpen : SILENT_POLLS.whileOpening)) {
    await pause(POLL_MS);
    const { beat, files } = await call('pollPicker', { ticket });
    if (files) return files;
    silent = beat === lastBeat ? silent + 1 : 0;
    lastBeat = beat;
  }
  return [];
}

/** Resolves with the chosen spreadsheets, or with none when the Picker is cancelled or closed. */
export const pickSpreadsheets = (): Promise<PickedFile[]> => pick('spreadsheets');

export const pickSpreadsheet = async (): Promise<PickedFile | undefined> => (await pick('spreadsheet'))[0];
export const pickFolder = async (): Promise<PickedFile | undefined> => (await pick('folder'))[0];
