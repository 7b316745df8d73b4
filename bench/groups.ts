// What keys by row cost: the work for one group, and the Sheets calls of a publish beside one with column keys.
import { emptyTally } from '../shared/format/cell.ts';
import { groupCipher, openGroupSlots, sealGroupSlots } from '../shared/format/groups.ts';
import { keyPairOf } from '../shared/format/hpke.ts';
import { randomFrom } from '../shared/format/random.ts';
import { columnIds, parseTag, sealTag } from '../shared/format/tag.ts';
import { at } from '../shared/failure.ts';
import { median, openAddon, timed } from './addon.ts';
import { ENCRYPTED, reviewStaff, runJob, type JobCost } from './jobs.ts';

const GROUPS = 5_000;
/** Slots for an address need X25519, which is slow, so we time only this many. */
const GROUPS_BY_ADDRESS = 20;

/** Milliseconds. */
export type GroupCost = Record<'ciphers' | 'slot' | 'slotByAddress' | 'unlock', number>;

/** This times the source files, not the built script, whose cipher is a little faster when there is no JIT. */
export function measureGroup(): GroupCost {
  const random = randomFrom('benchmark');
  const nextId = columnIds(random);
  const columns = ENCRYPTED.map((header) => {
    const facts = { id: nextId(), header, tally: emptyTally(), formats: [''], anchor: '', keyedBy: '' };
    const dataKey = random(32);
    return { ...facts, dataKey, room: 0, tag: sealTag(facts, dataKey, '', [], random) };
  });
  const groups = Array.from({ length: GROUPS }, (_, index) => ({
    id: String(index + 1).padStart(12, '0'),
    rows: 20,
    secret: random(32),
  }));
  const reader = keyPairOf(at(groups, 0).secret);
  const addressed = groups
    .slice(0, GROUPS_BY_ADDRESS)
    .map(({ id, rows }) => ({ id, rows, address: reader.address }));
  const each = (count: number, action: () => unknown) => (timed(action) * 1000) / count;

  let slots: string[] = [];
  const tag = parseTag(at(columns, 0).tag, '');
  return {
    ciphers: each(GROUPS, () => groups.map(({ id }) => columns.map((column) => groupCipher(column, id)))),
    slot: each(GROUPS, () => (slots = sealGroupSlots(columns, groups, '', random))),
    slotByAddress: each(GROUPS_BY_ADDRESS, () => sealGroupSlots(columns, addressed, '', random)),
    unlock: median(
      Array.from({ length: 5 }, () => each(1, () => at(openGroupSlots(slots, tag, '', reader, ''), 0))),
    ),
  };
}

/** The costs of two publishes: one with column keys alone, and one with keys by row too. */
export type GroupCalls = JobCost[];

export const countGroupCalls = (rows: number, groups: number): GroupCalls =>
  [undefined, groups].map((teams) => {
    const addon = openAddon();
    const { publishing } = reviewStaff(addon, rows, true, teams);
    const { result, cost } = runJob(addon, 'publish', [], () => addon.call('publish', publishing), false);
    if (result?.kind !== 'publish' || result.sheets[0]?.rows !== rows)
      throw new Error('Not every row was published.');
    return cost;
  });
