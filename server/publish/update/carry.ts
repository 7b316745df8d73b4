// Moves readers' cells to their new rows. They are copied into spare columns of the stage, and pasted back with the
// published rows. Sheets does the copying, so formulas, links, notes and colours come along.
import { indexesOf, spansOf, type Span } from '../../../shared/a1.ts';
import { at, failedWith } from '../../../shared/failure.ts';
import { checkLimit } from '../../../shared/limits.ts';
import type { Book, Sheet } from '../../google/book.ts';
import { shifted } from '../../google/references.ts';
import { areaOf, clearEntries, copyArea, first, setGrid, single } from '../../google/requests.ts';
import { applyBatch, type CellData, type Request, type FormatRule } from '../../google/sheets.ts';
import { FEW_CELLS, heightOf, LONG_CHARACTERS } from '../../jobs/budget.ts';
import type { ReadersCopies } from '../../jobs/commit.ts';
import { columnAfter, keepingFilters } from '../../jobs/filters.ts';
import { underLease, type Stage, type Staging } from '../../jobs/staging.ts';
import { clearRowsOf } from './copies.ts';
import type { Matches } from './follow-rows.ts';
import { afterColumns, afterRows, rowMapping, writeFormulas } from './formulas.ts';
import { ENTRY_FIELDS, type ReadersColumn } from './readers-cells.ts';
import { liftingRules } from './rules.ts';

/** One batch of copies stays well inside the budget even if all its cells are long, and inside 2 MB. */
const BATCH = { cells: 40_000, requests: 3_000 };
/** More copies than this would not end within one execution. */
const MOST_COPIES = 15_000;
/** At about 250 bytes each, these take half of the 2 MB that the commit may have. */
const MOST_LATE_FORMULAS = 4_000;

/** How much copying the commit itself still has room for. Sheets take from it in turn. */
export const roomInCommit = () => ({ cells: 25_000, requests: 1_500 });

export interface Carrying {
  staging: Staging;
  book: Book;
  sheet: Sheet;
  stage: Stage;
  place: string;
  columns: ReadersColumn[];
  matches: Matches;
  /** By column and new row, the entries whose rows have come back. */
  returning: Map<number, Map<number, CellData>>;
  room: ReturnType<typeof roomInCommit>;
  carried: ReadersCopies[];
  /** The commit's requests that insert, move and delete the sheet's columns. */
  arranging: Request[];
  /** The commit deletes these, so they must not get to the stage and come back from there. */
  deletedRules: FormatRule[];
}

interface Strip {
  own: Span;
  spare: Span;
}

interface Run extends Span {
  to: number;
}

/** Rows that stay neighbours move in one copy, of at most `most` rows. */
function runsOf(rows: Matches['rows'], most: number): Run[] {
  const runs: Run[] = [];
  for (const [row, to] of [...rows].sort(([a], [b]) => a - b)) {
    const last = runs[runs.length - 1];
    if (last?.end === row && last.to + heightOf(last) === to && heightOf(last) < most) last.end += 1;
    else runs.push({ start: row, end: row + 1, to });
  }
  return runs;
}

/**
 * Chooses spare columns of the stage for readers' columns. A copy shifts a formula's references, and one that is
 * shifted past column A becomes #REF! for good. So no spare column is further left than its original is, or will be.
 */
function stripsOf({ sheet, stage, columns, arranging }: Carrying): Strip[] {
  let free = stage.formats.length;
  return spansOf(columns.map(({ index }) => index)).map((own) => {
    const start = Math.max(free, own.start, columnAfter(arranging, sheet.sheetId, own.start) ?? 0);
    free = start + heightOf(own);
    return { own, spare: { start, end: free } };
  });
}

function spareFor(strips: Strip[], column: number): number {
  const { own, spare } = at(
    strips.filter((strip) => strip.own.end > column),
    0,
  );
  return spare.start + column - own.start;
}

const returns = ({ stage: { sheetId }, returning }: Carrying, strips: Strip[]): Request[] =>
  [...returning].flatMap(([column, cells]) =>
    [...cells].map(([rowIndex, cell]) => ({
      updateCells: {
        start: { sheetId, rowIndex, columnIndex: spareFor(strips, column) },
        rows: [{ values: [cell] }],
        fields: ENTRY_FIELDS.join(),
      },
    })),
  );

