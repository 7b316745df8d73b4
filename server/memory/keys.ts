// Keys that a reader asked to have remembered. They are used on the server, and never sent back.
import type { RememberedKey } from '../../shared/contract.ts';
import { checkLimit } from '../../shared/limits.ts';
import { randomId } from '../google/execution.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';

const RECORD = 'keys';
const MOST_KEYS = 200;

interface Entry extends RememberedKey {
  key: string;
}

const entries = () => readRecord<Entry[]>(RECORD) ?? [];

function keep(kept: Entry[]): RememberedKey[] {
  if (kept.length > 0) writeRecord(RECORD, kept);
  else deleteRecord(RECORD);
  return rememberedKeys();
}

export const rememberedKeys = (): RememberedKey[] => entries().map(({ id, label }) => ({ id, label }));

/** The given keys, followed by the remembered ones. */
export const withRemembered = (keys: string[]): string[] => [
  ...keys,
  ...entries()
    .map(({ key }) => key)
    .filter((key) => !keys.includes(key)),
];

export function keepKeys(labelled: { key: string; label: string }[]): RememberedKey[] {
  const added = labelled.map((entry) => ({ id: randomId(), ...entry }));
  const kept = [...entries().filter(({ key }) => !added.some((entry) => entry.key === key)), ...added];
  checkLimit('That would be', kept.length, MOST_KEYS, 'remembered keys', 'Forget some first.');
  return keep(kept);
}

export const forgetKeys = (ids: string[]): RememberedKey[] =>
  keep(entries().filter(({ id }) => !ids.includes(id)));
