// The settings being edited. They are saved as a draft a moment after each change.
import { signal } from '@preact/signals';
import { at } from '../../../shared/failure.ts';
import { tabsWith } from '../../../shared/plan/tabs.ts';
import { explainError } from '../../../shared/platform-errors.ts';
import { emptySettings, type Settings, type SheetChoice } from '../../../shared/settings.ts';
import { call } from '../../bridge.ts';
import { download } from '../../ui/transfer.ts';
import { session, updateSession } from '../session.ts';
import { repeatEdit } from './pattern-edits.ts';

/**
 * How long to wait after a change before saving. Each save uses two of the sixty writes a minute that Google allows.
 */
const SAVE_AFTER_MS = 2500;

/** A chosen sheet, by its position in the settings. */
export interface SheetRef {
  master: number;
  sheet: number;
}

export const settings = signal<Settings>(emptySettings());
/** The settings differ from those last published. */
export const isDraft = signal(false);
export const saveProblem = signal<string>();
/** Typed passwords, by key name. They are never saved or sent. */
export const passwords = new Map<string, string>();

let timer: ReturnType<typeof setTimeout> | undefined;
let saving = Promise.resolve();

async function save(): Promise<void> {
  try {
    const { saved, narrowed } = await call('saveDraft', { settings: isDraft.value ? settings.value : null });
    if (narrowed) updateSession(narrowed);
    saveProblem.value = saved
      ? undefined
      : 'These choices are too many to be remembered before their first publish. Publish before you close the sidebar.';
  } catch (error) {
    saveProblem.value = `Your choices are not being remembered. ${explainError(error).message}`;
  }
}

/** Sends any waiting save now, and resolves once all are done. Google does not keep calls in order. */
export function flushDraft(): Promise<void> {
  if (timer !== undefined) saving = saving.then(save);
  clearTimeout(timer);
  timer = undefined;
  return saving;
}

function saveSoon() {
  clearTimeout(timer);
  timer = setTimeout(flushDraft, SAVE_AFTER_MS);
}

export function replaceSettings(next: Settings): void {
  settings.value = next;
  isDraft.value = true;
  saveSoon();
}

/** Applies a change to a copy of the settings. One that changes nothing starts no draft. */
export function edit(change: (copy: Settings) => unknown): void {
  const before = JSON.stringify(settings.value);
  const copy = JSON.parse(before) as Settings;
  change(copy);
  if (JSON.stringify(copy) !== before) replaceSettings(copy);
}

/** As `edit`, and saved at once: what it takes away from a key must hold even if the sidebar is closed now. */
export async function editKeys(change: (copy: Settings) => unknown): Promise<void> {
  // The server finds what was taken away by comparing with the last draft, so that must be the one before this change.
  await flushDraft();
  edit(change);
  await flushDraft();
}

export const choiceAt = ({ master, sheet }: SheetRef, within = settings.value): SheetChoice =>
  at(at(within.masters, master).sheets, sheet);

/** The other tabs that a pattern has stacked with a sheet. */
export function otherTabs(ref: SheetRef, within = settings.value): SheetChoice[] {
  const choice = choiceAt(ref, within);
  const { id } = at(within.masters, ref.master);
  const sheets = within.masters.flatMap((master) => (master.id === id ? master.sheets : []));
  return tabsWith(sheets, choice).filter((tab) => tab !== choice);
}

/** Changes a sheet's choices, and those of every tab that a pattern has stacked with it. */
export const editSheet = (ref: SheetRef, change: (choice: SheetChoice) => unknown): void =>
  edit((copy) => {
    const edited = choiceAt(ref, copy);
    change(edited);
    for (const tab of otherTabs(ref, copy)) repeatEdit(tab, edited, choiceAt(ref));
  });

export function restoreDraft(): void {
  const { draft, published } = session.value;
  settings.value = draft ?? published ?? emptySettings();
  isDraft.value = draft !== undefined;
}

export function discardDraft(): void {
  settings.value = session.value.published ?? emptySettings();
  isDraft.value = false;
  passwords.clear();
  saveSoon();
}

export const exportSettings = (): void =>
  download('columnseal-settings.json', `${JSON.stringify(settings.value, null, 2)}\n`, 'application/json');
