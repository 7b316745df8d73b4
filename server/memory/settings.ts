// A user's choices, kept in the open spreadsheet's metadata where any editor can read and change them, and so sealed.
import * as v from 'valibot';
import { failedWith } from '../../shared/failure.ts';
import { LIMITS } from '../../shared/limits.ts';
import { Settings } from '../../shared/settings.ts';
import type { Book } from '../google/book.ts';
import { readRecord, writeRecord } from '../google/properties.ts';
import { addMetadata, deleteMetadata, ON_SPREADSHEET } from '../google/requests.ts';
import { applyBatch, type Request } from '../google/sheets.ts';
import { openForUser, sealForUser, userId } from './user.ts';

type Slot = 'published' | 'draft';

/** Leaves room for a clone's own entries, for when the open spreadsheet is the clone. */
const MOST_CHARACTERS = LIMITS.metadataCharacters - 500;

const keyOf = (slot: Slot) => `columnseal-${slot}-${userId()}`;

const lineageName = (hostId: string) => `lineage:${hostId}`;

/** The id of the user's last reviewed publish from this spreadsheet. */
export const savedLineage = (hostId: string): string => readRecord<string>(lineageName(hostId)) ?? '';

// Binding the lineage keeps an editor from putting back older settings, from before a column was encrypted or a key removed.
const purposeOf = (slot: Slot, hostId: string) =>
  JSON.stringify(['cs1.settings', slot, hostId, savedLineage(hostId)]);

export interface Remembered {
  published?: Settings;
  draft?: Settings;
  rejected: boolean;
}

export function recallSettings(host: Book): Remembered {
  const [published, draft] = (['published', 'draft'] as const).map((slot) => {
    const boxes = host.metadata.filter(({ key }) => key === keyOf(slot));
    const purpose = purposeOf(slot, host.id);
    const settings = boxes
      .map(({ value }) => openForUser(purpose, value))
      .find((data) => v.is(Settings, data));
    return { settings, rejected: boxes.length > 0 && !settings };
  });
  return {
    published: published?.settings,
    draft: draft?.settings,
    rejected: Boolean(published?.rejected || draft?.rejected),
  };
}

/** Sends `changes` with the sealed settings, or without them when they do not fit. Returns whether they were saved. */
function store(hostId: string, slot: Slot, settings: Settings | null, changes: Request[]): boolean {
  const batch = [deleteMetadata(keyOf(slot)), ...changes];
  const box = settings && sealForUser(purposeOf(slot, hostId), settings);
  try {
    if (box && box.length <= MOST_CHARACTERS) {
      applyBatch({ id: hostId }, [...batch, addMetadata(ON_SPREADSHEET, keyOf(slot), box)]);
      return true;
    }
  } catch (error) {
    if (!failedWith(error, 'limit', 'refused')) throw error;
  }
  applyBatch({ id: hostId }, batch);
  return box === null;
}

export const saveDraft = (hostId: string, settings: Settings | null): boolean =>
  store(hostId, 'draft', settings, []);

/** The settings saved before stop working first, whether or not these can be saved. */
export function savePublished(hostId: string, settings: Settings, lineage: string): boolean {
  writeRecord(lineageName(hostId), lineage);
  try {
    return store(hostId, 'published', settings, [deleteMetadata(keyOf('draft'))]);
  } catch (error) {
    if (failedWith(error, 'read-only', 'no-access', 'not-found')) return false;
    throw error;
  }
}
