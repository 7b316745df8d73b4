// All that the owner is shown before a publish.
import { showsError } from '../../../shared/cells.ts';
import { basedOn } from '../../../shared/check/based-on.ts';
import type { Review, ReviewedSheet } from '../../../shared/contract.ts';
import { at } from '../../../shared/failure.ts';
import { isGuess } from '../../../shared/plan/adopt.ts';
import type { Decision } from '../../../shared/plan/columns.ts';
import { publishedRows } from '../../../shared/plan/row-cells.ts';
import { newsOf } from '../../../shared/plan/news.ts';
import { filled } from '../../../shared/plan/outputs.ts';
import type { PlannedSource } from '../../../shared/plan/selection.ts';
import { looksSensitive } from '../../../shared/plan/sensitive.ts';
import { spellOut } from '../../../shared/plan/spell-out.ts';
import { unopenedWarnings } from '../../../shared/plan/starting-keys.ts';
import { errorCellsWarning, errorPlace, type Warning } from '../../../shared/plan/warnings.ts';
import type { Settings, SheetChoice } from '../../../shared/settings.ts';
import { counted, figure, listedNames } from '../../../shared/wording.ts';
import { isOurs } from '../../clone/metadata.ts';
import { headersOf } from '../approve/adoption.ts';
import { isSettled } from '../approve/consent.ts';
import { checkPlannedAccess } from '../check/access.ts';
import { withRetired } from '../plan/destination.ts';
import { Addresses } from '../check/addresses.ts';
import { check, type Checked } from '../check/check.ts';
import { layOut, plan, sourcesIn, type Plan } from '../plan/plan.ts';
import type { Snapshot } from '../read/snapshot.ts';
import { copyWarnings } from './copies.ts';
import { shownText } from './describe.ts';
import { hiddenRowProblems } from '../check/hidden-rows.ts';
import { rulesShown } from './rules.ts';

const PREVIEW_ROWS = 5;

function positionOf({ masters }: Settings, choice: SheetChoice) {
  const master = masters.findIndex(({ sheets }) => sheets.includes(choice));
  return { master, sheet: at(masters, master).sheets.indexOf(choice) };
}

function reviewSheet(
  { outputs, destination, settings }: Plan,
  index: number,
  checked: Checked | undefined,
): ReviewedSheet {
  const [output, replaced] = [at(outputs, index), destination?.replaced[index]?.sheet];
  const headers = headersOf(output, checked?.unproven ?? new Set());
  return {
    name: output.name,
    replaces: replaced && { sheetId: replaced.sheetId, ours: isOurs(replaced) },
    columns: output.columns.map(({ encrypted, keys, picks, linksOf }, column) => ({
      name: at(headers, column),
      encrypted,
      keys,
      sensitive:
        encrypted || linksOf
          ? undefined
          : filled(picks)
              .map((pick) => looksSensitive(pick.column))
              .find(Boolean),
      from: output.sources.flatMap(({ sheet }, position) =>
        filled([picks[position]]).map(({ label }) => ({
          ...positionOf(settings, sheet.choice),
          column: label,
        })),
      ),
    })),
    rules: rulesShown(output, headers, checked?.sets),
    preview: publishedRows(output, PREVIEW_ROWS)
      .slice(0, PREVIEW_ROWS)
      .map(({ source, position }) =>
        at(output.sources, source)
          .selection.cellsAt(position)
          .map((cell, column) => (at(output.columns, column).encrypted ? null : shownText(cell))),
      ),
  };
}

/** The chosen cells of the published rows among the first, which alone are read with their links and errors. */
const firstCells = ({ sheet: { body }, selection }: PlannedSource, column: number) =>
  selection.rows.slice(0, body.top).flatMap((row) => (row < body.top && body.cells[row]?.[column]) || []);

const errorPlaces = ({ sheet: { body, table, place }, selection, picks }: PlannedSource) =>
  selection.rows.slice(0, body.top).flatMap((row) =>
    picks.flatMap(({ label, column }) => {
      const cell = row < body.top && body.cells[row]?.[column.index];
      return cell && showsError(cell) ? errorPlace(label, table.header.end + row, place) : [];
    }),
  );

