// Walks back through the history from the present, to say what changed, and how things stood at a time.
import { PEOPLE } from '../contract/people.ts';
import { at } from '../failure.ts';
import { groupBy } from '../plan/names.ts';
import { counted, listed, listedNames, quoted } from '../wording.ts';
import { inOrder, labelOf, readingsIn, type Reader, type CouldRead } from './answers.ts';
import type { AccessEvent, HistoryEntry, Made, Publish } from './entries.ts';
import { EVERY_ROW, Facts, nameOfRow, PUBLIC, type RuleName, type StoredFacts } from './facts.ts';

export interface Past {
  now: StoredFacts;
  /** The publish with which the history begins. */
  first: Publish;
  /** Newest first, as far back as they have been fetched. */
  entries: HistoryEntry[];
  events: AccessEvent[];
}

/** Nothing, for a time before the history begins. */
export function factsAt({ now, first, entries }: Past, time: number): Facts | undefined {
  if (time < first.at) return undefined;
  return entries
    .filter(({ at }) => at > time)
    .reduce((facts, { was }) => facts.apply(was), new Facts().apply(now));
}

export const deputiesAt = ({ events }: Past, time: number): string[] => [
  ...events.reduce((deputies, { at, kind, address = '' }) => {
    if (at <= time && kind === 'joined') deputies.add(address);
    // One who has left keeps the secret until they are removed.
    if (at <= time && kind === 'removed') deputies.delete(address);
    return deputies;
  }, new Set<string>()),
];

export const isLinkOnAt = ({ events }: Past, time: number): boolean =>
  events.filter(({ at, kind }) => at <= time && kind.startsWith('link')).pop()?.kind === 'link-on';

/** The readers in some facts, each with the name that those facts give. */
const readersOf = (stored: StoredFacts) =>
  stored.flatMap(([topic, readers]) =>
    (topic.startsWith('readers ') ? readers : []).map(([id, items]) => ({
      set: topic.slice('readers '.length),
      id,
      was: new Map(items),
    })),
  );

/** Everyone who has a key, or ever had one. */
export function everyReader({ now, entries }: Past): Reader[] {
  const found = new Map<string, Reader>();
  for (const { set, id, was } of [now, ...entries.map((entry) => entry.was)].flatMap(readersOf))
    if (!found.has(`${set} ${id}`))
      found.set(`${set} ${id}`, { set, id, label: labelOf(set, id, was.get('name')) });
  return inOrder([...found.values()]);
}

const MOST_NAMED = 3;

function ruleChange(rule: string, before: string[], after: string[]): string[] {
  const [sheet, kind, label] = JSON.parse(rule) as RuleName;
  const [gained, lost] = [
    after.filter((one) => !before.includes(one)),
    before.filter((one) => !after.includes(one)),
  ];
  const who = kind === 'key' ? `The key ${quoted(label)}` : `The rule ${quoted(label)}`;
  const columns = (names: string[]) => `${listedNames(names)} in ${quoted(sheet)}`;
  return [
    gained.length > 0 &&
      (kind === 'public' ? `Made public: ${columns(gained)}` : `${who} now opens ${columns(gained)}`),
    lost.length > 0 &&
      (kind === 'public' ? `No longer public: ${columns(lost)}` : `${who} no longer opens ${columns(lost)}`),
  ].flatMap((line) => line || []);
}

/** `facts` are those just after the entry that changed `was`. */
function linesOf(facts: Facts, was: StoredFacts): string[] {
  const under = (start: string) =>
    was.flatMap(([topic, readers]) => (topic.startsWith(start) ? readers : []));
  const columnsIn = (value: unknown) => JSON.parse(String(value ?? '[]')) as string[];
  const readers = readersOf(was).flatMap(({ set, id, was: items }) => {
    if (set === PUBLIC || !items.has('key')) return [];
    const [key, name] = ['key', 'name'].map((item) => facts.get(`readers ${set}`, id, item));
    const what =
      items.get('key') === null ? 'Got access' : key === undefined ? 'Lost access' : 'Got a new key';
    return { what, label: labelOf(set, id, name ?? items.get('name')) };
  });
  // The row of someone who came or went needs no line of its own.
  const told = new Set([
    EVERY_ROW,
    ...readers.flatMap(({ what, label }) => (what.endsWith('access') ? label : [])),
  ]);
  const rows = [
    ...new Set(under('rows ').flatMap(([, items]) => items.map(([row]) => nameOfRow(row)))),
  ].filter((row) => !told.has(row));
  const lines = [
    ...under('rules').flatMap(([rule, items]) =>
      ruleChange(rule, columnsIn(items[0]?.[1]), columnsIn(facts.get('rules', rule, 'columns'))),
    ),
    ...[...groupBy(readers, ({ what }) => [what])].map(
      ([what, who]) =>
        `${what}: ${listed(
          who.map(({ label }) => label),
          MOST_NAMED,
        )}`,
    ),
    ...(rows.length > 0
      ? [`Readers changed for ${counted(rows.length, 'row')}: ${listed(rows, MOST_NAMED)}`]
      : []),
  ];
  return lines.length > 0 ? lines : ['A reader’s name, list or manager changed'];
}

