import { isBlank } from '../cells.ts';
import { quoted } from '../wording.ts';
import { filled, type Output } from './outputs.ts';
import type { Warning } from './warnings.ts';

/** Every master column in the plan, known by where it is in its master. */
const uses = (outputs: Output[]) =>
  outputs.flatMap((output) =>
    output.columns.flatMap((column) =>
      output.sources.flatMap(({ sheet }, position) => {
        const pick = column.picks[position];
        return pick
          ? [{ output, column, origin: `${sheet.masterId}/${sheet.sheetId}/${pick.column.index}` }]
          : [];
      }),
    ),
  );

function anchorWarnings({ name, columns, anchor }: Output): Warning[] {
  if (!columns.some(({ encrypted }) => encrypted)) return [];
  const column = columns[anchor];
  const values = filled(column?.picks ?? []).flatMap((pick) =>
    pick.column.samples.filter((cell) => !isBlank(cell)).map(({ value }) => value),
  );
  if (column && new Set(values).size >= values.length * 0.9) return [];
  const message = column
    ? `In ${quoted(name)}, rows are told apart by ${quoted(column.name)}, which has repeats. Encrypted values swapped between such rows go unnoticed. Use an id column instead (under Layout, or as "anchor" in a script).`
    : `${quoted(name)} has no plain column, so encrypted values swapped between rows go unnoticed. Copy an id column as well.`;
  return [{ code: 'weak-anchor', message }];
}

/** The ways in which a plan gives away more about its secrets, or guards them less, than the owner may think. */
export function exposureWarnings(outputs: Output[]): Warning[] {
  const all = uses(outputs);
  const secrets = new Map(all.filter(({ column }) => column.encrypted).map((use) => [use.origin, use]));
  const elsewhere = all.flatMap(({ column, origin, output }): Warning[] => {
    const secret = secrets.get(origin);
    if (!secret || column.encrypted) return [];
    const message = `${quoted(secret.column.name)} is encrypted in ${quoted(secret.output.name)}, but everyone can read it in ${quoted(output.name)}.`;
    return [{ code: 'secret-elsewhere', message }];
  });
  const conditions = outputs.flatMap(({ sources }) =>
    sources.flatMap(({ sheet, conditions }) =>
      conditions
        .filter(({ index }) => secrets.has(`${sheet.masterId}/${sheet.sheetId}/${index}`))
        .map(({ column }): Warning => ({
          code: 'condition-on-secret',
          message: `Rows of ${sheet.place} are chosen by ${quoted(column)}, which is encrypted. Which rows appear tells every reader something about it.`,
        })),
    ),
  );
  return [...elsewhere, ...conditions, ...outputs.flatMap(anchorWarnings)];
}
