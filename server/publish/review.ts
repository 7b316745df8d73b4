import { showsError, type Cell } from '../../shared/cells.ts';
import type { Review, ReviewedSheet } from '../../shared/contract.ts';
import { at, collecting, type Problem } from '../../shared/failure.ts';
import { givesRows, joinWarnings } from '../../shared/plan/joins.ts';
import { filled, type Output } from '../../shared/plan/outputs.ts';
import { looksSensitive } from '../../shared/plan/sensitive.ts';
import { rowsUnder } from '../../shared/plan/table.ts';
import { errorCellsWarning, type Warning } from '../../shared/plan/warnings.ts';
import type { Settings, SheetChoice } from '../../shared/settings.ts';
import { counted } from '../../shared/wording.ts';
import { shownText } from './describe.ts';
import { isOurs } from './destination.ts';
import { joinsOf, readLookup } from './lookups.ts';
import { lostLinks } from './lost-links.ts';
import { HEAD_ROWS, type ReadSheet } from './masters.ts';
import type { Plan } from './plan.ts';
import { blindConditions, mappingOf, rowMapper, uncomparedWarnings, type Lookup } from './rows.ts';

const PREVIEW_ROWS = 5;

/** Reads a sheet's joins, and says which rows match nothing. */
function tryJoins(plan: Plan, output: Output<ReadSheet>, problems: Problem[], warnings: Warning[]): Lookup[] {
  return (plan.problems.length > 0 ? [] : joinsOf(plan, output)).map((join, position) => {
    const lookup = collecting(problems, () => readLookup(join).lookup);
    const wanted = new Map<string, number>();
    for (const { sheet } of output.sources)
      for (const [id, rows] of plan.surveys?.get(sheet.table)?.ids[position] ?? [])
        wanted.set(id, (wanted.get(id) ?? 0) + rows);
    if (lookup) warnings.push(...joinWarnings(output, join.scan.place, wanted, lookup));
    return lookup ?? new Map();
  });
}

/** The first rows of each of a sheet's masters, as they would be published. */
const samplesOf = (output: Output<ReadSheet>, lookups: Lookup[]) =>
  output.sources.flatMap((source, position) => {
    if (!givesRows(source)) return [];
    const { head, table, choice } = source.sheet;
    const mapping = mappingOf(output, position);
    const mapRow = rowMapper(mapping, lookups);
    const start = table.header.end - head.start;
    const rows = rowsUnder(head, table.header).map((row, offset) =>
      choice.skipHidden && head.hidden?.[start + offset] ? undefined : mapRow(row, table.header.end + offset),
    );
    return [{ table, mapping, seen: HEAD_ROWS - start, rows: rows.filter((row) => row !== undefined) }];
  });

function positionOf({ masters }: Settings, choice: SheetChoice) {
  const master = masters.findIndex(({ sheets }) => sheets.includes(choice));
  return { master, sheet: at(masters, master).sheets.indexOf(choice) };
}

function reviewSheet(plan: Plan, output: Output<ReadSheet>, index: number, rows: Cell[][]): ReviewedSheet {
  const replaced = plan.destination?.replaced[index]?.sheet;
  return {
    name: output.name,
    replaces: replaced && { sheetId: replaced.sheetId, ours: isOurs(replaced) },
    columns: output.columns.map(({ name, encrypted, keys, picks, linksOf }) => ({
      name,
      encrypted,
      keys,
      sensitive:
        encrypted || linksOf
          ? undefined
          : filled(picks)
              .map(({ column }) => looksSensitive(column))
              .find(Boolean),
      from: output.sources.flatMap(({ sheet }, position) =>
        filled([picks[position]]).map(({ label }) => ({
          ...positionOf(plan.settings, sheet.choice),
          column: label,
        })),
      ),
    })),
    preview: rows
      .slice(0, PREVIEW_ROWS)
      .map((row) =>
        row.map((cell, column) => (at(output.columns, column).encrypted ? null : shownText(cell))),
      ),
  };
}

/** All that the owner is shown before a publish. */
export function reviewPlan(plan: Plan): Review {
  const [problems, warnings] = [[...plan.problems], [...plan.warnings]];
  const bySheet = plan.outputs.map((output) => samplesOf(output, tryJoins(plan, output, problems, warnings)));
  const sheets = plan.outputs.map((output, index) =>
    reviewSheet(
      plan,
      output,
      index,
      at(bySheet, index).flatMap(({ rows }) => rows),
    ),
  );
  const samples = bySheet.flat();
  const errors = samples.flatMap(({ rows }) => rows.flat()).filter(showsError).length;
  const isAll = ({ table, seen }: (typeof samples)[number]) =>
    (plan.surveys?.get(table)?.survey.height ?? Infinity) <= seen;
  const blind = samples.filter(isAll).flatMap(({ mapping }) => blindConditions(mapping));
  return {
    settings: plan.settings,
    publicKey: plan.publicKey,
    sheets,
    changes: plan.changes,
    problems: [...problems, ...blind],
    warnings: [
      ...warnings,
      ...(errors > 0 ? [errorCellsWarning(`In the first rows alone, ${counted(errors, 'cell')}`)] : []),
      ...samples.flatMap((sample) =>
        blind.length > 0
          ? []
          : uncomparedWarnings(sample.mapping, isAll(sample) ? '' : 'In the first rows alone, '),
      ),
      ...lostLinks(plan),
    ],
  };
}
