// The keys that a review makes for encrypted columns that have none.
import { at } from '../failure.ts';
import type { Key, Settings } from '../settings.ts';
import { listedNames, quoted } from '../wording.ts';
import { distinctNames } from './names.ts';
import type { Output, OutputColumn } from './outputs.ts';
import type { Warning } from './warnings.ts';

const SHARED_KEY = 'Readers';

const keylessIn = ({ columns }: Output) =>
  columns.filter(({ encrypted, linksOf, keys }) => encrypted && !linksOf && keys.length === 0);

/** Settings that choose columns by `copy` and `encrypt` were written for a script. */
const isScripted = ({ sources }: Output) => sources.every(({ sheet }) => !sheet.choice.columns);

/**
 * Columns that were chosen in the sidebar share one key, and a script's get one each. A sheet with rules gets none,
 * since it would open everyone's rows. The keys are always new: one that was handed out must not gain a column unasked.
 */
export function startingKeys({ keys = [] }: Settings, outputs: Output[]): Map<OutputColumn, Key> {
  const wanting = outputs.filter(({ rules }) => rules.length === 0);
  const groups = [
    wanting.filter((output) => !isScripted(output)).flatMap(keylessIn),
    ...wanting
      .filter(isScripted)
      .flatMap(keylessIn)
      .map((column) => [column]),
  ].filter((columns) => columns.length > 0);
  const names = keys.map(({ name }) => name);
  const made = new Map<OutputColumn, Key>();
  for (const columns of groups) {
    const wanted = columns.length === 1 ? at(columns, 0).name : SHARED_KEY;
    const key: Key = { name: at(distinctNames([...names, wanted]), names.length), kind: 'generated' };
    names.push(key.name);
    for (const column of columns) made.set(column, key);
  }
  return made;
}

/** The encrypted columns that nobody could read, because the sheet's rules do not open them either. */
export const unopenedWarnings = (outputs: Output[]): Warning[] =>
  outputs.flatMap((output): Warning[] => {
    const names = keylessIn(output).flatMap(({ name, rules }) => (rules.length === 0 ? name : []));
    const message = `No key opens ${listedNames(names)} in ${quoted(output.name)}. Choose who may read it, or choose Skip.`;
    return names.length > 0 ? [{ code: 'no-key', message }] : [];
  });
