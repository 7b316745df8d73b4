// Keeps what readers have added to a sheet: their own columns, each entry with its row, and their conditional rules.
import { columnLetter } from '../../../shared/a1.ts';
import { at, Failure } from '../../../shared/failure.ts';
import { distinctNames, fold } from '../../../shared/plan/names.ts';
import { listedNames, placeOf } from '../../../shared/wording.ts';
import type { Book, Sheet } from '../../google/book.ts';
import { insertRowsAtEnd, setText } from '../../google/requests.ts';
import type { Request, Rule } from '../../google/sheets.ts';
import { shareOf, totalOf } from '../../jobs/budget.ts';
import type { Stage, Staging } from '../../jobs/staging.ts';
import type { Placed } from './arrange.ts';
import { carry, type Carrying } from './carry.ts';
import { afterRows, rowMapping } from './formulas.ts';
import { matchRows, type Matches, type Shared } from './match-rows.ts';
import type { OldColumn } from './old-columns.ts';
import { isComputed, readersCells, type ReadersColumn } from './readers-cells.ts';
import { keepingRules } from './rules.ts';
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

/** What else the commit does to the sheet. */
interface Changes {
  placed: Placed[];
  /** Inserts, moves and deletes columns. */
  arranging: Request[];
  deletedRules: Rule[];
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

function followRows(update: Update, filled: ReadersColumn[], { placed, ...changes }: Changes) {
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
  const rowMoves = rowMapping(matches, stage.written);
  const pointsAtMovedRows = ({ cells }: ReadersColumn) =>
    [...cells].some(
      ([row, { formula }]) =>
        formula && matches.rows.has(row) && afterRows(formula, row, sheet.title, rowMoves) !== formula,
    );
  if (columns.length === 0 || !(moves || isBig || columns.some(pointsAtMovedRows))) return undefined;
  const settingAside = update.setAside.add(sheet, entries);
  update.carried.push({
    title: sheet.title,
    bytes: entries.reduce((sum, entry) => sum + 3 * entry.characters, 0),
  });
  const carrying = carry({
    ...update,
    ...changes,
    place: placeOf(book.title, sheet.title),
    columns,
    matches,
  });
  return {
    ...carrying,
    moving: [...settingAside, ...carrying.moving],
    pasted: columns.map(({ index }) => index),
  };
}

/** Makes room for the new rows, and moves readers' entries along with their rows. */
export function keepReadersWork(update: Update, old: OldColumn[], changes: Changes) {
  const { book, sheet, stage } = update;
  const own = readersCells(
    book,
    sheet,
    old.filter(({ written }) => !written),
  );
  refuseDoubt(update, own);
  const filled = own.filter(({ cells }) => [...cells.values()].some(({ isWork }) => isWork));
  const followed = filled.length > 0 ? followRows(update, filled, changes) : undefined;
  const { moving = [], rulesToStage = [], afterArranging = [], pasted = [] } = followed ?? {};
  const missing = Math.max(stage.written, 2) - sheet.rowCount;
  const growing = missing > 0 ? [insertRowsAtEnd(sheet.sheetId, sheet.rowCount, missing)] : [];
  const rules = sheet.rules.filter((rule) => !changes.deletedRules.includes(rule));
  return {
    beforeArranging: [
      ...renameClashes(update, own),
      ...keepingRules(sheet, rules, [...growing, ...moving], pasted, stage.written),
      ...rulesToStage,
    ],
    afterArranging,
  };
}
