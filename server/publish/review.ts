import { showsError } from '../../shared/cells.ts';
import type { Review, ReviewedSheet } from '../../shared/contract.ts';
import { at } from '../../shared/failure.ts';
import { filled, type Output } from '../../shared/plan/outputs.ts';
import { looksSensitive } from '../../shared/plan/sensitive.ts';
import { rowsUnder } from '../../shared/plan/table.ts';
import { errorCellsWarning } from '../../shared/plan/warnings.ts';
import type { Settings, SheetChoice } from '../../shared/settings.ts';
import { counted } from '../../shared/wording.ts';
import { shownText } from './describe.ts';
import { isOurs } from './destination.ts';
import { lostLinks } from './lost-links.ts';
import { HEAD_ROWS, type ReadSheet } from './masters.ts';
import type { Plan } from './plan.ts';
import { blindConditions, mappingOf, rowMapper, uncomparedWarnings } from './rows.ts';

const PREVIEW_ROWS = 5;

/** The first rows of each of a sheet's masters, as they would be published. */
const samplesOf = (output: Output<ReadSheet>) =>
  output.sources.map(({ sheet: { head, table, choice } }, position) => {
    const mapping = mappingOf(output, position);
    const isHidden = (offset: number) =>
      choice.skipHidden && head.hidden?.[table.header.end - head.start + offset];
    const rows = rowsUnder(head, table.header)
      .filter((_, offset) => !isHidden(offset))
      .map(rowMapper(mapping));
    return {
      table,
      mapping,
      seen: HEAD_ROWS - (table.header.end - head.start),
      rows: rows.filter((row) => row !== undefined),
    };
  });

function positionOf({ masters }: Settings, choice: SheetChoice) {
  const master = masters.findIndex(({ sheets }) => sheets.includes(choice));
  return { master, sheet: at(masters, master).sheets.indexOf(choice) };
}

function reviewSheet(plan: Plan, output: Output<ReadSheet>, index: number): ReviewedSheet {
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
    preview: samplesOf(output)
      .flatMap(({ rows }) => rows)
      .slice(0, PREVIEW_ROWS)
      .map((row) =>
        row.map((cell, column) => (at(output.columns, column).encrypted ? null : shownText(cell))),
      ),
  };
}

/** All that the owner is shown before a publish. */
export function reviewPlan(plan: Plan): Review {
  const sheets = plan.outputs.map((output, index) => reviewSheet(plan, output, index));
  const samples = plan.outputs.flatMap(samplesOf);
  const errors = samples.flatMap(({ rows }) => rows.flat()).filter(showsError).length;
  const isAll = ({ table, seen }: (typeof samples)[number]) =>
    (plan.surveys?.get(table)?.survey.height ?? Infinity) <= seen;
  const blind = samples.filter(isAll).flatMap(({ mapping }) => blindConditions(mapping));
  return {
    settings: plan.settings,
    publicKey: plan.publicKey,
    sheets,
    changes: plan.changes,
    problems: [...plan.problems, ...blind],
    warnings: [
      ...plan.warnings,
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
