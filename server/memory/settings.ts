// A user's choices are kept in the open spreadsheet's metadata. Any editor can read and change that, so they are
// encrypted and authenticated under the user secret.
import * as v from 'valibot';
import { keysDigest } from '../../shared/access/based-on.ts';
import { without } from '../../shared/access/withdrawals.ts';
import { failedWith } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { LIMITS } from '../../shared/limits.ts';
import { Settings } from '../../shared/settings.ts';
import type { Book } from '../google/book.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';
import { addMetadata, deleteMetadata, ON_SPREADSHEET } from '../google/requests.ts';
import { applyBatch, type Request } from '../google/sheets.ts';
import { scopeOf, type Setup } from './setups.ts';
import { openForUser, sealForUser, userId } from './user.ts';
import { withdrawnFrom } from './withdrawn.ts';

type Slot = 'published' | 'draft';

/** Leaves room for a clone's own entries, for when the open spreadsheet is the clone. */
const MOST_CHARACTERS = LIMITS.metadataCharacters - 500;

const keyOf = (slot: Slot, { id }: Setup) => `columnseal-${slot}-${userId()}${id && `-${id}`}`;

const lineageName = (setup: Setup) => `lineage:${scopeOf(setup)}`;

/** The id of the user's last reviewed publish with this setup. */
export const savedLineage = (setup: Setup): string => readRecord<string>(lineageName(setup)) ?? '';

// Settings open only under the lineage that they were saved with. Otherwise an editor could put back older ones, from
// before a column was encrypted or a key removed.
const purposeOf = (slot: Slot, setup: Setup) =>
  JSON.stringify(['cs1.settings', slot, scopeOf(setup), savedLineage(setup)]);

// All drafts between two publishes have the same lineage, so that cannot expose an old one. The user's store therefore
// lists the latest draft's id. During a save it lists the old and the new, in case the save fails.
const draftsName = (setup: Setup) => `drafts:${scopeOf(setup)}`;
const latestDrafts = (setup: Setup) => readRecord<string[]>(draftsName(setup));
const draftIdOf = (box: string) => digestOf(box, 12);

export interface Remembered {
  published?: Settings;
  draft?: Settings;
  rejected: boolean;
}

function withoutWithdrawn(settings: Settings): Settings {
  const withdrawals = withdrawnFrom(settings.clone.id);
  return withdrawals.length > 0 ? without(settings, withdrawals) : settings;
}

export function recallSettings(host: Book, setup: Setup): Remembered {
  const [published, draft] = (['published', 'draft'] as const).map((slot) => {
    const boxes = host.metadata.filter(({ key }) => key === keyOf(slot, setup)).map(({ value }) => value);
    // The first release kept no such list.
    const latest = slot === 'draft' && boxes.length > 0 ? latestDrafts(setup) : undefined;
    const purpose = purposeOf(slot, setup);
    const settings = boxes
      .filter((box) => latest?.includes(draftIdOf(box)) ?? true)
      .map((box) => openForUser(purpose, box))
      .find((data) => v.is(Settings, data));
    return { settings, rejected: boxes.length > 0 && !settings };
  });
  // Settings that the first release saved have no `basedOn`. Published settings and drafts open only under the last
  // publish's lineage, so they must be based on that publish.
  const base = published?.settings && keysDigest(published.settings);
  const based = (settings?: Settings) => settings && { ...settings, basedOn: settings.basedOn ?? base ?? '' };
  return {
    published: based(published?.settings && withoutWithdrawn(published.settings)),
    draft: based(draft?.settings),
    rejected: Boolean(published?.rejected || draft?.rejected),
  };
}

/** Sends `changes` with the sealed settings, or without them when they do not fit. Returns whether they were saved. */
function store(setup: Setup, slot: Slot, box: string | null, changes: Request[]): boolean {
  const batch = [deleteMetadata(keyOf(slot, setup)), ...changes];
  try {
    if (box && box.length <= MOST_CHARACTERS) {
      applyBatch({ id: setup.hostId }, [...batch, addMetadata(ON_SPREADSHEET, keyOf(slot, setup), box)]);
      return true;
    }
  } catch (error) {
    if (!failedWith(error, 'limit', 'refused')) throw error;
  }
  applyBatch({ id: setup.hostId }, batch);
  return box === null;
}

export function saveDraft(setup: Setup, settings: Settings | null): boolean {
  const box = settings && sealForUser(purposeOf('draft', setup), settings);
  const ids = box === null ? [] : [draftIdOf(box)];
  const before = latestDrafts(setup);
  if (before) writeRecord(draftsName(setup), [...before.slice(-3), ...ids]);
  const saved = store(setup, 'draft', box, []);
  writeRecord(draftsName(setup), ids);
  return saved;
}

export const removeSealed = (setup: Setup): Request[] => [
  deleteMetadata(keyOf('published', setup)),
  deleteMetadata(keyOf('draft', setup)),
];

export function forgetSettings(setup: Setup): void {
  applyBatch({ id: setup.hostId }, removeSealed(setup));
  // The first setup is emptied rather than deleted, so it keeps an empty list of drafts. With no list at all, it would
  // accept an old draft that an editor put back.
  if (setup.id === '') writeRecord(draftsName(setup), []);
  else deleteRecord(draftsName(setup));
  deleteRecord(lineageName(setup));
}

/**
 * Saves the settings of a reviewed publish, and returns whether it could. The lineage is written first, so the earlier
 * settings stop opening even if these cannot be saved, and no refresh can use them.
 */
export function savePublished(setup: Setup, settings: Settings, lineage: string): boolean {
  writeRecord(lineageName(setup), lineage);
  try {
    return store(setup, 'published', sealForUser(purposeOf('published', setup), settings), [
      deleteMetadata(keyOf('draft', setup)),
    ]);
  } catch (error) {
    if (failedWith(error, 'read-only', 'no-access', 'not-found')) return false;
    throw error;
  }
}
