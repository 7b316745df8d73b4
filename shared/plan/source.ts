import type { Value } from '../cells.ts';
import { collecting, type Problem } from '../failure.ts';
import type { SheetChoice } from '../settings.ts';
import { quoted } from '../wording.ts';
import { bindSheets, nameInClone, type BoundSheet, type ChosenSheet, type ColumnRef } from './bind.ts';
import type { Body } from './body.ts';
import type { Decision, Decisions } from './columns.ts';
import { readCondition, type ReadCondition } from './conditions.ts';
import { doubtAboutHeader } from './header-doubts.ts';
import { fold } from './names.ts';
import type { Formula, RangeFinder } from './references.ts';
import { holdsCiphertext, untickedIn } from './table.ts';

/** The parts of a master that are not chosen, as far as the chosen sheets' formulas lead there. Names are folded. */
export interface Workings {
  ranges: Map<string, ReturnType<RangeFinder>>;
  /** Each tab's formulas. One that is filled down is listed once. */
  tabs: Map<string, (Formula & { row: number; column: number })[]>;
}

/** A master sheet with its table found, ready to be planned. */
export interface MasterSheet extends ChosenSheet {
  masterId: string;
  sheetId: number;
  masterTitle: string;
  locale: string;
  /** The day in the master's time zone, as a serial number, if a condition needs it. */
  today?: number;
  title: string;
  /** "Master › Sheet", for messages. */
  place: string;
  /** `place` with the names that the owner reviewed. The `originColumn` shows this, since a new name may be private. */
  reviewedPlace: string;
  /** The choice as the settings gave it. For a tab that fits a pattern, that is the pattern's. */
  given: SheetChoice;
  body: Body;
  workings?: Workings;
}

/** A column that goes into the clone, under `name`. */
export interface Pick extends Decision {
  name: string;
  withLinks: boolean;
}

export interface Source<Sheet extends MasterSheet = MasterSheet> extends BoundSheet<Sheet> {
  /** In the order of the clone. */
  picks: Pick[];
  conditions: (ReadCondition & { index: number })[];
  /** The column whose values get keys by row. */
  grouping?: { index: number; label: string; set: string };
  /** The columns that say who reads each row. `rulesOf` adds those of the rules. */
  naming: number[];
  /** The rows that are for every reader have one of these folded values in this column. */
  everyReader?: { index: number; values: string[] };
  /**
   * Only for a joined sheet: the columns that make up its ids. Other sheets list in `matches` their columns for each join.
   */
  joinedOn?: { index: number; label: string }[];
  matches: number[][];
  lastFor?: number;
  /** The columns of checkboxes, each with the value that counts as empty there. */
  unticked: [index: number, value: Value][];
}

/** The columns that choose, join or group a sheet's rows. */
export const decidingColumns = ({ conditions, naming, joinedOn, matches, lastFor }: Source): number[] =>
  [
    ...naming,
    ...matches.flat(),
    ...[...(joinedOn ?? []), ...conditions].map(({ index }) => index),
    lastFor ?? -1,
  ].filter((index) => index >= 0);

function missingColumns({ place }: MasterSheet, { missing, unmatched }: Decisions): Problem[] {
  return [
    ...unmatched.map(
      (pattern) =>
        `${quoted(pattern)} matches no column in ${place}. Check its spelling, and the header row.`,
    ),
    ...missing
      .filter(({ action }) => action === 'encrypt')
      .map(({ name }) => `${quoted(name)} is no longer in ${place}. Choose its new column, or remove it.`),
  ].map((message) => ({ code: 'column-missing', message }));
}

