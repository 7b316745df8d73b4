// A user's choices are kept in the open spreadsheet's metadata. Any editor can read and change that, so they are
// encrypted and authenticated under the user secret.
import * as v from 'valibot';
import { keysDigest } from '../../shared/check/based-on.ts';
import { without } from '../../shared/check/withdrawals.ts';
import { failedWith } from '../../shared/failure.ts';
import { bytesToText, digestOf, parseJson, textToBytes } from '../../shared/format/bytes.ts';
import { LIMITS } from '../../shared/limits.ts';
import { DEFAULT_TITLE, Settings } from '../../shared/settings.ts';
import type { Book } from '../google/book.ts';
import { randomId } from '../google/execution.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';
import { addMetadata, deleteMetadata, ON_SPREADSHEET } from '../google/requests.ts';
import { applyBatch, type Request } from '../google/sheets.ts';
import { RecordFile } from './record-file.ts';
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
    const latest = slot === 'draft' && boxes.length > 0 ? latestDrafts(setup) : undefined;
    const purpose = purposeOf(slot, setup);
    const settings = boxes
      .filter((box) => latest?.includes(draftIdOf(box)) ?? true)
      .map((box) => openSettings(purpose, box))
      .find((data) => v.is(Settings, data));
    return { settings, rejected: boxes.length > 0 && !settings };
  });
  // Published settings and drafts open only under the last publish's lineage, so unless they say, they are based on it.
  const base = published?.settings && keysDigest(published.settings);
  const based = (settings?: Settings) => settings && { ...settings, basedOn: settings.basedOn ?? base ?? '' };
  return {
    published: based(published?.settings && withoutWithdrawn(published.settings)),
    draft: based(draft?.settings),
    rejected: Boolean(published?.rejected || draft?.rejected),
  };
}

/** Settings that do not fit in the metadata are kept in their clone's record, and the metadata points to them. */
const Pointer = v.object({ cloneId: v.string(), part: v.string() });

function openSettings(purpose: string, box: string): unknown {
  const data = openForUser(purpose, box);
  if (!v.is(Pointer, data)) return data;
  const bytes = new RecordFile(data.cloneId).read(data.part);
  return bytes && parseJson(bytesToText(bytes));
}

/** Seals and sends settings with `changes`, and gives the box that it stored, if any. `sending` is told of it first. */
function store(
  setup: Setup,
  slot: Slot,
  settings: Settings | null,
  changes: Request[],
  sending?: (box: string) => void,
): string | undefined {
  const batch = [deleteMetadata(keyOf(slot, setup)), ...changes];
  const send = (data: unknown) => {
    const box = sealForUser(purposeOf(slot, setup), data);
    if (box.length > MOST_CHARACTERS) return undefined;
    sending?.(box);
    try {
      applyBatch({ id: setup.hostId }, [...batch, addMetadata(ON_SPREADSHEET, keyOf(slot, setup), box)]);
      return box;
    } catch (error) {
      if (!failedWith(error, 'limit', 'refused')) throw error;
      return undefined;
    }
  };
  const sendToRecord = ({ id: cloneId, title = DEFAULT_TITLE }: Settings['clone']) => {
    if (cloneId === undefined) return undefined;
    const part = `${slot} ${scopeOf(setup)}`;
    new RecordFile(cloneId).write(part, randomId(), textToBytes(JSON.stringify(settings)), title);
    return send({ cloneId, part });
  };
  const box = settings && (send(settings) ?? sendToRecord(settings.clone));
  if (!box) applyBatch({ id: setup.hostId }, batch);
  return box ?? undefined;
}

/** Returns whether it could. */
export function saveDraft(setup: Setup, settings: Settings | null): boolean {
  const before = latestDrafts(setup);
  const box = store(
    setup,
    'draft',
    settings,
    [],
    (next) => before && writeRecord(draftsName(setup), [...before.slice(-3), draftIdOf(next)]),
  );
  writeRecord(draftsName(setup), box ? [draftIdOf(box)] : []);
  return box !== undefined || settings === null;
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
    return store(setup, 'published', settings, [deleteMetadata(keyOf('draft', setup))]) !== undefined;
  } catch (error) {
    if (failedWith(error, 'read-only', 'no-access', 'not-found')) return false;
    throw error;
  }
}
