import { collecting, type Problem } from '../failure.ts';
import { outputNameOf, type ColumnChoice, type Condition, type SheetChoice } from '../settings.ts';
import { listedNames, quoted } from '../wording.ts';
import { decideColumns, findDecision, type Decision, type Decisions } from './columns.ts';
import { compileCondition } from './conditions.ts';
import { headerOf } from './follow.ts';
import { doubtAboutHeader } from './header-doubts.ts';
import { holdsCiphertext, type Table } from './table.ts';
import type { Warning } from './warnings.ts';

export interface Findings {
  problems: Problem[];
  warnings: Warning[];
}

/** A master sheet with its table found, ready to be planned. */
export interface MasterSheet {
  masterId: string;
  sheetId: number;
  /** "Master › Sheet", for messages and for the origin column. */
  place: string;
  choice: SheetChoice;
  table: Table;
}

/** A column that goes into the clone, under `name`. */
export interface Pick extends Decision {
  name: string;
}

export interface Source<Sheet extends MasterSheet = MasterSheet> extends Decisions {
  sheet: Sheet;
  outputName: string;
  /** In the order of the clone. */
  picks: Pick[];
  conditions: (Condition & { index: number })[];
}

function reportChanges(
  { choice, place }: MasterSheet,
  { decisions, missing, unmatched }: Decisions,
  { problems, warnings }: Findings,
): void {
  const stop = (message: string) => problems.push({ code: 'column-missing', message });
  const labels = (chosen: Decision[]) => listedNames(chosen.map(({ column }) => column.name));
  for (const pattern of unmatched) {
    stop(`${quoted(pattern)} matches no column in ${place}. Check its spelling, and the header row.`);
  }
  for (const { name } of missing.filter(({ action }) => action === 'encrypt')) {
    stop(`${quoted(name)} is no longer in ${place}. Choose its new column, or remove it.`);
  }
  const renamed = decisions.filter((decision) => decision.renamed);
  const hadHeader = (entry: ColumnChoice) => headerOf(entry) !== '';
  const headed = new Set(choice.columns?.filter(hadHeader).map(({ name }) => name));
  const changed = renamed.filter(({ label }) => headed.has(label)).length + missing.filter(hadHeader).length;
  if (changed > 1 && changed >= headed.size * 0.75) {
    stop(`Almost every header in ${place} has changed. Open the sheet's columns, and check its header row.`);
  }
  const gone = missing.filter(({ action }) => action === 'copy').map(({ name }) => name);
  if (gone.length > 0)
    warnings.push({
      code: 'column-gone',
      message: `No longer in ${place}, and left out: ${listedNames(gone)}.`,
    });
  for (const { column, label, action } of renamed.filter((decision) => decision.action !== 'skip')) {
    // If the header row has slipped, a secret's new header is one of its values, and warnings are stored.
    const message =
      action === 'copy'
        ? `${quoted(label)} is now called ${quoted(column.name)} in ${place}.`
        : `${quoted(label)} has a new header in ${place}, and is still encrypted.`;
    warnings.push({ code: 'column-renamed', message });
  }
  for (const [action, fate] of [
    ['skip', 'left out until you choose'],
    ['encrypt', 'encrypted by your pattern'],
  ] as const) {
    const fresh = decisions.filter((decision) => decision.isNew && decision.action === action);
    if (fresh.length > 0)
      warnings.push({ code: 'new-column', message: `New in ${place}, and ${fate}: ${labels(fresh)}.` });
  }
}

/**
 * Works out what one master sheet gives to the clone, and adds to `findings` whatever stands in the way.
 * A column's new header is published only once the owner sees it, which is when `reviewing`.
 */
export function planSource<Sheet extends MasterSheet>(
  sheet: Sheet,
  findings: Findings,
  reviewing: boolean,
): Source<Sheet> {
  const { choice, place, table } = sheet;
  const { problems } = findings;
  const before = problems.length;
  const decided = decideColumns(choice, table.columns);
  reportChanges(sheet, decided, findings);
  if (decided.disputed.length > 0) {
    const moved = `In ${place}, headers or values have moved between columns: ${listedNames(decided.disputed.map(({ name }) => name))}.`;
    if (reviewing)
      findings.warnings.push({
        code: 'columns-moved',
        message: `${moved} Check that each header is over its own values.`,
      });
    else
      problems.push({
        code: 'unconfirmed',
        message: `${moved} Review and publish to confirm who may read each.`,
      });
  }
  const doubt = doubtAboutHeader(sheet, decided.decisions);
  if (doubt) problems.push({ code: 'header-row', message: doubt });

  const find = (name: string, use: string, required = !choice.columns) => {
    const decision = findDecision(decided.decisions, name);
    if (!decision && required) {
      problems.push({
        code: 'column-missing',
        message: `${quoted(name)} is named in ${use}, but is not in ${place}. Correct it, or remove it.`,
      });
    }
    return decision;
  };
  const renames = new Map(
    Object.entries(choice.rename ?? {}).map(([name, to]) => [find(name, '"rename"'), to]),
  );
  const ordered = (choice.order ?? []).flatMap((name) => find(name, '"order"') ?? []);
  const picks = [...new Set([...ordered, ...decided.decisions])]
    .filter(({ action }) => action !== 'skip')
    .map((decision) => ({
      ...decision,
      name: renames.get(decision) ?? (reviewing && !choice.stack ? decision.column.name : decision.label),
    }));
  const conditions = (choice.where ?? []).flatMap((condition) => {
    const decision = find(condition.column, 'a condition', true);
    const valid = collecting(problems, () => compileCondition(condition));
    return decision && valid ? [{ ...condition, index: decision.column.index }] : [];
  });
  if (choice.anchor !== undefined) find(choice.anchor, '"anchor"');

  for (const { column } of picks.filter((pick) => holdsCiphertext(pick.column))) {
    problems.push({
      code: 'already-encrypted',
      message: `${quoted(column.name)} in ${place} is already encrypted. Skip it, or publish it from the master that has its real values.`,
    });
  }
  if (picks.length === 0 && problems.length === before) {
    problems.push({
      code: 'bad-settings',
      message: `No column of ${place} is chosen. Copy or encrypt at least one, or remove the sheet.`,
    });
  }
  return { ...decided, sheet, outputName: outputNameOf(choice), picks, conditions };
}
