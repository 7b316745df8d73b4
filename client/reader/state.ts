// What the reader has given the page. It lives in memory only.
import { batch, computed, signal } from '@preact/signals';
import { collecting, type Problem } from '../../shared/failure.ts';
import { findKeys, MOST_KEY_FILE_BYTES, type Pasted } from '../../shared/keys/pasted.ts';
import { newTask } from '../ui/task.ts';
import { bytesOf, openFile, type OpenFile } from './file.ts';

export const screen = signal<'start' | 'own-key' | 'table'>('start');
export const note = signal('');
/** A password or the reader's own key, for a note that holds none. */
export const added = signal('');
export const keyFile = signal<{ name: string; text: string }>();
export const readingKeyFile = newTask();
export const file = signal<OpenFile>();

const sources = computed(() => {
  const problems: Problem[] = [];
  const texts = [note.value, added.value, keyFile.value?.text ?? ''];
  return { found: texts.map((text) => collecting(problems, () => findKeys(text))), problem: problems[0] };
});

export const pasteProblem = computed(() => sources.value.problem);

export const pasted = computed((): Pasted => {
  const found = sources.value.found.flatMap((source) => source ?? []);
  return {
    keys: [...new Set(found.flatMap(({ keys }) => keys))],
    passwords: [...new Set(found.flatMap(({ passwords }) => passwords))],
    mistyped: found.reduce((sum, { mistyped }) => sum + mistyped, 0),
    hasAddress: found.some(({ hasAddress }) => hasAddress),
    cloneId: found.find(({ cloneId }) => cloneId)?.cloneId,
  };
});

/**
 * Whether the pasted note has a link to the clone but no key, so that the reader must add a password or their own key.
 */
export const noteLacksKey = computed(() => {
  const [found] = sources.value.found;
  return found?.cloneId !== undefined && found.keys.length + found.passwords.length + found.mistyped === 0;
});

export const hasSomethingToTry = computed(
  () =>
    added.value.trim() !== '' ||
    keyFile.value !== undefined ||
    (note.value.trim() !== '' && !noteLacksKey.value),
);

function clearKeys(): void {
  note.value = '';
  added.value = '';
  keyFile.value = undefined;
}

/** Does nothing until there is both a file and something to try on it. */
export async function unlock(): Promise<void> {
  const open = file.value;
  if (!open?.view.value || !hasSomethingToTry.value || pasteProblem.value) return;
  await open.unlocking.run(async () => {
    await open.unlock(pasted.value);
    batch(() => {
      clearKeys();
      // Stay on "My own key" if the reader is there, because the new key is shown only once.
      if (screen.value === 'start') screen.value = 'table';
    });
  });
}

/**
 * Records what was typed. A complete key is tried at once. We cannot tell when a password is complete, so it waits for
 * Unlock.
 */
export function type(box: typeof note, text: string): void {
  const before = pasted.value.keys.join();
  box.value = text;
  if (file.value) file.value.unlocking.error.value = undefined;
  if (pasted.value.keys.length > 0 && pasted.value.keys.join() !== before) void unlock();
}

export function closeFile(): void {
  file.value?.close();
  batch(() => {
    file.value = undefined;
    screen.value = 'start';
  });
}

async function takeWorkbook(chosen: File): Promise<void> {
  closeFile();
  file.value = openFile(chosen);
  await file.value.read;
  await unlock();
}

const takeKeyFile = (chosen: File) =>
  readingKeyFile.run(async () => {
    const text = new TextDecoder().decode(await bytesOf(chosen.slice(0, MOST_KEY_FILE_BYTES)));
    keyFile.value = { name: chosen.name, text };
    await unlock();
  });

/** Goes by the file's name where that is clear, so that a file given in the wrong place still works. */
export function take(chosen: File, expected: 'keys' | 'workbook' = 'workbook'): Promise<void> {
  const isKeyFile =
    expected === 'keys' ? !/\.xlsx$/i.test(chosen.name) : /\.(txt|json|eml)$/i.test(chosen.name);
  return isKeyFile ? takeKeyFile(chosen) : takeWorkbook(chosen);
}
