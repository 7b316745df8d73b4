// Keeps what readers have added to a sheet: their own columns, notes and colours, each with its row, and their
// conditional rules. What cannot stay is set aside for the owner.
import { indexesOf } from '../../../shared/a1.ts';
import { distinctNames, fold } from '../../../shared/plan/names.ts';
import { placeOf } from '../../../shared/wording.ts';
import { insertRowsAtEnd, setText } from '../../google/requests.ts';
import type { Request, FormatRule } from '../../google/sheets.ts';
import { budgetShare, totalLoad } from '../../jobs/budget.ts';
import type { Placed } from './arrange.ts';
import { Away } from './away.ts';
import { carry } from './carry.ts';
import { afterRows, rowMapping } from './formulas.ts';
import {
  changesTo,
  annotationAt,
  usualAnnotation,
  writeAnnotations,
  type NewAnnotations,
} from './annotations.ts';
import type { OldColumn } from './old-columns.ts';
import { ownColumnsAfter } from './own-columns.ts';
import { isComputed, workIn, type ReadersColumn } from './readers-cells.ts';
import { keepingRules } from './rules.ts';
import { headerOrLetter } from './set-aside.ts';
import type { Survey, Update } from './survey.ts';

/** What else the commit does to the sheet. */
interface Changes {
  placed: Placed[];
  /** Inserts, moves and deletes columns. */
  arranging: Request[];
  deletedRules: FormatRule[];
  /** The columns whose values are readable now, and will not be. */
  withdrawn: number[];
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

/** Cells below both the old rows and the new belong to no row, and stay where they are. */
const endOf = ({ stage }: Update, { matches }: Survey) => Math.max(matches.dataEnd, stage.written);

function moveEntries(update: Update, found: Survey, away: Away, changes: Changes) {
  const { staging, book, sheet, stage, setAside } = update;
  const { matches } = found;
  const returning = new Map(found.own.map((column) => [column.index, away.take(headerOrLetter(column))]));
  const hasReturns = ({ index }: OldColumn) => (returning.get(index)?.size ?? 0) > 0;
  const columns = found.own.filter(
    (column) => hasReturns(column) || (workIn(column).length > 0 && !isComputed(column, matches.dataEnd)),
  );
  // The file's owner may sort the sheet between the batches of a big paste. So readers' cells then go through the stage
  // even if no row has moved: each batch brings whole rows, and entries stay with their rows.
  let moves =
    budgetShare(totalLoad(staging.stages.flatMap(({ parts }) => parts))) > 0.5 || columns.some(hasReturns);
  for (const column of columns) {
    for (const [row, { data, isTaken }] of workIn(column).filter(([row]) => row < endOf(update, found))) {
      moves ||= matches.rows.get(row) !== row;
      if (matches.rows.has(row) || isTaken) continue;
      setAside.add(found, row, column, data, 'gone');
      away.add(row, headerOrLetter(column), data);
    }
  }
  const rowMoves = rowMapping(matches, stage.written);
  const pointsAtMovedRows = ({ cells }: ReadersColumn) =>
    [...cells].some(
      ([row, { formula }]) =>
        formula && matches.rows.has(row) && afterRows(formula, row, sheet.title, rowMoves) !== formula,
    );
  if (columns.length === 0 || !(moves || columns.some(pointsAtMovedRows))) return undefined;
  const place = placeOf(book.title, sheet.title);
  return {
    ...carry({ ...update, ...changes, place, columns, matches, returning }),
    pasted: columns.map(({ index }) => index),
  };
}

function moveAnnotations(
  update: Update,
  found: Survey,
  away: Away,
  { placed, withdrawn }: Changes,
): Request[] {
  const { book, sheet, stage, setAside } = update;
  const { rows, dataEnd } = found.matches;
  const end = endOf(update, found);
  const columns = [...found.annotations];
  for (const { old } of placed)
    if (old && !columns.some((column) => column.old === old)) columns.push({ old, cells: new Map() });
  columns.sort((a, b) => a.old.index - b.old.index);
  const planned = columns.flatMap((column): NewAnnotations[] => {
    const { old, cells } = column;
    const [header, staged] = [old.written?.header ?? '', placed.findIndex((one) => one.old === old)];
    const returning = staged < 0 ? new Map() : away.take(header);
    if (cells.size + returning.size === 0) return [];
    const usual = usualAnnotation(column, dataEnd);
    // A note may quote its cell, so it goes when that stops being public.
    const losesNotes = staged < 0 || withdrawn.includes(old.index);
    const put = (cell: object) => JSON.stringify(losesNotes ? { ...cell, note: undefined } : cell);
    const wanted = new Map(indexesOf({ start: 1, end }).map((row) => [row, usual]));
    for (const [row, cell] of returning) wanted.set(row, put(cell as object));
    for (const row of indexesOf({ start: 1, end: losesNotes ? Math.max(end, sheet.rowCount) : end })) {
      const [to, annotation] = [row < end ? rows.get(row) : row, annotationAt(column, row)];
      if (to !== undefined) wanted.set(to, put(annotation));
      if (losesNotes || to === undefined)
        setAside.add(found, row, old, annotation, losesNotes ? 'column' : 'gone');
      if (!losesNotes && to === undefined && (cells.get(row) ?? usual) !== usual)
        away.add(row, header, annotation);
    }
    if (staged < 0) return [];
    const inSheet = { sheetId: sheet.sheetId, column: old.index, rows: changesTo(column, sheet, wanted) };
    if (!stage.formatting.mixed.includes(staged)) return [inSheet];
    // This column is pasted with the stage's formats and notes.
    const inStage = [...wanted].filter(([row, annotation]) => row < stage.written && annotation !== '{}');
    return [inSheet, { sheetId: stage.sheetId, column: staged, rows: new Map(inStage) }];
  });
  return writeAnnotations(placeOf(book.title, sheet.title), planned);
}

function moveWork(update: Update, found: Survey, changes: Changes) {
  const { sheet, setAside, recorded, carried } = update;
  const away = new Away(found, update.stage.written, update.isPublic);
  for (const { row, old, cell, why } of found.typedOver) setAside.add(found, row, old, cell, why);
  carried.push({ title: sheet.title, bytes: 0 });
  const moved = {
    ...moveEntries(update, found, away, changes),
    annotating: moveAnnotations(update, found, away, changes),
  };
  const waiting = away.after(recorded.last()?.away ?? []);
  recorded.setAway(waiting, waiting.length > 0 ? ownColumnsAfter(found) : undefined);
  return moved;
}

/** Makes room for the new rows, and moves readers' work along with its rows. */
export function keepReadersWork(
  update: Update,
  old: OldColumn[],
  found: Survey | undefined,
  changes: Changes,
) {
  const { sheet, stage } = update;
  const moved = found && moveWork(update, found, changes);
  const { moving = [], annotating = [], rulesToStage = [], afterArranging = [], pasted = [] } = moved ?? {};
  const missing = Math.max(stage.written, 2) - sheet.rowCount;
  const growing = missing > 0 ? [insertRowsAtEnd(sheet.sheetId, sheet.rowCount, missing)] : [];
  const rules = sheet.rules.filter((rule) => !changes.deletedRules.includes(rule));
  return {
    beforeArranging: [
      ...renameClashes(
        update,
        old.filter(({ written }) => !written),
      ),
      ...keepingRules(sheet, rules, [...growing, ...moving], pasted, stage.written),
      ...rulesToStage,
      ...annotating,
    ],
    afterArranging,
  };
}
