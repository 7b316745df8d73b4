// Keeps what readers have added to a sheet: their own columns, each entry with its row, and their conditional rules.
import { columnLetter } from '../../../shared/a1.ts';
import { at, Failure } from '../../../shared/failure.ts';
import { distinctNames, fold } from '../../../shared/plan/names.ts';
import { listedNames, placeOf } from '../../../shared/wording.ts';
import type { Book, Sheet } from '../../google/book.ts';
import { insertRowsAtEnd, setText } from '../../google/requests.ts';
import { getSpreadsheet, type Request } from '../../google/sheets.ts';
import { shareOf, totalOf } from '../../jobs/budget.ts';
import type { Stage, Staging } from '../../jobs/staging.ts';
import type { Placed } from './arrange.ts';
import { carry, type Carrying } from './carry.ts';
import { matchRows, type Matches, type Shared } from './match-rows.ts';
import type { OldColumn } from './old-columns.ts';
import { isComputed, readersCells, type ReadersColumn } from './readers-cells.ts';
import { ROW_NUMBER, type Entry, type SetAside } from './set-aside.ts';

/** One sheet of a commit, and what it shares with the others. */
export interface Update {
  staging: Staging;
  book: Book;
  sheet: Sheet;
  stage: Stage;
  headers: string[];
  anchor: number;
  /** Columns of the stage. */
  encrypted: number[];
  checkboxes: number[];
  setAside: SetAside;
  room: Carrying['room'];
  carried: Carrying['carried'];
}

const nameOf = ({ header, index }: OldColumn) => header || `Column ${columnLetter(index)}`;

function refuseDoubt({ book, sheet }: Update, columns: ReadersColumn[]): void {
  const doubtful = columns.filter(({ inDoubt, cells }) => inDoubt && cells.size > 0);
  if (doubtful.length === 0) return;
  throw new Failure(
    'unconfirmed',
    `ColumnSeal cannot tell whether ${listedNames(doubtful.map(nameOf))} in ${placeOf(book.title, sheet.title)} was published earlier or added by a reader. Move what should be kept to another sheet, delete the rest, and publish again. Nothing was published.`,
  );
}

/** Renames a reader's column whose header is that of a published one, as from "Notes" to "Notes (2)". */
function renameClashes({ sheet, headers }: Update, own: OldColumn[]): Request[] {
  const published = new Set(headers.map(fold));
  const names = distinctNames([...headers, ...own.map(({ header }) => header)], fold).slice(headers.length);
  return own.flatMap(({ index, header }, position) =>
    header !== '' && published.has(fold(header))
      ? setText(sheet.sheetId, 0, index, names[position] ?? header)
      : [],
  );
}

/**
 * The entries whose rows have no match, which are to be set aside. Entries below both the old rows and the new belong
 * to no row, and stay where they are.
 */
function homeless(
  { stage, headers }: Update,
  columns: ReadersColumn[],
  { rows, dataEnd, naming }: Matches,
): Entry[] {
  const entries = columns.flatMap((column) =>
    [...column.cells]
      .filter(([row, { isWork }]) => isWork && !rows.has(row) && row < Math.max(dataEnd, stage.written))
      .map(([row, { formula, characters }]): Entry => {
        const value = naming?.values[row] ?? '';
        const name =
          naming && value !== ''
            ? { header: at(headers, naming.staged), value, format: at(stage.formats, naming.staged) }
            : { header: ROW_NUMBER, value: row + 1, format: '' };
        return { row, column: column.index, header: nameOf(column), name, formula, characters };
      }),
  );
  return entries.sort((a, b) => a.row - b.row);
}

/**
 * A paste removes its cells from the ranges of conditional rules, so the rules are deleted before `changes` and added
 * again after. A rule that reached the last row is extended to the new last row.
 */
function keepingRules({ book, sheet, stage }: Update, changes: Request[]): Request[] {
  const { sheetId, rowCount } = sheet;
  const { sheets = [] } = getSpreadsheet(book, 'sheets(properties.sheetId,conditionalFormats)');
  const rules =
    sheets.find(({ properties }) => (properties?.sheetId ?? 0) === sheetId)?.conditionalFormats ?? [];
  const grown = rules.map((rule) => ({
    ...rule,
    ranges: rule.ranges?.map((range) =>
      range.endRowIndex === rowCount ? { ...range, endRowIndex: Math.max(rowCount, stage.written) } : range,
    ),
  }));
  return [
    ...rules.map(() => ({ deleteConditionalFormatRule: { sheetId, index: 0 } })),
    ...changes,
    ...grown.map((rule, index) => ({ addConditionalFormatRule: { rule, index } })),
  ];
}

function followRows(update: Update, filled: ReadersColumn[], placed: Placed[]) {
  const { staging, book, sheet, stage, anchor, encrypted } = update;
  const shared = placed.flatMap(({ old, hasSameHeader }, staged): Shared[] =>
    old && old.written?.as !== 'encrypted' && !encrypted.includes(staged)
      ? [{ old: old.index, staged, hasSameHeader }]
      : [],
  );
  const usedRows = (columns: ReadersColumn[]) =>
    columns.flatMap(({ cells }) => [...cells].flatMap(([row, { isWork }]) => (isWork ? row : [])));
  const staged = { title: stage.title, rowCount: stage.written };
  const matches = matchRows(book, sheet, staged, shared, anchor, usedRows(filled));
  const columns = filled.filter((column) => !isComputed(column, matches.dataEnd));
  const entries = homeless(update, columns, matches);
  // Someone may sort the sheet between the batches of a big paste. So readers' cells then go through the stage even if
  // no row has moved: each batch brings whole rows, and entries stay with their rows.
  const isBig = shareOf(totalOf(staging.stages.flatMap(({ parts }) => parts))) > 0.5;
  const moves = entries.length > 0 || usedRows(columns).some((row) => (matches.rows.get(row) ?? row) !== row);
  if (columns.length === 0 || !(moves || isBig)) return undefined;
  const settingAside = update.setAside.add(sheet, entries);
  update.carried.push({
    title: sheet.title,
    bytes: entries.reduce((sum, entry) => sum + 3 * entry.characters, 0),
  });
  const { moving, rulesToStage } = carry({
    ...update,
    place: placeOf(book.title, sheet.title),
    columns,
    matches,
  });
  return { moving: [...settingAside, ...moving], rulesToStage };
}

/**
 * Makes room for the new rows, and moves readers' entries along with their rows. Its requests use the columns' old
 * positions, so they must come before those of `arrange`.
 */
export function keepReadersWork(update: Update, old: OldColumn[], placed: Placed[]): Request[] {
  const { book, sheet, stage } = update;
  const own = readersCells(
    book,
    sheet,
    old.filter(({ written }) => !written),
  );
  refuseDoubt(update, own);
  const filled = own.filter(({ cells }) => [...cells.values()].some(({ isWork }) => isWork));
  const { moving = [], rulesToStage = [] } = (filled.length > 0 && followRows(update, filled, placed)) || {};
  const missing = Math.max(stage.written, 2) - sheet.rowCount;
  const changes = [
    ...(missing > 0 ? [insertRowsAtEnd(sheet.sheetId, sheet.rowCount, missing)] : []),
    ...moving,
  ];
  return [
    ...renameClashes(update, own),
    ...(changes.length > 0 ? keepingRules(update, changes) : []),
    ...rulesToStage,
  ];
}
