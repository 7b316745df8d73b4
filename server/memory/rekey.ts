// Moves a setup to a new secret: its state, its saved settings and its records. All of it is written beside the old, and
// takes effect with the one write of the roster, so a run that dies on the way changes nothing.
import { collecting, Failure } from '../../shared/failure.ts';
import { toBase64 } from '../../shared/format/bytes.ts';
import { readBook } from '../google/book.ts';
import { randomId } from '../google/execution.ts';
import { applyBatch } from '../google/sheets.ts';
import { CARRIED, carried, carriedName, type CarriedKeys } from './carried.ts';
import { GroupSet, keepAliases } from './groups.ts';
import { RecordFile } from './record-file.ts';
import { lostIndex, readRevision } from './record.ts';
import { recallSettings, removeSealed, saveDraft, savedLineage, savePublished } from './settings.ts';
import { scopeOf, type Setup } from './setups.ts';
import { deleteState, dropState, readState, stateNames, writeState, type StateName } from './state.ts';
import { actingFor, currentTeam, type Team } from './team.ts';

export interface Move {
  next: Team;
  clone: { id: string; title: string };
  /** Writes what else is to take effect with the new secret. */
  beside?(): void;
  /** Writes the roster. */
  commit(): void;
  /** For the first deputy: the ids that the groups have now, and the only sets whose keys go along. */
  handOver?: { ids: CarriedKeys['ids']; sets: string[] };
  replaceKeys?: boolean;
}

export const recordsIn = (names: StateName[]): string[] =>
  names.flatMap((name) => /^record:(.*)/.exec(name)?.[1] ?? []);

/** The other parts belong to a job or to saved settings, or are written afresh. */
const isLasting = (part: string) => !/^(pending|published|draft) /.test(part) && part !== CARRIED;

/** Adds the record's keys to `into`, and gives its parts. It throws if the revision cannot be read. */
function readOut(cloneId: string, into: CarriedKeys, { handOver, replaceKeys }: Move) {
  for (const [set, keys] of Object.entries(readRevision(cloneId).ledger.groups)) {
    if (handOver && !handOver.sets.includes(set)) continue;
    const groups = new GroupSet(cloneId, set);
    const counts = (into.replaced[carriedName(cloneId, set)] ??= {});
    for (const [id, { counter }] of Object.entries(keys)) {
      into.keys[carriedName(cloneId, set, id, counter)] = toBase64(groups.secretOf(id, counter));
      if (replaceKeys) counts[id] = (counts[id] ?? 0) + 1;
    }
  }
  const file = new RecordFile(cloneId);
  return Object.entries(file.index.parts)
    .filter(([name]) => isLasting(name))
    .map(([name, part]) => ({ name, part, bytes: collecting([], () => file.read(name)) }));
}

function writeIn(cloneId: string, parts: ReturnType<typeof readOut> | undefined, title: string): void {
  const file = new RecordFile(cloneId);
  const { index } = file;
  if (!parts) return writeState(`record:${cloneId}`, lostIndex(index));
  const reserved = Object.values(index.parts).map(({ column }) => column);
  writeState(`record:${cloneId}`, { ...index, parts: {}, reserved });
  for (const { name, part, bytes } of parts) {
    if (bytes) file.write(name, part.id || randomId(), bytes, title);
    file.update(({ parts }) => (parts[name] = { ...(parts[name] ?? { ...part, cells: 0 }), at: part.at }));
  }
}

export function rekey(setup: Setup, move: Move): void {
  const { next, clone, handOver } = move;
  const [old, scope] = [currentTeam(), scopeOf(setup)];
  const names = stateNames(scope, clone.id);
  const state = names.map((name) => [name, readState(name)] as const);
  const host = readBook({ id: setup.hostId });
  const { published, draft } = recallSettings(host, setup);
  const before = JSON.parse(JSON.stringify(carried())) as CarriedKeys;
  const carry: CarriedKeys = { ids: handOver?.ids ?? before.ids, keys: {}, replaced: before.replaced };
  // The record of a clone that the setup has left behind may well have been deleted since.
  const records = recordsIn(names).map((id) => {
    const read = () => readOut(id, carry, move);
    return [id, id === clone.id ? read() : collecting([], read)] as const;
  });
  const oldSettings = removeSealed(setup);

  actingFor({ team: next }, () => {
    dropState(next);
    for (const [name, value] of state) writeState(name, value);
    const removed = state.flatMap(([name, ids]) => (name.startsWith('removed:') ? (ids as string[]) : []));
    keepAliases(next, carry.ids, removed);
    for (const [id, parts] of records) writeIn(id, parts, clone.title);
    new RecordFile(clone.id).writeJson(CARRIED, carry, clone.title);
    move.beside?.();
    if (
      (published && !savePublished(setup, published, savedLineage(setup))) ||
      !saveDraft(setup, draft ?? null)
    )
      throw new Failure(
        'not-saved',
        'Your choices could not be saved in this spreadsheet, so nothing was changed.',
      );
    for (const [id] of records) new RecordFile(id).update((index) => delete index.reserved);
  });
  move.commit();

  if (old) dropState(old);
  else
    actingFor({}, () => {
      for (const name of names) if (!name.startsWith('record:')) deleteState(name);
      writeState(`drafts:${scope}`, []);
    });
  collecting([], () => applyBatch(host, oldSettings));
}
