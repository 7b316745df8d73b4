// The reader's keys. They live in this page's memory, and go when it is locked or closed.
import { computed, signal } from '@preact/signals';
import type { Access, CloneView, Revealed, RevealTarget, Step } from '../../../shared/contract.ts';
import { Failure } from '../../../shared/failure.ts';
import { encodeKey, secretOfAsync } from '../../../shared/format/keys.ts';
import { findKeys, type Pasted } from '../../../shared/keys/pasted.ts';
import { counted, quoted } from '../../../shared/wording.ts';
import { call } from '../../bridge.ts';
import { newTask } from '../../ui/task.ts';
import { runJob } from '../job.ts';
import { updateSession } from '../session.ts';

export const clone = signal<CloneView>();
export const keys = signal<string[]>([]);
/** Lock was pressed, so even remembered keys open nothing until the reader asks again. */
export const locked = signal(false);
export const revealed = signal<Revealed>();
/** Something about the pasted text that did not keep the other keys from working. */
export const pasteWarning = signal<string>();
export const unlocking = newTask();
export const revealing = newTask();

export const isOpen = computed(
  () =>
    !locked.value && (clone.value?.sheets.some(({ columns }) => columns.some(({ open }) => open)) ?? false),
);

const access = (): Access => ({ cloneId: clone.value?.id ?? '', keys: keys.value });

export function leaveClone(): void {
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

export async function lookAgain(): Promise<void> {
  clone.value = await call('inspectClone', access());
}

export const openViewer = (): Promise<unknown> => call('openViewer', access());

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
  await call('closeDialog', {});
}

/** A password is turned into a key here, where that is quick, and goes no further. Only bmCrypter's format needs the password itself. */
async function keysFrom(
  { keys: found, passwords }: Pasted,
  { salts, hasBmCrypterColumns }: CloneView,
): Promise<string[]> {
  const stretched = [];
  for (const salt of salts)
    for (const password of passwords) stretched.push(encodeKey(await secretOfAsync(password, salt)));
  return [...found, ...stretched, ...(hasBmCrypterColumns ? passwords : [])];
}

const mistypedMessage = (count: number) =>
  `${count === 1 ? 'A key is' : `${counted(count, 'key')} are`} mistyped or cut short. Copy again, whole, from where you got it.`;

function whyNothingOpened(
  { keys: found, passwords, mistyped, hasAddress }: Pasted,
  view: CloneView,
): Failure {
  const problems = view.sheets.flatMap(({ columns }) => columns.flatMap(({ problem }) => problem ?? []));
  if (mistyped > 0) return new Failure('mistyped-key', mistypedMessage(mistyped));
  if (problems.length > 0 && found.length + passwords.length > 0)
    return new Failure('damaged', 'Nothing opened. The note beside each column says why.');
  if (found.length > 0) {
    return new Failure(
      'wrong-key',
      `${found.length === 1 ? 'That key is' : 'Those keys are'} not for ${quoted(view.title)}. ${found.length === 1 ? 'It belongs' : 'They belong'} to another clone, or the owner has made new ones.`,
    );
  }
  if (hasAddress)
    return new Failure(
      'no-key',
      'That is an address, which opens nothing. Paste the private key that goes with it.',
    );
  if (passwords.length > 0)
    return new Failure(
      'wrong-key',
      `That password opens nothing in ${quoted(view.title)}. Check its spelling and capital letters.`,
    );
  return new Failure(
    'no-key',
    'There is no key in that text. A key starts with "cskey1". Paste a password by itself.',
  );
}

async function tryOn(view: CloneView, pasted: Pasted, held: string[]) {
  const tried = [...new Set(await keysFrom(pasted, view))];
  const answer = await call('inspectClone', { cloneId: view.id, keys: [...tried, ...held] });
  return { view: answer, held, working: tried.filter((_, index) => answer.used[index]) };
}

/** Tries whatever the reader pasted on the open clone, and failing that on the one that its link names. It keeps the keys that work. */
export async function unlock(text: string, remember: boolean): Promise<void> {
  const pasted = findKeys(text);
  let attempt = clone.value && (await tryOn(clone.value, pasted, keys.value));
  if (!attempt?.working.length && pasted.cloneId && pasted.cloneId !== clone.value?.id) {
    const linked = call('inspectClone', { cloneId: pasted.cloneId, keys: [] }).then((view) =>
      tryOn(view, pasted, []),
    );
    const other = await (attempt ? linked.catch(() => undefined) : linked);
    if (!attempt || other?.working.length) attempt = other;
  }
  if (!attempt)
    throw new Failure('not-a-clone', 'Choose the clone first, or paste the whole note with its link.');
  const { view, held, working } = attempt;
  clone.value = view;
  if (working.length === 0) throw whyNothingOpened(pasted, view);
  const idle = pasted.keys.filter((key) => !working.includes(key)).length;
  pasteWarning.value =
    pasted.mistyped > 0
      ? mistypedMessage(pasted.mistyped)
      : idle > 0
        ? `${counted(idle, 'key')} opened nothing here.`
        : undefined;
  keys.value = [...new Set([...held, ...working])];
  locked.value = false;
  if (remember) updateSession({ rememberedKeys: await call('rememberKeys', access()) });
}

async function conclude(result: Step['result']): Promise<void> {
  if (result?.kind !== 'reveal') return;
  revealed.value = result;
  // With its last encrypted column replaced, it is no longer a clone.
  if (result.target === 'replace') await lookAgain().catch(() => (clone.value = undefined));
}

export const revealInto = (target: RevealTarget): Promise<void> =>
  revealing.run(async () => {
    revealed.value = undefined;
    await conclude(await runJob('reveal', keys.value, () => call('reveal', { access: access(), target })));
  });

export const resumeReveal = (): Promise<void> =>
  revealing.run(async () => conclude(await runJob('reveal', keys.value)));
