// The settings being edited. They are the published ones, until a change makes a draft, which the server keeps.
import { computed, signal } from '@preact/signals';
import type { Aim } from '../../../shared/contract/screens.ts';
import { isUnseen, type Turn } from '../../../shared/contract/turns.ts';
import { at } from '../../../shared/failure.ts';
import { toBase64 } from '../../../shared/format/bytes.ts';
import { explainError } from '../../../shared/platform-errors.ts';
import { emptySettings, type Settings, type SheetChoice } from '../../../shared/settings.ts';
import { call, random } from '../../bridge.ts';
import { download } from '../../ui/transfer.ts';
import { followSyncs, session, sync } from '../session.ts';
import { losersOf, restoreReaders } from './kept-readers.ts';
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
/** How sheets' choices have followed their masters, oldest first, such as by listing a new column. `from` is a `textOf`. */
const followed = signal<{ masterId: string; from: string; to: SheetChoice }[]>([]);

const upToDate = (given: Settings): Settings => ({
  ...given,
  masters: given.masters.map((master) => ({
    ...master,
    sheets: master.sheets.map((choice) =>
      followed.value.reduce(
        (now, { masterId, from, to }) =>
          masterId === master.id && to.sheetId === now.sheetId && from === textOf(now) ? to : now,
        choice,
      ),
    ),
  })),
});

/** The published settings, for the masters as they are now. What a master has changed is no change of the owner's. */
const unedited = computed(() => upToDate(published.value));
const isEdited = (given: Settings) => textOf(upToDate(given)) !== textOf(unedited.value);

export const settings = computed(() => draft.value ?? unedited.value);
/** The owner has changed the settings since they were last published. */
export const isDraft = computed(() => isEdited(settings.value));
export const aim = signal<Aim>();
/** The draft came from a file. */
export const imported = signal(false);
/** The last edit would take access from `losers`. Until the owner agrees, `before` is what gets saved. */
export const loss = signal<{ before: Settings; losers: string[] }>();
export const saveProblem = signal<string>();
/** The last edit was made to a draft that someone else had replaced, and has been undone. */
export const wasOvertaken = signal(false);
/** Typed passwords, by key name. They are never saved or sent. */
export const passwords = new Map<string, string>();

// A save never waits for the one before, since the sidebar may be closed meanwhile. Each has a number instead, and the
// server drops one that a later one has overtaken.
const page = toBase64(random(9));
let serial = 0;
let sentAt = -Infinity;
let timer: ReturnType<typeof setTimeout> | undefined;
let saving: Promise<unknown> = Promise.resolve();
/** How many changes this page has made, how many of them the server has, and which was the owner's last. */
const changes = { made: 0, saved: 0, byOwner: 0 };
/** The last save that this page's draft takes in. The server refuses a draft that would undo a later one. */
let seen: Turn | undefined;

export const isNewsHere = (last: Turn | undefined): boolean => isUnseen(last, page, seen);

export const lastSeen = (): Turn | undefined => seen;
export const nextTurn = (): Turn => ({ page, serial: ++serial });

async function yieldToSaved(): Promise<void> {
  clearTimeout(timer);
  timer = loss.value = undefined;
  wasOvertaken.value ||= changes.byOwner > changes.saved;
  changes.saved = changes.made;
  await sync();
}

async function save(): Promise<void> {
  const [turn, { made }] = [nextTurn(), changes];
  const sent = loss.value?.before ?? settings.value;
  let problem: string | undefined;
  sentAt = Date.now();
  try {
    const { saved, isStale, narrowed, endedPublish } = await call('saveDraft', {
      settings: isEdited(sent) ? sent : null,
      isImported: imported.value,
      aim: aim.value,
      turn,
      seen,
    });
    // The answer to a later save decides.
    if (isStale) return turn.serial === serial ? await yieldToSaved() : undefined;
    if (saved) changes.saved = Math.max(changes.saved, made);
    if (narrowed ?? endedPublish) await sync();
    if (!saved)
      problem =
        'These choices are too many to be remembered before their first publish. Publish before you close the sidebar.';
  } catch (error) {
    problem = `Your choices are not being remembered. ${explainError(error).message}`;
  }
  if (turn.serial === serial) saveProblem.value = problem;
}

