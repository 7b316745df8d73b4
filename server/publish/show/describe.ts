// A master sheet's columns, for the sidebar.
import type { Input, SheetDescription } from '../../../shared/contract.ts';
import { at, Failure, throwProblems, type Problem } from '../../../shared/failure.ts';
import { isEmptyColumn, isGuess, relisted, startingColumns } from '../../../shared/plan/adopt.ts';
import { bindSheets } from '../../../shared/plan/bind.ts';
import { followRenames } from '../../../shared/plan/follow-renames.ts';
import { isFilled, SHOWN_BLANK, type ShownCell } from '../../../shared/plan/head.ts';
import { headerQuestion } from '../../../shared/plan/header-question.ts';
import { looksSensitive } from '../../../shared/plan/sensitive.ts';
import { holdsCiphertext, untickedIn } from '../../../shared/plan/table.ts';
import type { Tab } from '../../../shared/plan/tabs.ts';
import { outputNameOf, type SheetChoice } from '../../../shared/settings.ts';
import { readValues } from '../read/bodies.ts';
import { readInOneCall, readMasterBook } from '../read/masters.ts';
import { findSheet, readMaster, type ReadSheet } from '../read/tables.ts';

const SHOWN_CHARACTERS = 80;
const MOST_SAMPLED_CELLS = 3_000;
const ROWS_BESIDE_HEADER = 3;
const TOP_COLUMNS = 12;

export const shownText = (cell: Partial<ShownCell>): string =>
  (cell.shown ?? String(cell.value)).slice(0, SHOWN_CHARACTERS);

const brief = ({ kind, value, format, isCovered, ...cell }: ShownCell): ShownCell => ({
  kind,
  value: typeof value === 'string' ? value.slice(0, SHOWN_CHARACTERS) : value,
  format,
  shown: shownText(cell),
  isCovered,
});

function topOf({ head, table: { header, columns } }: ReadSheet): SheetDescription['top'] {
  const start = Math.max(0, header.start - head.start - ROWS_BESIDE_HEADER);
  const rows = head.rows
    .slice(start, header.end - head.start + ROWS_BESIDE_HEADER)
    .map((row) => columns.slice(0, TOP_COLUMNS).map(({ index }) => shownText(row[index] ?? SHOWN_BLANK)));
  return { first: head.start + start + 1, rows };
}

/** The choices that the user's earlier publishes from the open spreadsheet give a tab. */
export type Earlier = (tab: Tab) => SheetChoice | undefined;

const isUnchosen = ({ columns, copy, encrypt }: SheetChoice) => !columns && !copy && !encrypt;

/**
 * A sheet's columns with samples, and its choices brought up to date. A sheet with no choices yet gets those that it
 * last had, or else the defaults.
 */
export function describeSheet(
  { masterId, choice: given, afresh }: Input<'describeSheet'>,
  earlier: Earlier,
): SheetDescription {
  const master = { id: masterId, sheets: [given] };
  const book = given.sheetId === undefined ? readMasterBook(master) : undefined;
  const recalled =
    isUnchosen(given) &&
    !afresh &&
    given.headerRow === undefined &&
    earlier(book ? findSheet(book, given) : { sheetId: given.sheetId ?? 0, title: given.name });
  const choice = recalled
    ? { ...recalled, ...given, renameAs: given.renameAs ?? outputNameOf(recalled) }
    : given;
  const problems: Problem[] = [];
  const found =
    (book
      ? undefined
      : readInOneCall([{ id: masterId, sheets: [{ ...choice, pattern: undefined }] }], problems)?.map(
          (read) => ({ ...read, choice }),
        )) ?? readMaster(book ?? readMasterBook(master), [choice], problems);
  throwProblems(problems);
  if (found[0]?.isEmpty)
    throw new Failure(
      'sheet-empty',
      `${found[0].place} is empty. It adds no rows, and has no columns to choose yet.`,
    );
  const read = at(readValues(found, false), 0);
  const { table, body } = read;
  const chosen = isUnchosen(choice) ? { ...choice, columns: startingColumns(table.columns, body) } : choice;
  const bound = at(bindSheets([{ ...read, choice: chosen }]), 0);
  // Only a review reads the values that prove a rename, so until then such a column keeps its reviewed name.
  const choices = new Map([[chosen, relisted(bound, isGuess)]]);
  followRenames([bound], choices, []);
  const adopted = at([...choices.values()], 0);
  const sampled = [...(table.columns[0]?.samples.keys() ?? [])]
    .filter((offset) =>
      table.columns.some(
        ({ samples }) => isFilled(samples[offset]) && samples[offset]?.value !== samples[offset]?.unticked,
      ),
    )
    .slice(0, Math.ceil(MOST_SAMPLED_CELLS / table.columns.length));
  return {
    choice: adopted,
    headerRow: table.header.start + 1,
    headerRows: table.header.end - table.header.start,
    top: topOf(read),
    headerQuestion: headerQuestion({ ...read, choice: adopted }),
    locale: read.locale,
    hasHiddenRows: body.hidden.some(
      (hidden, row) => hidden && body.values.some((values) => (values[row] ?? '') !== ''),
    ),
    columns: bound.decisions.map(({ column, isNew, followed }, position) => ({
      name: adopted.columns?.[position]?.name ?? column.name,
      index: column.index,
      sample: shownText(column.samples.find(({ value }) => value !== '') ?? { shown: '' }),
      hidden: column.hidden,
      isEmpty: isEmptyColumn(column, body),
      isNew,
      headerNow: followed?.match === 'renamed' ? column.header : undefined,
      cells: sampled.map((offset) => brief(column.samples[offset] ?? SHOWN_BLANK)),
      hasLinks: column.samples.some(({ link }) => link !== undefined),
      hasCheckboxes: untickedIn(column) !== undefined,
      alreadyEncrypted: holdsCiphertext(column),
      sensitive: looksSensitive(column),
    })),
  };
}
