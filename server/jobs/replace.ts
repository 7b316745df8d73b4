import type { Span } from '../../shared/a1.ts';
import { at } from '../../shared/failure.ts';
import type { Sheet } from '../google/book.ts';
import * as requests from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';
import type { Stage, StageShape, Staging } from './staging.ts';

export type Target = Pick<Sheet, 'sheetId' | 'rowCount' | 'columnCount'>;

/** How many cells a sheet gains if the stage is full. */
export const growthOf = ({ rows, formats }: StageShape, { rowCount, columnCount }: Target): number =>
  Math.max(rows, rowCount) * Math.max(formats.length, columnCount) - rowCount * columnCount;

const contentOf = ({ sheetId, written, formats }: Stage): requests.Area => ({
  sheetId,
  rows: requests.first(Math.max(written, 1)),
  columns: requests.first(formats.length),
});

/** Makes a stage a visible sheet. */
export const promoteStage = ({ sheetId, written }: Stage, title: string): Request[] => [
  requests.showSheetAs(sheetId, title),
  requests.setGrid(sheetId, { rowCount: Math.max(written, 2) }),
];

/**
 * Puts a stage's content into an existing sheet. The sheet keeps its id and never shrinks, so links and formulas that
 * point at it go on working.
 */
export const pasteStage = (stage: Stage, target: Target): Request[] => [
  ...requests.prepareForPaste(target),
  requests.setGrid(target.sheetId, {
    rowCount: Math.max(target.rowCount, stage.written, 2),
    columnCount: Math.max(target.columnCount, stage.formats.length),
  }),
  requests.clearCells(target.sheetId),
  requests.copyArea(contentOf(stage), { ...contentOf(stage), sheetId: target.sheetId }),
  requests.deleteSheet(stage.sheetId),
];

/** A paste of values alone brings no number formats. This sets them, for each stage's column that `positionOf` places. */
export function numberFormats(
  stage: Stage,
  sheetId: number,
  positionOf: (column: number) => number | undefined,
): Request[] {
  const set = (column: number, rows: Span, format: string) => {
    const position = positionOf(column);
    return position === undefined
      ? []
      : requests.setNumberFormat({ sheetId, rows, columns: requests.single(position) }, format);
  };
  const body = { start: 1, end: Math.max(stage.written, 2) };
  const { runs, formats } = stage.formatting;
  return [
    ...stage.formats.flatMap((format, column) => (format === '' ? [] : set(column, body, format))),
    ...runs.flatMap(([column, start, end, format]) => set(column, { start, end }, at(formats, format))),
  ];
}

export const freezeHeader = (sheetId: number, width: number): Request[] => [
  requests.setGrid(sheetId, { frozenRowCount: 1 }),
  requests.boldHeader(sheetId, requests.first(width)),
];

/** On a sheet that a reveal has added to a clone, and on each of its columns. The next publish removes that sheet. */
export const REVEALED_KEY = 'columnseal-revealed';

const markRevealed = ({ sheetId, formats }: Stage): Request[] =>
  [requests.onSheet(sheetId), ...formats.map((_, column) => requests.onColumn(sheetId, column))].map(
    (place) => requests.addMetadata(place, REVEALED_KEY, '1'),
  );

/** Shows each stage as a new sheet under a frozen header. Only a reveal does so in a spreadsheet that it did not make. */
export const promoteAll = ({ stages, placeholders }: Staging, titles: string[]): Request[] =>
  stages.flatMap((stage, index) => [
    ...promoteStage(stage, titles[index] ?? stage.title),
    ...freezeHeader(stage.sheetId, stage.formats.length),
    ...(placeholders ? [] : markRevealed(stage)),
  ]);
