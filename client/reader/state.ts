// What the reader has given the page. It lives in memory only.
import { batch, computed, signal } from '@preact/signals';
import { collecting, type Problem } from '../../shared/failure.ts';
import { findKeys, lacksKey, together, type Pasted } from '../../shared/keys/pasted.ts';
import { newTask } from '../ui/task.ts';
import { isKeyFile, openFile, textOfKeyFile, type OpenFile } from './file.ts';
import { api } from './link/sheets-api.ts';
import { followPasted } from './link/visit.ts';
import { goTo, screen } from './screens.ts';

export const note = signal('');
/** A password or the reader's own key, for a note that holds none. */
export const added = signal('');
export const keyFile = signal<{ name: string; text: string }>();
export const readingKeyFile = newTask();
export const file = signal<OpenFile>();
/** The keys that have worked. They are kept until Lock, so that a newer download opens with them too. */
export const held = signal<string[]>([]);

const sources = computed(() => {
  const problems: Problem[] = [];
  const texts = [note.value, added.value, keyFile.value?.text ?? ''];
  return { found: texts.map((text) => collecting(problems, () => findKeys(text))), problem: problems[0] };
});

export const pasteProblem = computed(() => sources.value.problem);

export const pasted = computed((): Pasted => together(sources.value.found.flatMap((source) => source ?? [])));

export const noteLacksKey = computed(() => {
  const [found] = sources.value.found;
  return found !== undefined && lacksKey(found);
});

const hasSomethingNew = computed(
  () =>
    added.value.trim() !== '' ||
    keyFile.value !== undefined ||
    pasted.value.passwords.length > 0 ||
    (note.value.trim() !== '' && !noteLacksKey.value),
);

export const hasSomethingToTry = computed(() => hasSomethingNew.value || held.value.length > 0);

function clearBoxes(): void {
  note.value = '';
  added.value = '';
  keyFile.value = undefined;
}

/** Does nothing until there is both a file and something to try on it. */
export async function unlock(): Promise<void> {
  const open = file.value;
  if (!open?.view.value || !hasSomethingToTry.value || pasteProblem.value) return;
  await open.unlocking.run(async () => {
    await open.unlock(
      hasSomethingNew.value ? pasted.value : { ...pasted.value, keys: held.value },
      held.value,
    );
    batch(() => {
      held.value = open.keys.value;
      // A note stays, for its link. A password does not stay on the screen.
      added.value = '';
      if (!sources.value.found[0]?.isNote && pasted.value.passwords.length > 0) note.value = '';
      // Stay on "My own key" if the reader is there, because the new key is shown only once.
      if (screen.value === 'start') goTo('table');
    });
  });
}

export function addKey(): void {
  batch(() => {
    clearBoxes();
    goTo('start');
  });
}

/** A hosted page needs no download of a clone that the pasted text names. Says whether it went on to fetch one. */
function followsLink(): boolean {
  const found = pasted.value;
  if (!api || file.value || found.cloneId === undefined) return false;
  clearBoxes();
  followPasted({ ...found, cloneId: found.cloneId });
  return true;
}

/**
 * Records what was typed. A complete key is tried at once. We cannot tell when a password is complete, so it waits for
 * Unlock.
 */
export function type(box: typeof note, text: string): void {
  const before = pasted.value.keys.join();
  const isPasted = text.length > box.value.length + 1;
  box.value = text;
  if (isPasted && followsLink()) return;
  if (file.value) file.value.unlocking.error.value = undefined;
  if (pasted.value.keys.length > 0 && pasted.value.keys.join() !== before) void unlock();
}

export function closeFile(): void {
  file.value?.close();
  batch(() => {
    file.value = undefined;
    goTo('start');
  });
}

export function lock(): void {
  batch(() => {
    closeFile();
    clearBoxes();
    held.value = [];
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
    keyFile.value = { name: chosen.name, text: await textOfKeyFile(chosen) };
    if (!followsLink()) await unlock();
  });

/** Goes by the file's name where that is clear, so that a file given in the wrong place still works. */
export function take(chosen: File, expected: 'keys' | 'workbook' = 'workbook'): Promise<void> {
  const hasKeys = expected === 'keys' ? !/\.xlsx$/i.test(chosen.name) : isKeyFile(chosen);
  return hasKeys ? takeKeyFile(chosen) : takeWorkbook(chosen);
}