function planSource<Sheet extends MasterSheet>(bound: BoundSheet<Sheet>, problems: Problem[]): Source<Sheet> {
  const { sheet, uses, decisions } = bound;
  const { choice, place, table } = sheet;
  if (sheet.isEmpty) return { ...bound, picks: [], conditions: [], naming: [], matches: [], unticked: [] };
  const before = problems.length;
  problems.push(...missingColumns(sheet, bound));
  const doubt = doubtAboutHeader(sheet, decisions);
  if (doubt) problems.push({ code: 'header-row', message: doubt });

  const find = ({ name, columns: [decision] }: ColumnRef, use: string, required = !choice.columns) => {
    if (!decision && required) {
      problems.push({
        code: 'column-missing',
        message: `${quoted(name)} is named in ${use}, but is not in ${place}. Correct it, or remove it.`,
      });
    }
    return decision;
  };
  for (const [column] of uses.rename) find(column, 'the columns to rename');
  const ordered = (uses.order ?? []).flatMap((column) => find(column, 'the order of the columns') ?? []);
  const linked = (uses.links ?? []).map((column) => find(column, 'the links to publish'));
  const grouper = uses.keysByRow && find(uses.keysByRow, 'the keys by row', true);
  const grouping = grouper && {
    index: grouper.column.index,
    label: grouper.label,
    set: uses.rowKeys?.set ?? fold(grouper.label),
  };
  const marking = uses.everyReader && find(uses.everyReader.column, 'the rows for every reader', true);
  const everyReader = marking && {
    index: marking.column.index,
    values: uses.everyReader?.values.map(fold) ?? [],
  };
  const picks = [...new Set([...ordered, ...decisions])]
    .filter(({ action }) => action !== 'skip')
    .map((decision) => ({
      ...decision,
      name: nameInClone(bound, decision),
      withLinks: linked.includes(decision),
    }));
  const conditions = (uses.where ?? []).flatMap(({ column, ...condition }) => {
    const decision = find(column, 'a condition', true);
    const samples = decision?.column.samples ?? [];
    const read = collecting(problems, () =>
      readCondition({ ...condition, column: column.name }, samples, sheet.locale, sheet.today),
    );
    return decision && read ? [{ ...read, index: decision.column.index }] : [];
  });
  if (uses.anchor) find(uses.anchor, 'the choice of the column that tells rows apart');

  for (const { label } of picks.filter((pick) => holdsCiphertext(pick.column))) {
    problems.push({
      code: 'already-encrypted',
      message: `${quoted(label)} in ${place} is already encrypted. Skip it, or publish it from the master that has its real values.`,
    });
  }
  if (picks.length === 0 && problems.length === before) {
    problems.push({
      code: 'bad-settings',
      message: `No column of ${place} is chosen. Check its header row, and make at least one column public or private, or remove the sheet.`,
    });
  }
  const unticked = (choice.checkboxes ? table.columns : []).flatMap((column): Source['unticked'] => {
    const value = untickedIn(column);
    return value === undefined ? [] : [[column.index, value]];
  });
  const joinedOn =
    uses.join &&
    [uses.join.on].flat().map((column) => {
      const joiner = find(column, 'a join', true);
      return { index: joiner?.column.index ?? -1, label: joiner?.label ?? '' };
    });
  const lastFor =
    uses.lastFor && find(uses.lastFor, 'the choice of the last row for each', true)?.column.index;
  if (choice.join && (choice.stack || grouping)) {
    const message = `${place} is joined to another sheet, so it cannot also be stacked, or have a column of its own for keys by row. Remove one or the other.`;
    problems.push({ code: 'bad-settings', message });
  }
  return {
    ...bound,
    picks,
    conditions,
    grouping,
    naming: everyReader ? [everyReader.index] : [],
    everyReader,
    joinedOn,
    matches: [],
    lastFor,
    unticked,
  };
}

/** Works out what each master sheet gives to the clone, and adds to `problems` whatever stands in the way. */
export const planSources = <Sheet extends MasterSheet>(
  sheets: Sheet[],
  problems: Problem[],
): Source<Sheet>[] => bindSheets(sheets).map((bound) => planSource(bound, problems));
