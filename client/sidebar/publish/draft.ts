// The settings being edited. They are the published ones, until a change makes a draft, which the server keeps.
import { computed, signal } from '@preact/signals';
import type { Aim } from '../../../shared/contract/screens.ts';
import { at } from '../../../shared/failure.ts';
import { toBase64 } from '../../../shared/format/bytes.ts';
import { explainError } from '../../../shared/platform-errors.ts';
import { emptySettings, type Settings, type SheetChoice } from '../../../shared/settings.ts';
import { call, random } from '../../bridge.ts';
import { download } from '../../ui/transfer.ts';
import { session, sync } from '../session.ts';
import { repeatEdit } from './pattern-edits.ts';
import { stackMates } from './tables.ts';

/** A run of changes is saved this often. Each save uses two of the sixty writes a minute that Google allows. */
const BETWEEN_SAVES_MS = 2500;

/** A chosen sheet, by its position in the settings. */
export interface SheetRef {
  master: number;
  sheet: number;
}

/** JSON in which the order of an object's fields makes no difference. */
export const textOf = (data: unknown): string =>
  JSON.stringify(data, (_, value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );

const draft = signal<Settings>();
const published = computed(() => session.value.published ?? emptySettings());

export const settings = computed(() => draft.value ?? published.value);
/** The settings differ from those last published. */
export const isDraft = computed(() => textOf(settings.value) !== textOf(published.value));
export const aim = signal<Aim>();
export const saveProblem = signal<string>();
/** Typed passwords, by key name. They are never saved or sent. */
export const passwords = new Map<string, string>();

// A save never waits for the one before, since the sidebar may be closed meanwhile. Each has a number instead, and the
// server drops one that a later one has overtaken.
const page = toBase64(random(9));
let serial = 0;
let sentAt = -Infinity;
let timer: ReturnType<typeof setTimeout> | undefined;
let saving: Promise<unknown> = Promise.resolve();

async function save(): Promise<void> {
  const own = ++serial;
  let problem: string | undefined;
  sentAt = Date.now();
  try {
    const { saved, narrowed } = await call('saveDraft', {
      settings: isDraft.value ? settings.value : null,
      aim: aim.value,
      turn: { page, serial: own },
    });
    if (narrowed) await sync();
    if (!saved)
      problem =
        'These choices are too many to be remembered before their first publish. Publish before you close the sidebar.';
  } catch (error) {
    problem = `Your choices are not being remembered. ${explainError(error).message}`;
  }
  if (own === serial) saveProblem.value = problem;
}

/** Sends any waiting save now, and resolves once all are done. */
export function flushDraft(): Promise<unknown> {
  if (timer !== undefined) saving = Promise.all([saving, save()]);
  clearTimeout(timer);
  timer = undefined;
  return saving;
}

function saveSoon() {
  timer ??= setTimeout(flushDraft, sentAt + BETWEEN_SAVES_MS - Date.now());
}

/** Google gives no notice of closing. But every way to close the sidebar lies outside it, so leaving it saves. */
export function saveBeforeClosing(): void {
  addEventListener('blur', flushDraft);
  document.documentElement.addEventListener('pointerleave', flushDraft);
}

export function replaceSettings(next: Settings | undefined): void {
  draft.value = next;
  saveSoon();
}

/** Applies a change to a copy of the settings. One that changes nothing starts no draft. */
export function edit(change: (copy: Settings) => unknown): void {
  const copy = JSON.parse(JSON.stringify(settings.value)) as Settings;
  change(copy);
  if (textOf(copy) !== textOf(settings.value)) replaceSettings(copy);
}

/** As `edit`, and it resolves once the server has taken away from the readers whatever the change takes. */
export async function editReaders(change: (copy: Settings) => unknown): Promise<void> {
  // The server finds what was taken away by comparing with the last draft, so that is sent first.
  void flushDraft();
  edit(change);
  await flushDraft();
}

export const choiceAt = ({ master, sheet }: SheetRef, within = settings.value): SheetChoice =>
  at(at(within.masters, master).sheets, sheet);

/** Off while the owner wants one sheet of a stack to differ from the rest. */
export const editsWholeStack = signal(true);

/** Changes a sheet's choices, and those of every sheet that is stacked with it. */
export const editSheet = (ref: SheetRef, change: (choice: SheetChoice) => unknown): void =>
  edit((copy) => {
    const edited = choiceAt(ref, copy);
    const mates = editsWholeStack.value ? stackMates(copy, edited) : [];
    change(edited);
    for (const mate of mates) repeatEdit(mate, edited, choiceAt(ref));
  });

export function restoreDraft(): void {
  draft.value = session.value.draft;
  aim.value = session.value.aim;
}

/** After a reviewed publish. `unsaved` are its settings, if the server could not keep them. */
export function endDraft(unsaved?: Settings): void {
  draft.value = unsaved;
  saveProblem.value = undefined;
  passwords.clear();
}

export async function discardDraft(): Promise<void> {
  replaceSettings(undefined);
  passwords.clear();
  await flushDraft();
}

export const exportSettings = (): void =>
  download('columnseal-settings.json', `${JSON.stringify(settings.value, null, 2)}\n`, 'application/json');