/** Sends any waiting save now, and resolves once all are done. */
export function flushDraft(): Promise<unknown> {
  if (timer !== undefined) saving = Promise.all([saving, save()]);
  clearTimeout(timer);
  timer = undefined;
  return saving;
}

/** As `flushDraft`, and it repeats a save that failed, which may have taken access away. */
export async function settleDraft(): Promise<void> {
  await flushDraft();
  if (changes.saved !== changes.made) await save();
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
  changes.byOwner = ++changes.made;
  saveSoon();
}

/** Applies a change to a copy of the settings. One that changes nothing starts no draft. */
function apply(change: (copy: Settings) => unknown): void {
  const copy = JSON.parse(JSON.stringify(settings.value)) as Settings;
  change(copy);
  if (textOf(copy) !== textOf(settings.value)) replaceSettings(copy);
}

/** For a change to anything but the readers. If it would take access away all the same, the owner is asked. */
export function edit(change: (copy: Settings) => unknown): void {
  const before = settings.value;
  apply((copy) => {
    change(copy);
    restoreReaders(published.value, before, copy);
  });
  const losers = loss.value ? [] : losersOf(published.value, before, settings.value);
  if (losers.length > 0) loss.value = { before, losers };
}

/** Replaces a sheet's choices with those for its master as it is now. That starts no draft. */
export function followMaster(ref: SheetRef, to: SheetChoice): void {
  const [{ id }, from] = [at(settings.value.masters, ref.master), textOf(choiceAt(ref))];
  if (from === textOf(to)) return;
  followed.value = [...followed.value, { masterId: id, from, to }];
  const { byOwner } = changes;
  edit(({ masters }) => masters[ref.master]?.sheets.splice(ref.sheet, 1, to));
  changes.byOwner = byOwner;
}

export function answerLoss(isWanted: boolean): void {
  if (!loss.value) return;
  replaceSettings(isWanted ? settings.value : loss.value.before);
  loss.value = undefined;
}

/** For a change to the readers. It resolves once the server has taken away whatever the change takes. */
export async function editReaders(change: (copy: Settings) => unknown): Promise<void> {
  // The server finds what was taken away by comparing with the last draft, so that is sent first.
  void flushDraft();
  apply(change);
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
  seen = session.value.draftTurn;
  aim.value = session.value.aim;
  imported.value = session.value.isImported ?? false;
}

/** Takes over what a colleague or another window has saved or published, unless this page has changes still to save. */
export function followSavedDraft(onReplaced: () => void): void {
  followSyncs(() => {
    const { made, saved } = changes;
    return (state) => {
      if (saved !== made || changes.made !== made || loss.value || state.hostUnconfirmed) return;
      const theirs = state.draft ?? upToDate(state.published ?? emptySettings());
      if (textOf(theirs) !== textOf(settings.value)) onReplaced();
      draft.value = state.draft;
      seen = state.draftTurn;
      imported.value = state.isImported ?? false;
    };
  });
}

/** After a reviewed publish. `unsaved` are its settings, if the server could not keep them. */
export function endDraft(unsaved?: Settings): void {
  draft.value = unsaved;
  followed.value = [];
  changes.made += 1;
  if (!unsaved) changes.saved = changes.made;
  imported.value = false;
  saveProblem.value = undefined;
  passwords.clear();
}

export async function discardDraft(): Promise<void> {
  replaceSettings(undefined);
  imported.value = false;
  passwords.clear();
  await flushDraft();
}

export const exportSettings = (): void =>
  download('columnseal-settings.json', `${JSON.stringify(settings.value, null, 2)}\n`, 'application/json');
