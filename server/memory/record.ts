// Reads and writes the revisions of a clone's record. A publish saves the next revision as pending, commits the clone,
// and then settles. If it dies in between, the clone shows that it committed, and the next run settles for it.
import { concatBytes } from '@noble/hashes/utils.js';
import { bytesToText, textToBytes } from '../../shared/format/bytes.ts';
import type { History } from '../../shared/history/entries.ts';
import type { File } from '../google/sheets.ts';
import { emptyRevision, type Revision } from './ledger.ts';
import { RecordFile, type RecordIndex } from './record-file.ts';

const VERSION = 1;
const SETTLED = 'settled';
/** Begins the name of each part that holds entries of the history. */
export const HISTORY = 'history ';
const pendingOf = (author: string) => `pending ${author}`;

/** JSON, a line break, and then the bytes of its lists of digests, which the JSON gives by their offsets and lengths. */
function pack(revision: Revision): Uint8Array {
  const offsets = new Map<Uint32Array, number>();
  let end = 0;
  const json = JSON.stringify({ version: VERSION, ...revision }, (_, value: unknown) => {
    if (!(value instanceof Uint32Array)) return value;
    if (!offsets.has(value)) offsets.set(value, (end += value.byteLength) - value.byteLength);
    return { digests: value.length, offset: offsets.get(value) };
  });
  const lists = [...offsets.keys()].map(
    (list) => new Uint8Array(list.buffer, list.byteOffset, list.byteLength),
  );
  return concatBytes(textToBytes(`${json}\n`), ...lists);
}

function unpack(bytes: Uint8Array): Revision {
  const first = bytes.indexOf(10) + 1;
  const lists = new Map<string, Uint32Array>();
  const revive = (_: string, value: { digests?: unknown; offset: number } | null) => {
    if (typeof value?.digests !== 'number') return value;
    const [start, key] = [first + value.offset, JSON.stringify(value)];
    if (!lists.has(key))
      lists.set(key, new Uint32Array(bytes.slice(start, start + 4 * value.digests).buffer));
    return lists.get(key);
  };
  return JSON.parse(bytesToText(bytes.subarray(0, first)), revive) as Revision;
}

export interface WithHistory extends Revision {
  history?: History;
}

export interface Recorded extends WithHistory {
  /** There was a record, and it can no longer be read. */
  isLost: boolean;
  /** A number that no earlier revision has had. */
  serial: number;
}

export function settle(cloneId: string, isCommitted: (revision: string) => boolean): void {
  const file = new RecordFile(cloneId);
  const committedIn = ({ parts }: RecordIndex) =>
    Object.entries(parts).find(([name, { id }]) => name.startsWith(pendingOf('')) && isCommitted(id));
  if (!committedIn(file.index)) return;
  file.update((index) => {
    // A colleague may have settled it, and later ones, while this waited for its turn.
    const [name, part] = committedIn(index) ?? [];
    if (!name || !part) return;
    for (const [other, entries] of Object.entries(index.parts))
      if (other.startsWith(HISTORY)) entries.at ??= part.at;
    index.parts = { ...without(index.parts, name), [SETTLED]: part };
  });
}

/** Call it just before the commit. A long publish takes effect hours after its entry in the history was written. */
export function datePending(cloneId: string, author: string): void {
  new RecordFile(cloneId).update(({ parts }) => {
    const part = parts[pendingOf(author)];
    if (part) part.at = Date.now();
  });
}

const without = <T>(parts: Record<string, T>, name: string) =>
  Object.fromEntries(Object.entries(parts).filter(([other]) => other !== name));

export function readRevision(cloneId: string): Recorded {
  const file = new RecordFile(cloneId);
  const { parts, serial } = file.index;
  const bytes = file.read(SETTLED);
  const revision: WithHistory = bytes ? unpack(bytes) : emptyRevision();
  const { history } = revision;
  if (history?.isNew) history.first.at = parts[SETTLED]?.at ?? history.first.at;
  return { ...revision, isLost: !bytes && SETTLED in parts, serial };
}

/** The index of a record that has been given up. No key that it knew is issued again. */
export const lostIndex = ({ serial }: RecordIndex): RecordIndex => ({
  parts: { [SETTLED]: { column: 0, cells: 0, id: '' } },
  serial,
});

export function savePending(
  clone: File & { title: string },
  author: string,
  id: string,
  revision: Revision,
): void {
  const file = new RecordFile(clone.id);
  file.update((index) => (index.serial += 1));
  file.write(pendingOf(author), id, pack(revision), clone.title);
}

export function readPending(cloneId: string, author: string): Revision | undefined {
  const bytes = new RecordFile(cloneId).read(pendingOf(author));
  return bytes && unpack(bytes);
}

/** For a publish that will not commit. A record that has nothing else goes to the trash. */
export function dropPending(cloneId: string, author: string): void {
  const file = new RecordFile(cloneId);
  const others = without(file.index.parts, pendingOf(author));
  if (Object.keys(others).length === 0) file.erase();
  else file.update((index) => (index.parts = others));
}
