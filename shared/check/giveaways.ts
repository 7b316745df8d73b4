// The ways in which a plain column, or the order of the rows, gives an encrypted column away without holding its values.
import { columnLetter } from '../a1.ts';
import type { Value } from '../cells.ts';
import { usesIn } from '../plan/exposure.ts';
import { columnsBehind } from '../plan/formulas.ts';
import { compareNaturally } from '../plan/names.ts';
import type { Output } from '../plan/outputs.ts';
import { goesByRow } from '../plan/rules.ts';
import type { PlannedSource } from '../plan/selection.ts';
import type { MasterSheet } from '../plan/source.ts';
import { listedNames, quoted } from '../wording.ts';
import { changeOf, type Change } from './changes.ts';

/** Rows in no order would step against any direction about this often or more, or their order is no evidence. */
const FEWEST_EXPECTED = 5;
/** Rows are in order if they step against it at most this share as often, as when a few were added at the end. */
const MOST_AGAINST = 0.12;
/** A plain column explains an order even if this many of its steps go against it, however short the sheet. */
const STRAY_STEPS = 2;

/** One tick holds for a whole stack, next month's sheet included, so it goes by the stack's first sheet. */
const tickedSheet = (sources: Output['sources'], sheet: MasterSheet): MasterSheet =>
  (sheet.choice.stack && sources[0]?.sheet) || sheet;

const reachOfTick = ({ choice }: MasterSheet) =>
  choice.stack ? ' A tick holds for every sheet of this stack, later ones too.' : '';

export function formulaDoubts(outputs: Output[]): Change[] {
  const uses = usesIn(outputs);
  const encrypted = new Map(
    uses.filter(({ column }) => column.encrypted).map((use) => [use.origin, use.pick.label]),
  );
  const sheets = outputs.flatMap(({ sources }) => sources.map(({ sheet }) => sheet));
  return (encrypted.size > 0 ? uses : []).flatMap(({ output, column, sheet, pick, origin }) => {
    if (column.encrypted) return [];
    const behind = columnsBehind({ sheet, column: pick.column }, sheets);
    const labels = [
      ...new Set(behind.flatMap((used) => (used === origin ? [] : (encrypted.get(used) ?? [])))),
    ].sort();
    if (labels.length === 0) return [];
    const { masterId: id, sheetId, place } = sheet;
    const ticked = tickedSheet(output.sources, sheet);
    const letter = columnLetter(pick.column.index);
    const message = `In ${place}, everyone can read ${quoted(pick.label)} (column ${letter}), and its formula uses the encrypted ${listedNames(labels)}. People may be able to work those values out. Encrypt it too, or skip it.${reachOfTick(sheet)}`;
    const change = changeOf(
      'giveaway',
      { sheet: output.name, column: column.name },
      [ticked.masterId, ticked.sheetId, output.name, pick.label, labels],
      message,
    );
    return { ...change, master: { id, sheetId, range: `${letter}:${letter}` } };
  });
}

/** How a column's values step from each row to the next, among the steps that count. It gives up once they are in no order. */
function stepsOf(
  valueAt: (position: number) => Value,
  length: number,
  counts: (position: number) => boolean,
  slack: number,
) {
  const steps = { up: 0, down: 0, all: 0 };
  let above: Value = '';
  for (
    let position = 0;
    position < length && Math.min(steps.up, steps.down) <= Math.max(slack, (MOST_AGAINST * length) / 2);
    position++
  ) {
    const value = valueAt(position);
    if (value === '') continue;
    if (above !== '' && counts(position)) {
      const order = value === above ? 0 : compareNaturally(above, value);
      steps.all += 1;
      if (order !== 0) steps[order < 0 ? 'up' : 'down'] += 1;
    }
    above = value;
  }
  return { against: Math.min(steps.up, steps.down), along: Math.max(steps.up, steps.down), ...steps };
}

function isInOrder(
  valueAt: (position: number) => Value,
  length: number,
  { counts = () => true, slack = 0 }: { counts?: (position: number) => boolean; slack?: number } = {},
): boolean {
  const { against, along, all } = stepsOf(valueAt, length, counts, slack);
  if (along === 0 || against > along / 4 || against > Math.max(slack, (MOST_AGAINST * all) / 2)) return false;
  const shares = new Map<Value, number>();
  for (let position = 0; position < length; position++)
    shares.set(valueAt(position), (shares.get(valueAt(position)) ?? 0) + 1);
  const filled = length - (shares.get('') ?? 0);
  shares.delete('');
  const expected =
    (all * (1 - [...shares.values()].reduce((sum, count) => sum + (count / filled) ** 2, 0))) / 2;
  return expected >= FEWEST_EXPECTED && against <= Math.max(slack, MOST_AGAINST * expected);
}

/** The encrypted columns that a sheet's rows are sorted by, where no plain column accounts for that order. */
export function orderDoubts(
  { name, columns, rules, sources }: Output,
  { sheet, selection }: PlannedSource,
): Change[] {
  const { length } = selection.rows;
  const all = columns.flatMap((column, position) =>
    column.linksOf || column.isOrigin ? [] : { column, valueAt: selection.valuesOf(position) },
  );
  const plain = all.filter(({ column }) => !column.encrypted);
  // With no plain column and no readers of single rows, nobody can tell whose row is where.
  const sorted = all.filter(
    ({ column, valueAt }) =>
      column.encrypted && (plain.length > 0 || rules.some(goesByRow)) && isInOrder(valueAt, length),
  );
  const sortedPlain =
    sorted.length > 0
      ? plain.filter(({ valueAt }) => isInOrder(valueAt, length, { slack: STRAY_STEPS }))
      : [];
  const isExplained = (encrypted: (position: number) => Value) => {
    const isStep = (position: number) => encrypted(position) !== encrypted(position - 1);
    // After a sort by three ratings the ids are still nearly in order, but they start again at each new rating.
    const causes = sortedPlain.filter(({ valueAt }) => {
      const [all, { up, down }] = [
        stepsOf(valueAt, length, () => true, length),
        stepsOf(valueAt, length, isStep, length),
      ];
      return all.up > all.down ? up >= 2 * down : down >= 2 * up;
    });
    // A sheet that is sorted by Team, and then by Salary, still gives away the ranking in each team.
    const isTied = (position: number) =>
      causes.every(({ valueAt }) => valueAt(position) === valueAt(position - 1));
    return !isInOrder(encrypted, length, { counts: isTied });
  };
  const cure =
    plain.length > 0
      ? 'Sort the master by a column that everyone can read.'
      : 'That is harmless for names or ids. For marks or pay, sort the master by another column.';
  return sorted
    .filter(({ valueAt }) => !isExplained(valueAt))
    .map(({ column }) => {
      const { masterId: id, sheetId, place } = sheet;
      const message = `The rows of ${place} are in the order of the encrypted column ${quoted(column.name)}, so everyone would be able to tell how its values rank. ${cure}${reachOfTick(sheet)}`;
      const change = changeOf(
        'giveaway',
        { sheet: name, column: column.name },
        [tickedSheet(sources, sheet).masterId, name, 'order', column.name],
        message,
      );
      return { ...change, master: { id, sheetId } };
    });
}
