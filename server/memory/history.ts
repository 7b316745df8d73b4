// A clone's history of access. A revision says how things stand, and lists the parts of the record that hold the
// entries which lead back from there. So a run that changes no access reads and writes none of them.
import type { FileRef } from '../../shared/contract.ts';
import { PEOPLE } from '../../shared/contract/people.ts';
import { at, collecting } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import type { HistoryEntry, History, Publish, SheetAccess } from '../../shared/history/entries.ts';
import {
  ANY_READER,
  EVERY_ROW,
  Facts,
  NAMED_KEYS,
  PUBLIC,
  type RuleName,
} from '../../shared/history/facts.ts';
import { positionsOf, type Audience } from '../../shared/plan/audience.ts';
import { randomId } from '../google/execution.ts';
import { groupIdOf } from './groups.ts';
import { RecordFile } from './record-file.ts';
import { HISTORY, type WithHistory } from './record.ts';

/** The newest part is written again with each entry, so it is kept to what one call carries with ease. */
const PART_CHARACTERS = 400_000;

function addRule(facts: Facts, name: RuleName, columns: string[]): string {
  const rule = JSON.stringify(name);
  if (facts.readers('rules').has(rule))
    return addRule(facts, [name[0], name[1], `${name[2]} (again)`, name[3]], columns);
  facts.set('rules', rule, 'columns', JSON.stringify(columns));
  return rule;
}

function addAudience(facts: Facts, audience: Audience, names: string[]): void {
  const positions = positionsOf(audience);
  for (const { kind, label, set, columns, readers, below } of audience.rules) {
    if (columns.length === 0) continue;
    const headers = columns.map((column) => at(audience.headers, column));
    const rule = addRule(facts, [audience.sheet, kind, label, set], headers);
    const rows = `rows ${rule}`;
    const sharers: string[][] = [];
    for (const [reader, bundles] of readers)
      for (const bundle of bundles) (sharers[bundle] ??= []).push(reader);
    const addRows = (reader: string, bundle: number) => {
      const all = sharers[bundle] ?? [];
      const shared = all.length > 1 ? `\n${digestOf(all.sort().join(), 6)}` : '';
      for (const position of at(positions, bundle)) {
        const item = (names[position] || 'A row with no name') + shared;
        facts.set(rows, reader, item, Number(facts.get(rows, reader, item) ?? 0) + 1);
      }
    };
    for (const [reader, bundles] of readers) {
      if (kind === 'listed') facts.set(rows, reader, EVERY_ROW, 1);
      for (const bundle of bundles) addRows(reader, bundle);
    }
    if (kind !== 'listed' && audience.common !== undefined) addRows(ANY_READER, audience.common);
    for (const [manager, team] of below) for (const one of team) facts.set(`below ${rule}`, manager, one, 1);
  }
}

function addWholeColumns(facts: Facts, { name: sheet, plain, keys }: SheetAccess): void {
  const add = (name: RuleName, reader: string, key: string, columns: string[]) => {
    facts.set(`rows ${addRule(facts, name, columns)}`, reader, EVERY_ROW, 1);
    facts.set(`readers ${name[3]}`, reader, 'key', key);
  };
  if (plain.length > 0) add([sheet, 'public', '', PUBLIC], ANY_READER, '', plain);
  for (const { name, id, columns } of keys) add([sheet, 'key', name, NAMED_KEYS], name, id, columns);
}

export function factsOf({ ledger, audiences = {}, history }: WithHistory): Facts {
  const facts = new Facts();
  for (const [sheet, access] of Object.entries(history?.sheets ?? {})) {
    addWholeColumns(facts, access);
    const audience = audiences[sheet];
    if (audience) addAudience(facts, audience, access.rowNames ?? []);
    for (const { set, readers } of audience?.rules ?? [])
      for (const [value] of set === PEOPLE ? [] : readers) {
        const key = ledger.groups[set]?.[groupIdOf(value)];
        if (key?.sheets.length) facts.set(`readers ${set}`, value, 'key', key.counter);
      }
  }
  for (const { person, sheets, counter } of Object.values(ledger.groups[PEOPLE] ?? {})) {
    if (!person || sheets.length === 0) continue;
    facts.set(`readers ${PEOPLE}`, person.address, 'key', counter);
    if (person.name) facts.set(`readers ${PEOPLE}`, person.address, 'name', person.name);
  }
  return facts;
}

/** Newest first. Nothing, if the part can no longer be read. */
export function readEntries(cloneId: string, part: string): HistoryEntry[] | undefined {
  const file = new RecordFile(cloneId);
  const entries = part.startsWith(HISTORY)
    ? collecting([], () => file.readJson<HistoryEntry[]>(part))
    : undefined;
  // The newest was written before it took effect.
  if (entries?.[0]) entries[0].at = file.index.parts[part]?.at ?? entries[0].at;
  return entries;
}

/**
 * The history of `next`, with an entry if it changes any access. That goes into a new part, so it counts only once the
 * revision has settled.
 */
export function extendHistory(
  clone: FileRef,
  [last, next]: [WithHistory, WithHistory],
  sheets: History['sheets'],
  publish: Publish,
): History {
  const afresh = { first: publish, isNew: true, parts: [], sheets };
  if (!last.history) return afresh;
  const { first, parts } = last.history;
  const was = factsOf({ ...next, history: afresh }).since(factsOf(last));
  if (was.length === 0) return { first, parts, sheets };
  const [newest] = parts;
  const open = newest && newest.characters < PART_CHARACTERS ? newest : undefined;
  const earlier = open ? readEntries(clone.id, open.name) : [];
  if (!earlier) return afresh;
  const entries = [{ ...publish, was }, ...earlier];
  const part = {
    name: HISTORY + randomId(),
    from: open?.from ?? publish.at,
    characters: JSON.stringify(entries).length,
  };
  const file = new RecordFile(clone.id);
  const isSpent = ([name]: [string, unknown]) =>
    name.startsWith(HISTORY) && !parts.some((one) => one.name === name);
  file.update(
    (index) => (index.parts = Object.fromEntries(Object.entries(index.parts).filter((one) => !isSpent(one)))),
  );
  file.writeJson(part.name, entries, clone.title);
  return { first, parts: [part, ...parts.slice(open ? 1 : 0)], sheets };
}
