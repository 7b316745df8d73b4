// The sketches of each clone's masters. Values can be guessed from them, so they stay in the owner's own store.
import { DIGEST_CHARACTERS, type Digest, type Sketch } from '../../shared/access/sketch.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { hashOf } from '../../shared/access/survey.ts';
import { userSecret } from '../google/execution.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';

/** By master sheet and the clone's sheet that it goes into. */
export type Sketches = Record<string, Sketch>;

const INDEX = 'sketches';
/**
 * The sketches' share of the 500 KB that Google gives a user. Those saved longest ago are deleted to stay within it.
 */
const MOST_CHARACTERS = 120_000;

const nameOf = (cloneId: string) => `sketch:${cloneId}`;

export const sketchDigest: Digest = (value) =>
  digestOf(JSON.stringify(['cs1.sketch', userSecret(), value]), DIGEST_CHARACTERS);

export const sketchSeed = (): number => hashOf(digestOf(`cs1.seed${userSecret()}`), 0);

export const readSketches = (cloneId: string): Sketches => readRecord<Sketches>(nameOf(cloneId)) ?? {};

/** The leading items that fit in `room` characters. */
export function fitting<T>(items: T[], sizeOf: (item: T) => number, room: number): T[] {
  let left = room;
  return items.filter((item) => (left -= sizeOf(item)) >= 0);
}

export function saveSketches(cloneId: string, sketches: Sketches): void {
  if (Object.keys(sketches).length === 0) return;
  const others = Object.entries(readSketches(cloneId)).filter(([name]) => !(name in sketches));
  const kept = Object.fromEntries(
    fitting(
      [...Object.entries(sketches), ...others],
      (entry) => JSON.stringify(entry).length,
      MOST_CHARACTERS / 2,
    ),
  );
  const before = readRecord<[cloneId: string, size: number][]>(INDEX) ?? [];
  const all = [[cloneId, JSON.stringify(kept).length] as const, ...before.filter(([id]) => id !== cloneId)];
  const index = fitting(all, ([, size]) => size, MOST_CHARACTERS);
  for (const [id] of all.slice(index.length)) deleteRecord(nameOf(id));
  writeRecord(INDEX, index);
  writeRecord(nameOf(cloneId), kept);
}
