// A user's choices, kept in the open spreadsheet's metadata where any editor can read and change them, and so sealed.
import * as v from 'valibot';
import { keysDigest } from '../../shared/access/based-on.ts';
import { failedWith } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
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

// Drafts share a lineage, so the user's store also says which are the latest. Both are listed while one replaces the other.
const draftsName = (hostId: string) => `drafts:${hostId}`;
const latestDrafts = (hostId: string) => readRecord<string[]>(draftsName(hostId));
const draftIdOf = (box: string) => digestOf(box, 12);

export interface Remembered {
  published?: Settings;
  draft?: Settings;
  rejected: boolean;
}

export function recallSettings(host: Book): Remembered {
  const [published, draft] = (['published', 'draft'] as const).map((slot) => {
    const boxes = host.metadata.filter(({ key }) => key === keyOf(slot)).map(({ value }) => value);
    // The first release kept no such list.
    const latest = slot === 'draft' && boxes.length > 0 ? latestDrafts(host.id) : undefined;
    const purpose = purposeOf(slot, host.id);
    const settings = boxes
      .filter((box) => latest?.includes(draftIdOf(box)) ?? true)
      .map((box) => openForUser(purpose, box))
      .find((data) => v.is(Settings, data));
    return { settings, rejected: boxes.length > 0 && !settings };
  });
  // Settings that the first release saved do not say what they are based on, but both kinds are bound to the last publish.
  const base = published?.settings && keysDigest(published.settings);
  const based = (settings?: Settings) => settings && { ...settings, basedOn: settings.basedOn ?? base ?? '' };
  return {
    published: based(published?.settings),
    draft: based(draft?.settings),
    rejected: Boolean(published?.rejected || draft?.rejected),
  };
}

/** Sends `changes` with the sealed settings, or without them when they do not fit. Returns whether they were saved. */
function store(hostId: string, slot: Slot, box: string | null, changes: Request[]): boolean {
  const batch = [deleteMetadata(keyOf(slot)), ...changes];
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

export function saveDraft(hostId: string, settings: Settings | null): boolean {
  const box = settings && sealForUser(purposeOf('draft', hostId), settings);
  const ids = box === null ? [] : [draftIdOf(box)];
  const before = latestDrafts(hostId);
  if (before) writeRecord(draftsName(hostId), [...before.slice(-3), ...ids]);
  const saved = store(hostId, 'draft', box, []);
  writeRecord(draftsName(hostId), ids);
  return saved;
}

/** The settings saved before stop working first, whether or not these can be saved. */
export function savePublished(hostId: string, settings: Settings, lineage: string): boolean {
  writeRecord(lineageName(hostId), lineage);
  try {
    return store(hostId, 'published', sealForUser(purposeOf('published', hostId), settings), [
      deleteMetadata(keyOf('draft')),
    ]);
  } catch (error) {
    if (failedWith(error, 'read-only', 'no-access', 'not-found')) return false;
    throw error;
  }
}