/** The copies may be sent before the commit has cleared the cells that it takes out. */
const clearTaken = ({ stage, columns, matches }: Carrying, strips: Strip[]): Request[] =>
  clearRowsOf(
    stage.sheetId,
    columns.map(({ index, cells }) => [
      spareFor(strips, index),
      [...cells].flatMap(([row, { isTaken }]) => (isTaken ? (matches.rows.get(row) ?? []) : [])),
    ]),
  );

/**
 * Corrects the formulas in the stage that a copy alone would leave pointing at other cells. `early` makes them right for
 * the commit's own paste. `late` makes them right for a paste that is left until the columns have been arranged.
 */
function corrections({ sheet, stage, columns, matches, returning, arranging }: Carrying, strips: Strip[]) {
  const moves = rowMapping(matches, stage.written);
  const arranged = (column: number) => columnAfter(arranging, sheet.sheetId, column);
  const each = columns.map(({ index, cells }) => {
    const spare = spareFor(strips, index);
    const [early, late]: [[number, string][], [number, string][]] = [[], []];
    const formulas: [to: number, wanted: string, inStage: string][] = [];
    for (const [row, { formula }] of cells) {
      const to = matches.rows.get(row);
      if (formula === undefined || to === undefined) continue;
      formulas.push([
        to,
        afterRows(formula, row, sheet.title, moves),
        shifted(formula, to - row, spare - index),
      ]);
    }
    for (const [to, { userEnteredValue: { formulaValue } = {} }] of returning.get(index) ?? [])
      if (formulaValue) formulas.push([to, formulaValue, formulaValue]);
    for (const [to, wanted, inStage] of formulas) {
      const staged = shifted(wanted, 0, spare - index);
      if (staged !== inStage) early.push([to, staged]);
      if (arranging.length === 0) continue;
      const final = shifted(
        afterColumns(wanted, sheet.title, arranged),
        0,
        spare - (arranged(index) ?? index),
      );
      // Arranging the sheet also changes the staged references that name it.
      if (final !== staged || staged.includes(sheet.title.replace(/'/g, "''"))) late.push([to, final]);
    }
    return {
      early: writeFormulas(stage.sheetId, spare, early),
      late: writeFormulas(stage.sheetId, spare, late),
    };
  });
  return { early: each.flatMap(({ early }) => early), late: each.flatMap(({ late }) => late) };
}

/** Adds readers' cells to the stage's load, and gives their bytes. */
function addToWeight({ stage, columns, matches }: Carrying): number {
  let bytes = 0;
  const partOfRow = stage.parts.flatMap((part) => Array<typeof part>(part.rows).fill(part));
  for (const part of stage.parts) part.cells += part.rows * columns.length;
  for (const { cells } of columns) {
    for (const [row, { characters }] of cells) {
      const part = partOfRow[matches.rows.get(row) ?? -1];
      if (!part) continue;
      part.bytes += 3 * characters;
      bytes += 3 * characters;
      if (characters >= LONG_CHARACTERS) part.long += 1;
    }
  }
  return bytes;
}

function cellsIn({ copyPaste }: Request): number {
  const { rows, columns } = areaOf(copyPaste?.destination ?? {});
  return heightOf(rows) * heightOf(columns);
}

/** One copy as two of half its height. A source of one row fills both. */
function halvesOf({ copyPaste }: Request): Request[] {
  const [from, to] = [areaOf(copyPaste?.source ?? {}), areaOf(copyPaste?.destination ?? {})];
  const half = heightOf(to.rows) >> 1;
  return (['end', 'start'] as const).map((edge) => {
    const cut = (area: typeof to) =>
      heightOf(area.rows) > 1 ? { ...area, rows: { ...area.rows, [edge]: area.rows.start + half } } : area;
    return copyArea(cut(from), cut(to));
  });
}

function sendAhead({ staging, book, sheet, deletedRules }: Carrying, copies: Request[]): void {
  const requests = [...copies];
  for (let [start, most] = [0, BATCH.requests]; start < requests.length;) {
    let cells = 0;
    const batch = requests
      .slice(start, start + most)
      .filter((request, index) => (cells += cellsIn(request)) <= BATCH.cells || index === 0);
    const one = at(batch, 0);
    const divisible =
      batch.length > 1 ||
      (cellsIn(one) > FEW_CELLS && heightOf(areaOf(one.copyPaste?.destination ?? {}).rows) > 1);
    try {
      const lifted = liftingRules(sheet.sheetId, sheet.rules, deletedRules, batch);
      underLease(staging, () => applyBatch(book, keepingFilters(book, lifted), { divisible }));
      [start, most] = [start + batch.length, Math.min(BATCH.requests, 2 * most)];
    } catch (error) {
      if (!divisible || !failedWith(error, 'too-large')) throw error;
      if (batch.length === 1) requests.splice(start, 1, ...halvesOf(one));
      most = Math.max(1, batch.length >> 1);
    }
  }
}

/**
 * Gives the commit's requests that move readers' cells. If the copies into the stage are too many for the commit, they
 * are sent now, which changes only the stage. `rulesToStage` copies the columns' conditional rules to the stage, so
 * that they survive if the paste back is left for later batches.
 */
export function carry(carrying: Carrying): Record<'moving' | 'rulesToStage' | 'afterArranging', Request[]> {
  const { sheet, stage, columns, matches, room } = carrying;
  const strips = stripsOf(carrying);
  const own = (rows: Span, span: Span) => ({ sheetId: sheet.sheetId, rows, columns: span });
  const spare = (rows: Span, span: Span) => ({ sheetId: stage.sheetId, rows, columns: span });
  const copy = (from: Span, to: Span, type?: string) =>
    strips.map((strip) => copyArea(own(from, strip.own), spare(to, strip.spare), type));
  const most = Math.ceil(BATCH.cells / 8 / columns.length);
  const move = (run: Run) => copy(run, { start: run.to, end: run.to + heightOf(run) });
  const isUsed = (row: number) => columns.some(({ cells }) => cells.get(row)?.isWork);

  // New rows are made to look like a row that has no entry, with its dropdowns and unticked boxes.
  const model = indexesOf({ start: 1, end: matches.dataEnd }).find((row) => !isUsed(row));
  const backdrop = indexesOf(first(Math.ceil((stage.written - 1) / most))).flatMap((page) => {
    const rows = { start: 1 + page * most, end: Math.min(stage.written, 1 + (page + 1) * most) };
    if (model !== undefined) return copy(single(model), rows);
    return [...copy(single(1), rows), ...strips.map((strip) => clearEntries(spare(rows, strip.spare)))];
  });
  const widen = setGrid(stage.sheetId, { columnCount: Math.max(...strips.map((strip) => strip.spare.end)) });
  const runs = runsOf(matches.rows, most);
  const usedRuns = runs.filter((run) => indexesOf(run).some(isUsed));
  // Rows with no entry are moved too where there is room, in case someone types in one just now.
  const { early, late } = corrections(carrying, strips);
  const moves = [
    ...(runs.length * strips.length <= room.requests / 2 ? runs : usedRuns).flatMap(move),
    ...clearTaken(carrying, strips),
    ...returns(carrying, strips),
    ...early,
  ];
  const cure =
    "Move the added columns to another sheet, or keep the order of the master's rows. Nothing was published.";
  checkLimit(
    `Keeping the added columns of ${carrying.place} with their rows would take`,
    moves.length,
    MOST_COPIES,
    'moves',
    cure,
  );
  checkLimit(
    `Changing the columns of ${carrying.place} would mean rewriting`,
    late.length,
    MOST_LATE_FORMULAS,
    'separate formulas in its added columns',
    'Move those columns to another sheet, or fill one formula down every row. Nothing was published.',
  );

  const copies = [widen, ...backdrop, ...moves];
  const cells = 4 * stage.written * columns.length;
  const fits = cells <= room.cells && copies.length <= room.requests;
  if (fits) [room.cells, room.requests] = [room.cells - cells, room.requests - copies.length];
  else sendAhead(carrying, copies);
  const modelCharacters = columns.reduce(
    (sum, column) => sum + (column.cells.get(model ?? 1)?.characters ?? 0),
    0,
  );
  const bytes = addToWeight(carrying) + 3 * modelCharacters * stage.written;

  const all = first(stage.written);
  const rulesToStage = fits ? copy(all, all, 'PASTE_CONDITIONAL_FORMATTING') : [];
  if (fits)
    carrying.carried.push({
      title: sheet.title,
      bytes,
      sendAhead() {
        sendAhead(carrying, copies);
        return [...copies, ...rulesToStage];
      },
    });
  const below = { start: stage.written, end: matches.dataEnd };
  const moving = [
    ...(fits ? copies : []),
    ...copy(first(1), first(1)),
    ...strips.flatMap((strip) => [
      copyArea(spare(all, strip.spare), own(all, strip.own)),
      ...(heightOf(below) > 0 ? [clearEntries(own(below, strip.own))] : []),
    ]),
  ];
  return { moving, rulesToStage, afterArranging: late };
}
