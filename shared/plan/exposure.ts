import { quoted } from '../wording.ts';
import { originOf } from './formulas.ts';
import type { Output } from './outputs.ts';
import type { Warning } from './warnings.ts';

/** Every use of a master's column in the clone. `origin` is the same for all uses of one column. */
export const usesIn = <O extends Output>(outputs: O[]) =>
  outputs.flatMap((output) =>
    output.columns.flatMap((column) =>
      output.sources.flatMap(({ sheet }, position) => {
        const pick = column.picks[position];
        return pick && !column.linksOf
          ? [{ output, column, sheet, pick, origin: originOf(sheet, pick.column.index) }]
          : [];
      }),
    ),
  );

/** The ways in which a plan tells everyone something about its encrypted columns. */
export function exposureWarnings(outputs: Output[]): Warning[] {
  const uses = usesIn(outputs);
  const sources = outputs.flatMap((output) => output.sources);
  const encrypted = new Map(uses.filter(({ column }) => column.encrypted).map((use) => [use.origin, use]));
  const plain = encrypted.size > 0 ? uses.filter(({ column }) => !column.encrypted) : [];
  const elsewhere = plain.flatMap(({ origin, output }): Warning[] => {
    const other = encrypted.get(origin);
    if (!other) return [];
    const message = `${quoted(other.column.name)} is private in ${quoted(other.output.name)}, but everyone can read it in ${quoted(output.name)}.`;
    return [{ code: 'secret-elsewhere', message }];
  });
  const conditions = sources.flatMap(({ sheet, conditions }) =>
    conditions
      .filter(({ index }) => encrypted.has(originOf(sheet, index)))
      .map(({ column }): Warning => ({
        code: 'condition-on-secret',
        message: `Rows of ${sheet.place} are chosen by ${quoted(column)}, which is private. Which rows appear tells every reader something about it.`,
      })),
  );
  return [...elsewhere, ...conditions];
}
