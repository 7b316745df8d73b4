import { showsError } from '../../shared/cells.ts';
import type { Review, ReviewedSheet } from '../../shared/contract.ts';
import { at } from '../../shared/failure.ts';
import { filled, type Output } from '../../shared/plan/outputs.ts';
import { looksSensitive } from '../../shared/plan/sensitive.ts';
import { errorCellsWarning } from '../../shared/plan/warnings.ts';
import type { Settings, SheetChoice } from '../../shared/settings.ts';
import { counted } from '../../shared/wording.ts';
import { shownText } from './describe.ts';
import { isOurs } from './destination.ts';
import type { ReadSheet } from './masters.ts';
import type { Plan } from './plan.ts';
import { mappingOf, rowMapper } from './rows.ts';

const PREVIEW_ROWS = 5;

const sampleRows = (output: Output<ReadSheet>) =>
  output.sources.flatMap(({ sheet: { head, table } }, position) =>
    head.rows
      .slice(table.header.end - head.start)
      .map(rowMapper(mappingOf(output, position)))
      .filter((row) => row !== undefined),
  );

function positionOf({ masters }: Settings, choice: SheetChoice) {
  const master = masters.findIndex(({ sheets }) => sheets.includes(choice));
  return { master, sheet: at(masters, master).sheets.indexOf(choice) };
}

function reviewSheet(plan: Plan, output: Output<ReadSheet>, index: number): ReviewedSheet {
  const replaced = plan.destination?.replaced[index]?.sheet;
  return {
    name: output.name,
    replaces: replaced && { sheetId: replaced.sheetId, ours: isOurs(replaced) },
    columns: output.columns.map(({ name, encrypted, keys, picks }) => ({
      name,
      encrypted,
      keys,
      sensitive: encrypted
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
    preview: sampleRows(output)
      .slice(0, PREVIEW_ROWS)
      .map((row) =>
        row.map((cell, column) => (at(output.columns, column).encrypted ? null : shownText(cell))),
      ),
  };
}

/** All that the owner is shown before a publish. */
export function reviewPlan(plan: Plan): Review {
  const sheets = plan.outputs.map((output, index) => reviewSheet(plan, output, index));
  const errors = plan.outputs.flatMap(sampleRows).flat().filter(showsError).length;
  return {
    settings: plan.settings,
    publicKey: plan.publicKey,
    sheets,
    changes: plan.changes,
    problems: plan.problems,
    warnings: [
      ...plan.warnings,
      ...(errors > 0 ? [errorCellsWarning(`In the first rows alone, ${counted(errors, 'cell')}`)] : []),
    ],
  };
}
