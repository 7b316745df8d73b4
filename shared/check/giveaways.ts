// The ways in which a plain column, or the order of the rows, gives an encrypted column away without holding its values.
import { columnLetter } from '../a1.ts';
import type { Value } from '../cells.ts';
import { usesIn } from '../plan/exposure.ts';
import { traceOf } from '../plan/formulas.ts';
import { givesRows } from '../plan/joins.ts';
import type { Output } from '../plan/outputs.ts';
import { goesByRow } from '../plan/rules.ts';
import type { PlannedOutput, PlannedSource } from '../plan/selection.ts';
import type { MasterSheet } from '../plan/source.ts';
import { listedNames, quoted } from '../wording.ts';
import { changeOf, type Change } from './changes.ts';
import { follows, settles } from './following.ts';
import { isInOrder, stepsOf } from './ranking.ts';

/** A plain column explains an order even if this many of its steps go against it, however short the sheet. */
const STRAY_STEPS = 2;
/** A formula's results are compared in this many rows, for each encrypted column. */
const SAMPLED_ROWS = 500;

/** One tick holds for a whole stack, next month's sheet included, so it goes by the stack's first sheet. */
const tickedSheet = (sources: Output['sources'], sheet: MasterSheet): MasterSheet =>
  (sheet.choice.stack && sources[0]?.sheet) || sheet;

const reachOfTick = ({ choice }: MasterSheet) =>
  choice.stack ? ' A tick holds for every sheet of this stack, later ones too.' : '';

type Use = ReturnType<typeof usesIn<PlannedOutput>>[number];

/** The values of a column of the clone, in rows that are spread evenly over all its sources. */
function sampleOf({ output, column }: Use): Value[] {
  const selections = output.sources.filter(givesRows).map(({ selection }) => selection);
  const step = Math.ceil(selections.reduce((sum, { rows }) => sum + rows.length, 0) / SAMPLED_ROWS);
  return selections.flatMap((selection) => {
    const valueAt = selection.valuesOf(output.columns.indexOf(column));
    return Array.from({ length: Math.ceil(selection.rows.length / step) }, (_, row) => valueAt(row * step));
  });
}

/**
 * The encrypted columns beside a plain one that its values follow. That tells nothing new if the encrypted one is worked
 * out from it, or if it goes by another plain column that tells less, as a title goes by a grade.
 */
function followedBy(plain: Use, uses: Use[], sheets: MasterSheet[]): string[] {
  const traced = (use: Use) => traceOf({ sheet: use.sheet, column: use.pick.column }, sheets);
  const beside = uses.filter(
    ({ output, sheet }) =>
      output === plain.output && (sheet === plain.sheet || !(sheet.choice.stack && plain.sheet.choice.stack)),
  );
  const columns = [...new Map(beside.map((use) => [use.column, use])).values()];
  const values = sampleOf(plain);
  const followed = columns
    .filter(({ column }) => column.encrypted)
    .map((use) => ({ use, secrets: sampleOf(use) }))
    .filter(({ use, secrets }) => follows(values, secrets) && !traced(use).origins.includes(plain.origin));
  if (followed.length === 0) return [];
  const causes = columns
    .filter((use) => !use.column.encrypted && !traced(use).goesBeyond)
    .map(sampleOf)
    .filter((cause) => settles(cause, values));
  return followed
    .filter(({ secrets }) => causes.every((cause) => settles(cause, secrets)))
    .map(({ use }) => use.pick.label);
}

/** A formula is traced through its master. Where it goes beyond the chosen sheets, its results are looked at too. */
export function formulaDoubts(outputs: PlannedOutput[]): Change[] {
  const uses = usesIn(outputs);
  const encrypted = uses.filter(({ column }) => column.encrypted);
  const labelOf = new Map(encrypted.map((use) => [use.origin, use.pick.label]));
  const sheets = outputs.flatMap(({ sources }) => sources.map(({ sheet }) => sheet));
  // A stack's rows are compared together, so once for all its sheets.
  const followed = new Map<Use['column'], string[]>();
  return (encrypted.length > 0 ? uses : []).flatMap((use) => {
    const { output, column, sheet, pick, origin } = use;
    if (column.encrypted) return [];
    const { origins, goesBeyond } = traceOf({ sheet, column: pick.column }, sheets);
    const traced = origins.flatMap((used) => (used === origin ? [] : (labelOf.get(used) ?? [])));
    const isUntraced = traced.length === 0 && goesBeyond;
    if (isUntraced && !followed.has(column)) followed.set(column, followedBy(use, uses, sheets));
    const found = isUntraced ? followed.get(column) : traced;
    const labels = [...new Set(found)].sort();
    if (labels.length === 0) return [];
    const how = traced.length > 0 ? 'its formula uses' : "its formula's results follow";
    const { masterId: id, sheetId, place } = sheet;
    const ticked = tickedSheet(output.sources, sheet);
    const letter = columnLetter(pick.column.index);
    const message = `In ${place}, everyone can read ${quoted(pick.label)} (column ${letter}), and ${how} the private ${listedNames(labels)}. People may be able to work those values out. Make it private too, or skip it.${reachOfTick(sheet)}`;
    const change = changeOf(
      'giveaway',
      { sheet: output.name, column: column.name },
      [ticked.masterId, ticked.sheetId, output.name, pick.label, labels],
      message,
    );
    return { ...change, master: { id, sheetId, range: `${letter}:${letter}` } };
  });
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
      const message = `The rows of ${place} are in the order of the private column ${quoted(column.name)}, so everyone would be able to tell how its values rank. ${cure}${reachOfTick(sheet)}`;
      const change = changeOf(
        'giveaway',
        { sheet: name, column: column.name },
        [tickedSheet(sources, sheet).masterId, name, 'order', column.name],
        message,
      );
      return { ...change, master: { id, sheetId } };
    });
}
