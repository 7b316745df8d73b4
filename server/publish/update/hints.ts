// A sheet of version 1 has no `cs-written` entries to show which columns are ours and which are readers'. These
// hints, from the masters and the settings, help to tell.
import type { Value } from '../../../shared/cells.ts';
import type { Output } from '../../../shared/plan/outputs.ts';
import { headerIn, valuesIn } from '../../../shared/reveal/head.ts';
import { renameOf } from '../../../shared/settings.ts';
import type { Layout } from '../../clone/layout.ts';
import { headerId } from '../../clone/written-columns.ts';

/** Both lists hold the `headerId` of each header. */
export interface Hints {
  /** The columns that hold a master's column under another header: someone renamed a published or a revealed one. */
  lookalikes: string[];
  /** For a refresh, whose settings are those of the last publish: every header that they name. */
  namedInSettings?: string[];
}

/** Whether two columns match in most of their first rows. One value repeated in every row does not count. */
function agree(values: Value[], samples: Value[]): boolean {
  const filled = values.filter((value) => value !== '');
  const same = values.filter((value, row) => value !== '' && value === samples[row]);
  return new Set(same).size >= 2 && same.length >= 0.8 * filled.length && same.length * 2 >= values.length;
}

export function hintsFor(
  { sources }: Output,
  { head, names, encryptedColumns }: Layout,
  isRefresh: boolean,
): Hints {
  const plain = [...names.keys()].filter(
    (index) => !encryptedColumns.some((column) => column.index === index),
  );
  const inClear = new Set(plain.map((index) => headerId(headerIn(head, index))));
  const missing = sources.flatMap(({ sheet: { table, choice } }) =>
    table.columns
      .filter(({ name }) => !inClear.has(headerId(renameOf(choice, name) ?? name)))
      .map(({ samples }) => samples.map(({ value }) => value)),
  );
  const named = sources.flatMap(({ sheet: { choice } }) =>
    (choice.columns ?? []).map(({ name }) => renameOf(choice, name) ?? name),
  );
  return {
    lookalikes: plain.flatMap((index) => {
      const values = valuesIn(head, index);
      return missing.some((samples) => agree(values, samples)) ? headerId(headerIn(head, index)) : [];
    }),
    namedInSettings: isRefresh ? named.map(headerId) : undefined,
  };
}