const EVENTS: Record<AccessEvent['kind'], (address: string) => string> = {
  invited: (address) => `${address} was invited as a deputy`,
  joined: (address) => `${address} became a deputy`,
  left: (address) => `${address} stopped running this setup`,
  removed: (address) => `${address} was removed from this setup`,
  asked: (address) => `The removal of ${address} was asked for`,
  'link-on': () => 'The clone was opened to anyone with the link',
  'link-off': () => 'The clone was closed to those who only have the link',
};

export interface Told extends Made {
  how?: Publish['how'];
  lines: string[];
}

/** Newest first. With `isWhole`, all entries have been fetched, and the list ends with the first publish. */
export function changesIn({ now, first, entries, events }: Past, isWhole: boolean): Told[] {
  const facts = new Facts().apply(now);
  const told: Told[] = entries.map(({ was, ...made }) => {
    const lines = linesOf(facts, was);
    facts.apply(was);
    return { ...made, lines };
  });
  const from = isWhole ? 0 : (told[told.length - 1]?.at ?? Infinity);
  return [
    ...events.map(({ at, by, kind, address = '' }) => ({ at, by, lines: [EVENTS[kind](address)] })).reverse(),
    ...told,
    ...(isWhole ? [{ ...first, lines: ['The history begins with this publish'] }] : []),
  ]
    .filter(({ at }) => at >= from)
    .sort((a, b) => b.at - a.at);
}

export interface ReaderChange extends Publish {
  gained: CouldRead[];
  lost: CouldRead[];
  hasNewKey: boolean;
}

/** What `these` give beyond `those`. */
const beyond = (these: CouldRead[], those: CouldRead[]): CouldRead[] =>
  these.flatMap((reading) => {
    const others = those.filter(({ sheet }) => sheet === reading.sheet);
    // Columns that are gained in the same rows are told together.
    const parts = new Map<string, CouldRead>();
    for (const column of reading.columns) {
      const opening = others.filter(({ columns }) => columns.includes(column));
      if (opening.some(({ rows }) => !rows)) continue;
      const name = opening.map((one) => others.indexOf(one)).join();
      const more = (row: string, count: number) =>
        count - Math.max(0, ...opening.map(({ rows }) => rows?.get(row) ?? 0));
      const part = parts.get(name) ?? {
        ...reading,
        columns: [],
        rows:
          reading.rows &&
          new Map(
            [...reading.rows].flatMap(([row, count]) =>
              more(row, count) > 0 ? [[row, more(row, count)]] : [],
            ),
          ),
      };
      parts.set(name, { ...part, columns: [...part.columns, column] });
    }
    const found = [...parts.values()].filter(({ rows }) => rows?.size !== 0);
    return [...groupBy(found, ({ rows }) => [JSON.stringify(rows ? [...rows] : null)]).values()].map(
      (same) => ({
        ...at(same, 0),
        columns: same.flatMap(({ columns }) => columns),
      }),
    );
  });

/** Each change to what one reader could read, newest first. It needs all the entries. */
export function changesFor({ now, first, entries }: Past, reader: Reader): ReaderChange[] {
  const facts = new Facts().apply(now);
  const state = () => ({
    readings: readingsIn(facts)(reader),
    key: facts.get(`readers ${reader.set}`, reader.id, 'key'),
  });
  let after = state();
  const changes = entries.map(({ was, ...made }) => {
    facts.apply(was);
    const [before, { readings, key }] = [state(), after];
    after = before;
    const hasNewKey = key !== undefined && before.key !== undefined && key !== before.key;
    return {
      ...made,
      gained: beyond(readings, before.readings),
      lost: beyond(before.readings, readings),
      hasNewKey,
    };
  });
  return [...changes, { ...first, gained: after.readings, lost: [], hasNewKey: false }].filter(
    ({ gained, lost, hasNewKey }) => gained.length + lost.length > 0 || hasNewKey,
  );
}

export const addressOfReader = ({ set, id }: Reader): string => (set === PEOPLE ? id : '');
