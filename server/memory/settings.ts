// A user's choices are kept in the open spreadsheet's metadata. Any editor can read and change that, so they are
// encrypted and authenticated under the setup's secret.
import * as v from 'valibot';
import { keysDigest } from '../../shared/check/based-on.ts';
import { without } from '../../shared/check/withdrawals.ts';
import { collecting, failedWith } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { LIMITS } from '../../shared/limits.ts';
import { DEFAULT_TITLE, Settings } from '../../shared/settings.ts';
import type { Book } from '../google/book.ts';
import { addMetadata, deleteMetadata, ON_SPREADSHEET } from '../google/requests.ts';
import { applyBatch, type Request } from '../google/sheets.ts';
import { RecordFile } from './record-file.ts';
import { scopeOf, setupOf, type Setup } from './setups.ts';
import { deleteState, readState, writeState } from './state.ts';
import { inTurn, openUnder, sealUnder } from './team.ts';
import { idOfSecret, setupSecret } from './user.ts';
import { withdrawnFrom } from './withdrawn.ts';

type Slot = 'published' | 'draft';

/** Leaves room for a clone's own entries, for when the open spreadsheet is the clone. */
const MOST_CHARACTERS = LIMITS.metadataCharacters - 500;

function keyOf(slot: Slot, setup: Setup): string {
  const { id } = setupOf(scopeOf(setup));
  return `columnseal-${slot}-${idOfSecret(setupSecret())}${id && `-${id}`}`;
}

const lineageName = (setup: Setup) => `lineage:${scopeOf(setup)}` as const;

/** The id of the user's last reviewed publish with this setup. */
export const savedLineage = (setup: Setup): string => readState<string>(lineageName(setup)) ?? '';

// Settings open only under the lineage that they were saved with. Otherwise an editor could put back older ones, from
// before a column was encrypted or a key removed.
const purposeOf = (slot: Slot, setup: Setup) =>
  JSON.stringify(['cs1.settings', slot, scopeOf(setup), savedLineage(setup)]);

// All drafts between two publishes have the same lineage, so that cannot expose an old one. The setup's state therefore
// lists the latest draft's id. During a save it lists the old and the new, in case the save fails.
const draftsName = (setup: Setup) => `drafts:${scopeOf(setup)}` as const;
const latestDrafts = (setup: Setup) => readState<string[]>(draftsName(setup));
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
  const data = openUnder(setupSecret(), purpose, box);
  return v.is(Pointer, data) ? collecting([], () => new RecordFile(data.cloneId).readJson(data.part)) : data;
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
    const box = sealUnder(setupSecret(), purposeOf(slot, setup), data);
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
    new RecordFile(cloneId).writeJson(part, settings, title);
    return send({ cloneId, part });
  };
  const box = settings && (send(settings) ?? sendToRecord(settings.clone));
  if (!box) applyBatch({ id: setup.hostId }, batch);
  return box ?? undefined;
}

/** Returns whether it could. */
export const saveDraft = (setup: Setup, settings: Settings | null): boolean =>
  inTurn(() => replaceDraft(setup, settings));

function replaceDraft(setup: Setup, settings: Settings | null): boolean {
  const before = latestDrafts(setup);
  const box = store(
    setup,
    'draft',
    settings,
    [],
    (next) => before && writeState(draftsName(setup), [...before.slice(-3), draftIdOf(next)]),
  );
  writeState(draftsName(setup), box ? [draftIdOf(box)] : []);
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
  if (setup.id === '') writeState(draftsName(setup), []);
  else deleteState(draftsName(setup));
  deleteState(lineageName(setup));
}

/**
 * Saves the settings of a reviewed publish, and returns whether it could. The lineage is written first, so the earlier
 * settings stop opening even if these cannot be saved, and no refresh can use them.
 */
export function savePublished(setup: Setup, settings: Settings, lineage: string): boolean {
  writeState(lineageName(setup), lineage);
  try {
    return store(setup, 'published', settings, [deleteMetadata(keyOf('draft', setup))]) !== undefined;
  } catch (error) {
    if (failedWith(error, 'read-only', 'no-access', 'not-found')) return false;
    throw error;
  }
}