/** A link's address can give access to a file, so it is left out unless the owner asks for it. */
function lostLinks(source: PlannedSource): Warning[] {
  const { body, table, place } = source.sheet;
  const found = source.picks
    .filter(({ withLinks }) => !withLinks)
    .map(({ label, column }) => ({
      label,
      count: firstCells(source, column.index).filter(({ link }) => link !== undefined).length,
    }))
    .filter(({ count }) => count > 0);
  const total = found.reduce((sum, { count }) => sum + count, 0);
  const scope =
    body.top < body.height ? `the first ${figure(table.header.end + body.top)} rows of ${place}` : place;
  const message = `In ${scope}, ${counted(total, 'cell')} of ${listedNames(found.map(({ label }) => label))} ${total === 1 ? 'has' : 'have'} a link, chip or image. The text is published, and the address is left out. To publish addresses too, tick the column under Layout.`;
  return total > 0 ? [{ code: 'links-left-out', message }] : [];
}

/**
 * Plans the settings with every column listed and the starting keys made. The review judges the settings that
 * it hands back, so that the publish which follows finds the same changes.
 */
export function planSpeltOut(snapshot: Snapshot): Plan {
  const { outputs, problems } = layOut(snapshot);
  const sources = outputs.flatMap((output) => output.sources);
  // A column whose new header is in doubt keeps its reviewed name, since that header may be a value.
  const hasGuess = sources.some(({ decisions }) => decisions.some(isGuess));
  const unproven = hasGuess && problems.length === 0 ? check(plan(snapshot)).unproven : undefined;
  const held = (decision: Decision) => unproven?.has(decision.column) ?? isGuess(decision);
  const masters = snapshot.settings.masters.map((master) => ({
    ...master,
    knownSheets: snapshot.tabs.get(master.id) ?? master.knownSheets,
  }));
  const { settings, choices } = spellOut(
    { ...snapshot.settings, masters, basedOn: basedOn(snapshot.settings) },
    outputs,
    held,
    // With other problems, some columns were never found.
    problems.length > 0 ? [] : problems,
  );
  const planned = plan({
    ...snapshot,
    settings,
    sheets: snapshot.sheets.map((sheet) => {
      const choice = choices.get(sheet.choice) ?? sheet.choice;
      return { ...sheet, choice, given: choice, reviewedPlace: sheet.place };
    }),
    warnings: [...snapshot.warnings, ...sources.flatMap((source) => newsOf(source, held))],
  });
  return problems.length > 0 ? { ...planned, problems } : planned;
}

export function reviewPlan(planned: Plan): Review {
  const addresses = new Addresses(planned, {});
  const checked = planned.problems.length === 0 ? check(planned) : undefined;
  const access = checked && checkPlannedAccess(checked, addresses);
  const changes = [...(checked?.changes ?? []), ...(access?.changes ?? [])];
  const sources = sourcesIn(planned).map(({ source }) => source);
  const errors = sources.flatMap(errorPlaces);
  const scope = sources.some(({ sheet: { body } }) => body.top < body.height)
    ? 'In the first rows alone, '
    : '';
  return {
    settings: planned.settings,
    publicKey: addresses.publicKey,
    sheets: planned.outputs.map((_, index) => reviewSheet(planned, index, checked)),
    changes: changes.filter((change) => !isSettled(planned.settings, change)),
    problems: checked ? hiddenRowProblems(planned) : planned.problems,
    warnings: [
      ...withRetired(planned.warnings, access?.openToRetired ?? []),
      ...(checked?.warnings ?? []),
      ...(checked ? copyWarnings(planned) : []),
      ...unopenedWarnings(planned.outputs),
      ...(errors.length > 0 ? [errorCellsWarning(scope + counted(errors.length, 'cell'), errors[0])] : []),
      ...sources.flatMap(lostLinks),
    ],
  };
}
