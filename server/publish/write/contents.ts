// A digest of what each person or group reads in the rows that name them, so that they can be told when it changes.
import { mix } from '../../../shared/check/digest.ts';
import { at } from '../../../shared/failure.ts';
import { sumsOf } from '../../../shared/plan/audience.ts';
import type { GroupKeys, WrittenRows } from '../../memory/ledger.ts';
import type { PlannedSet } from '../check/groups.ts';
import type { Plan } from '../plan/plan.ts';

/** A column that they cannot read plays no part, since a mail about it would tell them that it has changed. */
export function withContents(
  set: string,
  { groups, keys }: PlannedSet,
  { outputs, memory }: Plan,
  rows: WrittenRows[],
): GroupKeys {
  const contents = new Map<string, Record<string, number>>();
  const published = outputs.map(({ name }) => name.toLowerCase());
  outputs.forEach(({ audience }, index) => {
    const [sheet, { columns }] = [at(published, index), at(rows, index)];
    for (const rule of audience?.rules.filter((one) => one.set === set) ?? []) {
      const read = columns.filter(
        ({ isEncrypted, isRunningNumber }, column) =>
          !isRunningNumber && (!isEncrypted || rule.columns.includes(column)),
      );
      // A new column changes nothing for those whose cell in it is empty.
      const digestAt = (position: number) =>
        read.reduce((sum, { cells }) => (cells[position] ? mix(sum, at(cells, position)) : sum), 0);
      for (const [reader, digest] of audience ? sumsOf(audience, rule, digestAt, false) : []) {
        const id = groups.get(reader)?.id ?? '';
        const own = contents.get(id) ?? {};
        contents.set(id, { ...own, [sheet]: ((own[sheet] ?? 0) + digest) >>> 0 });
      }
    }
  });
  return Object.fromEntries(
    Object.entries(keys).map(([id, key]) => {
      const others = Object.entries(memory.ledger.groups[set]?.[id]?.contents ?? {}).filter(
        ([sheet]) => key.sheets.includes(sheet) && !published.includes(sheet),
      );
      return [id, { ...key, contents: { ...Object.fromEntries(others), ...contents.get(id) } }];
    }),
  );
}
