// How the About sheet looks: plain words and a table on top, and the records folded away below.
import { serialToClock } from '../../shared/cells.ts';
import { ABOUT_HEADING, checkCell, revealedCells, type AboutEntry } from '../../shared/format/about.ts';
import { listed } from '../../shared/wording.ts';
import { clearCells, first, prepareForPaste, setCellFormat, setGrid, single } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';
import { Zone } from '../google/zone.ts';

/** There is no link here, since any editor could change it to one that steals keys. */
const INTRODUCTION = [
  ABOUT_HEADING,
  'This spreadsheet is a copy in which some columns are encrypted. Their cells start with "cs" and a digit.',
  'To read them, follow the note that the owner sent you. It has your key. Never type a key into this spreadsheet.',
  'ColumnSeal rewrites this sheet at each publish, so do not type here.',
  '',
];
const CLOSING =
  'The hidden rows below are needed to unlock the columns. They hold no private key. Leave them as they are.';
const COLUMN_PIXELS = [180, 300, 190, 190, 110];

/** Each sheet's row ends with the time of its last check, its schedule, and the hidden record of both. */
const CHECK_COLUMN = 3;
const RECORD_COLUMN = COLUMN_PIXELS.length;
export const ABOUT_COLUMNS = RECORD_COLUMN + 1;

/** An entry, and the name that its sheet has now. */
export interface Listed {
  title: string;
  entry: AboutEntry;
}

const timeIn = (zone: Zone, instant: number) =>
  new Date(serialToClock(zone.toSerial(new Date(instant)))).toISOString().slice(0, 16).replace('T', ' ');

const checkCells = (zone: Zone, entry: AboutEntry) => [
  timeIn(zone, entry.check.checkedAt),
  entry.check.every ?? 'by hand',
  checkCell(entry),
];

function tableRow(zone: Zone, { title, entry }: Listed): string[] {
  const encrypted = entry.tags.filter(({ id }) => !entry.revealed.includes(id)).map(({ header }) => header);
  const shortened = encrypted.map((header) => header.slice(0, 200));
  return [
    title,
    listed(shortened, 100) || 'None',
    timeIn(zone, entry.publication.publishedAt),
    ...checkCells(zone, entry),
  ];
}

const writeTexts = (sheetId: number, rowIndex: number, columnIndex: number, rows: string[][]): Request => ({
  updateCells: {
    start: { sheetId, rowIndex, columnIndex },
    rows: rows.map((texts) => ({
      values: texts.map((stringValue) => (stringValue === '' ? {} : { userEnteredValue: { stringValue } })),
    })),
    fields: 'userEnteredValue',
  },
});

const setLines = (
  sheetId: number,
  dimension: 'ROWS' | 'COLUMNS',
  { start, end }: { start: number; end: number },
  properties: { hiddenByUser: boolean } | { pixelSize: number },
): Request => ({
  updateDimensionProperties: {
    range: { sheetId, dimension, startIndex: start, endIndex: end },
    properties,
    fields: Object.keys(properties).join(','),
  },
});

/** Replaces all that the sheet holds. */
export function writeAbout(
  sheetId: number,
  timeZone: string,
  sheets: Listed[],
  otherCells: string[],
): Request[] {
  const zone = new Zone(timeZone);
  const shown = [
    ...INTRODUCTION.map((text) => [text]),
    ['Sheet', 'Encrypted columns', 'Published', 'Last checked', 'Refreshed'],
    ...sheets.map((sheet) => tableRow(zone, sheet)),
    [''],
    [`Times are in the time zone ${timeZone}.`],
    [CLOSING],
  ];
  const records = [
    ...sheets.flatMap(({ entry }) => [...entry.fixedCells, ...revealedCells(entry)]),
    ...otherCells,
  ];
  const rowCount = shown.length + records.length;
  const columns = first(ABOUT_COLUMNS);
  const table = { start: INTRODUCTION.length, end: INTRODUCTION.length + 1 + sheets.length };
  return [
    ...prepareForPaste({ sheetId }),
    setGrid(sheetId, { rowCount, columnCount: ABOUT_COLUMNS, frozenRowCount: 0 }),
    clearCells(sheetId),
    writeTexts(sheetId, 0, 0, [...shown, ...records.map((cell) => [cell])]),
    setCellFormat({ sheetId, rows: first(rowCount), columns }, {}, ['textFormat.bold', 'wrapStrategy']),
    setCellFormat({ sheetId, rows: table, columns: first(2) }, { wrapStrategy: 'WRAP' }, ['wrapStrategy']),
    ...[0, table.start].map((row) =>
      setCellFormat({ sheetId, rows: single(row), columns }, { textFormat: { bold: true } }, [
        'textFormat.bold',
      ]),
    ),
    ...COLUMN_PIXELS.map((pixelSize, column) => setLines(sheetId, 'COLUMNS', single(column), { pixelSize })),
    setLines(sheetId, 'COLUMNS', single(RECORD_COLUMN), { hiddenByUser: true }),
    setLines(sheetId, 'ROWS', first(shown.length), { hiddenByUser: false }),
    setLines(sheetId, 'ROWS', { start: shown.length, end: rowCount }, { hiddenByUser: true }),
  ];
}

/**
 * Updates the time and schedule of one entry, in the row where `rows` has them. It writes nothing in the first column,
 * which holds the tags, so it cannot damage a tag even if a publish has moved the rows meanwhile.
 */
export function writeCheck(
  sheetId: number,
  timeZone: string,
  rows: unknown[][],
  before: AboutEntry,
  after: AboutEntry,
): Request[] {
  const row = rows.findIndex((values) => values[RECORD_COLUMN] === checkCell(before));
  return row < 0 ? [] : [writeTexts(sheetId, row, CHECK_COLUMN, [checkCells(new Zone(timeZone), after)])];
}
