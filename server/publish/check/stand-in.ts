// With no baseline, as for a colleague or after the record was deleted, the clone's own cells stand in for it.
import { cellOf, type Value } from '../../../shared/cells.ts';
import {
  digestColumn,
  type Baseline,
  type BaselineColumn,
  type Present,
} from '../../../shared/check/baseline.ts';
import { digester } from '../../../shared/check/digest.ts';
import { formsOf } from '../../../shared/check/forms.ts';
import { digestGroup, type Keying } from '../../../shared/check/present.ts';
import { groupOf } from '../../../shared/plan/groups.ts';
import type { Output } from '../../../shared/plan/outputs.ts';
import type { Source } from '../../../shared/plan/source.ts';
import { plainNames } from '../../clone/layout.ts';
import { replacedBy } from '../plan/destination.ts';
import type { Plan } from '../plan/plan.ts';

/** Stands for the keys of an encrypted column that the plan no longer encrypts. */
const OTHER_KEYS = ['?'];

export function standInFor(
  plan: Plan,
  output: Output,
  source: Source,
  present: Present,
  keying: Keying,
): Baseline | undefined {
  const layout = replacedBy(plan.destination, output.name);
  const values: (Value[] | undefined)[] | undefined = layout && plan.standIns.get(layout);
  if (!layout || !values) return undefined;
  const { masterId, sheetId } = source.sheet;
  const height = values.reduce((most, column) => Math.max(most, column?.length ?? 0), 0);
  const plain = plainNames(layout);
  const columns = layout.names.flatMap((name, position): BaselineColumn[] => {
    const isEncrypted = layout.encryptedColumns.some(({ index }) => index === position);
    const planned = output.columns.find((column) => column.name === name);
    const pick = planned?.picks[output.sources.indexOf(source)];
    const now = present.columns.find(({ index }) => index === pick?.column.index);
    // What is left is a reader's own column, another sheet's, or a plain one that is no longer published.
    if (planned?.linksOf || (now ? !isEncrypted && !plain.includes(name) : !isEncrypted || planned))
      return [];
    const entry = pick?.followed?.entry;
    const known = values[position];
    return [
      {
        index: now?.index ?? position,
        label: now?.label ?? name,
        marker: entry?.tag,
        header:
          (entry && plan.memory.lastHeader(masterId, sheetId, entry.tag ?? entry.name)) ??
          keying.digestHeader(entry?.header ?? entry?.name ?? pick?.column.header ?? name),
        names: [name],
        readers: isEncrypted ? (planned?.encrypted && now ? now.readers : OTHER_KEYS) : 'everyone',
        ...(known ? digestColumn(known, height, digester(keying.seed)) : { forms: formsOf([]) }),
      },
    ];
  });
  const grouping = output.columns.find(
    ({ picks }) => picks[output.sources.indexOf(source)]?.column.index === (source.grouping?.index ?? -1),
  );
  const groups = grouping && values[layout.names.indexOf(grouping.name)];
  return {
    ...present,
    columns,
    kept: new Uint32Array(height).fill(1),
    groups:
      groups &&
      Uint32Array.from({ length: height }, (_, row) =>
        digestGroup(groupOf(cellOf(groups[row] ?? '')), keying.seed),
      ),
    joins: [],
    standIn: 'clone',
  };
}
