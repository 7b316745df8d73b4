import { showsError } from '../../shared/cells.ts';
import type { Input, Review, ReviewedSheet, SheetDescription } from '../../shared/contract.ts';
import { at, throwProblems, type Problem } from '../../shared/failure.ts';
import { adoptMaster, startingColumns } from '../../shared/plan/adopt.ts';
import { decideColumns } from '../../shared/plan/columns.ts';
import { distinctNames } from '../../shared/plan/names.ts';
import { filled, type Output } from '../../shared/plan/outputs.ts';
import { looksSensitive } from '../../shared/plan/sensitive.ts';
import { holdsCiphertext, type ShownCell } from '../../shared/plan/table.ts';
import { errorCellsWarning } from '../../shared/plan/warnings.ts';
import type { Settings, SheetChoice } from '../../shared/settings.ts';
import { counted } from '../../shared/wording.ts';
import { readBook } from '../google/book.ts';
import { isOurs } from './destination.ts';
import { readMaster, type ReadSheet } from './masters.ts';
import { publicKeyFor, type Plan } from './plan.ts';
import { mappingOf, rowMapper } from './rows.ts';

const PREVIEW_ROWS = 5;
const SHOWN_CHARACTERS = 80;

const shownText = (cell: Partial<ShownCell>) => (cell.shown ?? String(cell.value)).slice(0, SHOWN_CHARACTERS);

/** A master sheet's columns with samples, and its choices brought up to date. A sheet with no choices yet gets the starting ones. */
export function describeSheet({ masterId, choice }: Input<'describeSheet'>): SheetDescription {
  const problems: Problem[] = [];
  const read = readMaster(readBook({ id: masterId }), [choice], problems);
  throwProblems(problems);
  const { sheet, table } = at(read, 0);
  const isFresh = !choice.columns && !choice.copy && !choice.encrypt;
  const chosen = isFresh ? { ...choice, columns: startingColumns(table.columns) } : choice;
  const decided = decideColumns(chosen, table.columns);
  return {
    choice: adoptMaster(chosen, sheet, decided),
    headerRow: table.headerRow + 1,
    columns: decided.decisions.map(({ column, isNew }) => ({
      name: column.name,
      index: column.index,
      sample: shownText(column.samples.find(({ value }) => value !== '') ?? { shown: '' }),
      hidden: column.hidden,
      isNew,
      alreadyEncrypted: holdsCiphertext(column),
      sensitive: looksSensitive(column),
    })),
  };
}

const sampleRows = (output: Output<ReadSheet>) =>
  output.sources.flatMap(({ sheet: { head, table } }, position) =>
    head.rows
      .slice(table.headerRow - head.start + 1)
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
        filled([picks[position]]).map(({ column }) => ({
          ...positionOf(plan.settings, sheet.choice),
          column: column.name,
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

/** The settings with every column spelt out as the review shows it. Each encrypted column that has no key gets one of its own. */
function spellOut({ settings, outputs }: Plan, sheets: ReviewedSheet[]): Settings {
  const sources = outputs.flatMap((output) => output.sources);
  const masters = settings.masters.map((master) => ({
    ...master,
    title: sources.find(({ sheet }) => sheet.masterId === master.id)?.sheet.book.title ?? master.title,
    sheets: master.sheets.map((choice) => {
      const source = sources.find(({ sheet }) => sheet.choice === choice);
      return source
        ? adoptMaster(choice, source.sheet.sheet, source)
        : { ...choice, columns: choice.columns?.map((entry) => ({ ...entry })) };
    }),
  }));
  const secrets = sheets.flatMap(({ columns }) => columns.filter(({ encrypted }) => encrypted));
  const keys = [...(settings.keys ?? [])];
  for (const secret of secrets) {
    if (secret.keys.length === 0) {
      const name = at(distinctNames([...keys.map((key) => key.name), secret.name]), keys.length);
      keys.push({ name, kind: 'generated' });
      secret.keys = [name];
    }
    for (const from of secret.from) {
      const entry = masters[from.master]?.sheets[from.sheet]?.columns?.find(
        ({ name }) => name === from.column,
      );
      if (entry) Object.assign(entry, { action: 'encrypt', keys: secret.keys });
    }
  }
  return { version: 1, clone: settings.clone, masters, keys };
}

/** All that the owner is shown before a publish. */
export function reviewPlan(plan: Plan): Review {
  const sheets = plan.outputs.map((output, index) => reviewSheet(plan, output, index));
  const errors = plan.outputs.flatMap(sampleRows).flat().filter(showsError).length;
  return {
    settings: spellOut(plan, sheets),
    publicKey: publicKeyFor(plan),
    sheets,
    problems: plan.problems,
    warnings: [
      ...plan.warnings,
      ...(errors > 0 ? [errorCellsWarning(`In the first rows alone, ${counted(errors, 'cell')}`)] : []),
    ],
  };
}
