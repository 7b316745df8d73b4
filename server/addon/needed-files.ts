// Which spreadsheets a call will open, so that they can be confirmed before it does any work.
import type { CallName } from '../../shared/contract.ts';
import type { Settings } from '../../shared/settings.ts';
import { hostId } from './host.ts';

/** These read or save the user's choices, which are kept in the open spreadsheet. */
const NEED_HOST: CallName[] = [
  'saveDraft',
  'useSample',
  'review',
  'openReview',
  'publish',
  'refresh',
  'deleteSetup',
];
/** These only store settings. The others that take settings open the files in them. */
const ONLY_STORE: CallName[] = ['saveDraft', 'useSample'];

/** The names under which the contract's inputs hold a spreadsheet's id. */
interface NamesFiles {
  id?: string;
  masterId?: string;
  cloneId?: string;
  access?: { cloneId: string };
  settings?: Settings | null;
}

export const filesIn = (settings: Settings | null | undefined): string[] =>
  settings ? [...settings.masters, settings.clone].flatMap(({ id }) => id ?? []) : [];

export function filesNeededBy(name: CallName, input: object): string[] {
  const { id, masterId, cloneId, access, settings } = input as NamesFiles;
  return [
    ...(NEED_HOST.includes(name) ? [hostId()] : []),
    // Other calls' ids are people's.
    ...[name === 'listSheets' ? id : undefined, masterId, cloneId, access?.cloneId].flatMap(
      (named) => named ?? [],
    ),
    ...(ONLY_STORE.includes(name) ? [] : filesIn(settings)),
  ];
}
