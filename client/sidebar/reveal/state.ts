// The reader's keys. They live in this page's memory, and go when it is locked or closed.
import { computed, signal } from '@preact/signals';
import type {
  CloneWithKeys,
  CloneView,
  RememberedKey,
  Revealed,
  RevealTarget,
  Step,
} from '../../../shared/contract.ts';
import { Failure } from '../../../shared/failure.ts';
import { findKeys, together, type Pasted } from '../../../shared/keys/pasted.ts';
import { idleKeysWarning, keysFrom, whyNothingOpened } from '../../../shared/reveal/pasted-keys.ts';
import { call } from '../../bridge.ts';
import { announceLock } from '../../lock-signal.ts';
import { newTask } from '../../ui/task.ts';
import { runJob } from '../job.ts';
import { session, updateSession } from '../session.ts';

export const clone = signal<CloneView>();
export const keys = signal<string[]>([]);
/** Lock was pressed, so even remembered keys open nothing until the reader asks again. */
export const locked = signal(false);
export const revealed = signal<Revealed>();
/** A warning about part of the pasted text, such as a key that opens nothing, when other keys in it worked. */
export const pasteWarning = signal<string>();
export const unlocking = newTask();
export const revealing = newTask();

export const isOpen = computed(
  () =>
    !locked.value && (clone.value?.sheets.some(({ columns }) => columns.some(({ open }) => open)) ?? false),
);

const access = (): CloneWithKeys => ({ cloneId: clone.value?.id ?? '', keys: keys.value });

let timesLocked = 0;

/** Hides the private view's values at once. It has the keys that it was opened with, so it must go when they do. */
function closeViewer(): void {
  timesLocked += 1;
  announceLock();
}

export function leaveClone(): void {
  closeViewer();
  remembers.value = false;
  addedByTick = [];
  clone.value = undefined;
  keys.value = [];
  revealed.value = undefined;
  pasteWarning.value = undefined;
}

export async function openClone(cloneId: string): Promise<void> {
  const view = await call('inspectClone', { cloneId, keys: [] });
  leaveClone();
  locked.value = false;
  clone.value = view;
}

async function lookAgain(): Promise<void> {
  clone.value = await call('inspectClone', access());
}

/**
 * Runs a call that may open the private view. If Lock is pressed meanwhile, the view is closed again, and it gives
 * nothing.
 */
async function unlessLocked<T>(opening: () => Promise<T>): Promise<T | undefined> {
  const before = timesLocked;
  const result = await opening();
  if (timesLocked === before) return result;
  await lock();
  return undefined;
}

export const openViewer = (): Promise<unknown> => unlessLocked(() => call('openViewer', access()));

/** All values are hidden before the server is asked anything. */
export async function lock(): Promise<void> {
  const view = clone.value;
  leaveClone();
  clone.value = view && {
    ...view,
    sheets: view.sheets.map((sheet) => ({
      ...sheet,
      columns: sheet.columns.map((column) => ({ ...column, open: false })),
    })),
  };
  locked.value = true;
  // The view has hidden its values and closed itself. This is for one that was still loading.
  await call('closeDialog', {}).catch(() => undefined);
}

/** Whether "Remember my keys" is ticked. */
export const remembers = signal(false);
/** The remembered keys that the tick has added, and that taking it away forgets. */
let addedByTick: string[] = [];

function noteRemembered(rememberedKeys: RememberedKey[]): void {
  const before = session.value.rememberedKeys.map(({ id }) => id);
  addedByTick.push(...rememberedKeys.map(({ id }) => id).filter((id) => !before.includes(id)));
  updateSession({ rememberedKeys });
}

/** The tick holds for the keys that have worked already, and for those to come. If the call fails, it is put back. */
export async function setRemembering(wanted: boolean): Promise<void> {
  remembers.value = wanted;
  try {
    if (wanted && keys.value.length > 0) noteRemembered(await call('rememberKeys', access()));
    if (wanted || addedByTick.length === 0) return;
    updateSession({ rememberedKeys: await call('forgetKeys', { ids: addedByTick }) });
    addedByTick = [];
  } catch (error) {
    remembers.value = !wanted;
    throw error;
  }
}

export async function forget(ids: string[]): Promise<void> {
  closeViewer();
  updateSession({ rememberedKeys: await call('forgetKeys', { ids }) });
  if (ids.some((id) => addedByTick.includes(id))) remembers.value = false;
  if (clone.value && !locked.value) await lookAgain();
}

interface Attempt {
  view: CloneView;
  held: string[];
  working: string[];
}

async function tryKeys(
  cloneId: string,
  tried: string[],
  held: string[],
  remember: boolean,
): Promise<Attempt> {
  const distinct = [...new Set(tried)];
  const { view, rememberedKeys } = await call('unlock', { cloneId, keys: distinct, held, remember });
  if (rememberedKeys) noteRemembered(rememberedKeys);
  return { view, held, working: distinct.filter((_, index) => view.used[index]) };
}

/**
 * Tries the clone that a note links to. Keys go first, because that call also fetches the clone's salt, which is needed
 * to turn a password into a key.
 */
async function tryLinked(cloneId: string, pasted: Pasted, remember: boolean): Promise<Attempt> {
  const withKeys = await tryKeys(cloneId, pasted.keys, [], remember);
  if (pasted.passwords.length === 0) return withKeys;
  const stretched = await keysFrom({ ...pasted, keys: [] }, withKeys.view);
  const { view, working } = await tryKeys(cloneId, stretched, withKeys.working, remember);
  return { view, held: [], working: [...withKeys.working, ...working] };
}

async function tryPasted(pasted: Pasted, remember: boolean): Promise<Attempt> {
  const [open, held] = [clone.value, keys.value];
  const here = open && (await tryKeys(open.id, await keysFrom(pasted, open), held, remember));
  const linkedId = pasted.cloneId === open?.id ? undefined : pasted.cloneId;
  if (here) {
    if (here.working.length > 0 || !linkedId) return here;
    const linked = await tryLinked(linkedId, pasted, remember).catch(() => undefined);
    return linked?.working.length ? linked : here;
  }
  if (linkedId) return tryLinked(linkedId, pasted, remember);
  throw new Failure('not-a-clone', 'Choose the clone first, or paste the whole note with its link.');
}

/**
 * Tries whatever the reader pasted on the open clone, and failing that on the one that its link names.
 * It keeps the keys that work, and the server opens the private view with them.
 */
export async function unlock(texts: string[], remember: boolean): Promise<void> {
  const pasted = together(texts.map(findKeys));
  const attempt = await unlessLocked(() => tryPasted(pasted, remember));
  if (!attempt) return;
  const { view, held, working } = attempt;
  clone.value = view;
  if (working.length === 0) throw whyNothingOpened(pasted, view);
  pasteWarning.value = idleKeysWarning(pasted, working, view);
  keys.value = [...new Set([...held, ...working])];
  locked.value = false;
}

async function conclude(result: Step['result']): Promise<void> {
  if (result?.kind !== 'reveal') return;
  revealed.value = result;
  // If the last encrypted column was replaced, the file is no longer a clone and looking again fails.
  if (result.target === 'replace') await lookAgain().catch(() => (clone.value = undefined));
}

export const revealInto = (target: RevealTarget): Promise<void> =>
  revealing.run(async () => {
    revealed.value = undefined;
    await conclude(await runJob('reveal', keys.value, () => call('reveal', { access: access(), target })));
  });

export const resumeReveal = (): Promise<void> =>
  revealing.run(async () => conclude(await runJob('reveal', keys.value)));
