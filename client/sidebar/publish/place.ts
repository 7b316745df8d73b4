// Which of the owner's screens is up, and the way back from it.
import { computed, signal } from '@preact/signals';
import type { Key, ReaderRule } from '../../../shared/settings.ts';
import { session } from '../session.ts';
import { flushDraft, settings, type SheetRef } from './draft.ts';
import type { RowKeySet } from './row-key-edits.ts';
import { sheetsIn, type Table } from './tables.ts';

export type StepName = 'data' | 'access' | 'review' | 'send';

export type Place =
  | { name: 'home' | StepName | 'destination' | 'people' | 'deputies' | 'history' }
  | { name: 'sheet'; ref: SheetRef }
  | { name: 'readers' | 'every-reader'; table: Table }
  | { name: 'rule'; table: Table; rule: ReaderRule; isNew: boolean }
  | { name: 'key'; earlier?: Key }
  | { name: 'row-keys'; earlier?: RowKeySet }
  | { name: 'groups'; set: string };

const trail = signal<Place[]>([]);

export const place = computed((): Place => trail.value.at(-1) ?? { name: 'home' });

/** Moving on says that the owner is done with a screen, so what they changed there is saved at once. */
function follow(next: Place[]): void {
  void flushDraft();
  trail.value = next;
}

/** Opens a screen on top of this one. */
export const go = (next: Place): void => follow([...trail.value, next]);

/** Opens a screen in place of this one. */
export const goOn = (next: Place): void => follow([...trail.value.slice(0, -1), next]);

export const goBack = (): void => follow(trail.value.slice(0, -1));

export const goToStep = (name: StepName): void => follow([{ name }]);

export const goHome = (): void => follow([]);

const FORMS: Place['name'][] = ['sheet', 'readers', 'every-reader', 'rule', 'key', 'row-keys'];

/** A form is about a sheet or a reader of the settings that it was opened with, so it closes when those are replaced. */
export function closeForms(): void {
  trail.value = trail.value.filter(({ name }) => !FORMS.includes(name));
}

/** A first publish that is still being set up opens where its work lies. Anything else opens at home. */
export function goWhereLeft(): void {
  const { published, jobs, rejected, lastRun, invitations } = session.value;
  if (invitations) return;
  if (published || rejected || lastRun || jobs.length > 0 || settings.value.masters.length === 0) return;
  const hasReaders = sheetsIn(settings.value).some(
    ({ readers, keysByRow, columns }) =>
      readers ?? keysByRow ?? columns?.some(({ action, keys }) => action === 'copy' || keys),
  );
  goToStep(hasReaders ? 'access' : 'data');
}
