// Who can read what, as small facts that do not depend on the order of the rows. A person who moves changes four of
// them, however many managers are above. A topic has readers, and each of those has items with a value:
//
//   rules         a rule        "columns" → the columns that it opens, as JSON
//   rows RULE     a reader      a row's name → how many rows have it
//   below RULE    a manager     someone directly below them → 1
//   readers SET   a reader      "key" → what tells their key from others, and "name" → their name
import type { ReviewedRule } from '../contract/people.ts';

type Value = string | number;

/** In a list of earlier values, `null` is a fact that was not there. */
export type StoredFacts = [topic: string, [reader: string, [item: string, Value | null][]][]][];

/** Named keys and public columns count as rules that cover every row. */
export type RuleName = [
  sheet: string,
  kind: ReviewedRule['kind'] | 'key' | 'public',
  label: string,
  set: string,
];

/** The sets of readers beside people and groups. No owner's name for a set starts like this. */
export const NAMED_KEYS = '\nkeys';
export const PUBLIC = '\npublic';

/** Stands for the reader of the rows that are for every reader, and for the one reader in `PUBLIC`. */
export const ANY_READER = '';

/** The one item of a reader who reads every row. */
export const EVERY_ROW = '';

/** A row that names several readers has a digest of them on a second line, so that it counts once for a manager of both. */
export const nameOfRow = (item: string): string => item.split('\n')[0] ?? '';

const inner = <T>(map: Map<string, Map<string, T>>, key: string): Map<string, T> =>
  map.get(key) ?? (map.set(key, new Map()).get(key) as Map<string, T>);

export class Facts<V extends Value | null = Value> {
  private readonly topics = new Map<string, Map<string, Map<string, V>>>();

  readers(topic: string): ReadonlyMap<string, ReadonlyMap<string, V>> {
    return this.topics.get(topic) ?? new Map();
  }

  get(topic: string, reader: string, item: string): V | undefined {
    return this.topics.get(topic)?.get(reader)?.get(item);
  }

  set(topic: string, reader: string, item: string, value: V): void {
    inner(inner(this.topics, topic), reader).set(item, value);
  }

  /** Puts stored facts in. With an entry's `was`, that undoes the entry. */
  apply(this: Facts, stored: StoredFacts): Facts {
    for (const [topic, readers] of stored) {
      const known = inner(this.topics, topic);
      for (const [reader, items] of readers) {
        const own = inner(known, reader);
        for (const [item, value] of items)
          if (value === null) own.delete(item);
          else own.set(item, value);
        if (own.size === 0) known.delete(reader);
      }
    }
    return this;
  }

  stored(): StoredFacts {
    return [...this.topics].map(([topic, readers]) => [
      topic,
      [...readers].map(([reader, items]) => [reader, [...items]]),
    ]);
  }

  /** What turns these facts back into `before`. */
  since(this: Facts, before: Facts): StoredFacts {
    const was = new Facts<Value | null>();
    for (const facts of [before, this])
      for (const [topic, readers] of facts.topics)
        for (const [reader, items] of readers)
          for (const item of items.keys()) {
            const earlier = before.get(topic, reader, item);
            if (earlier !== this.get(topic, reader, item)) was.set(topic, reader, item, earlier ?? null);
          }
    return was.stored();
  }
}
