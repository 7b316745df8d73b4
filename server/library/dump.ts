// Writes a table to a sheet: all of it in place of the sheet's content, or some columns among the others.
import { rangeName } from '../../shared/a1.ts';
import { BLANK, usualFormat, type Cell } from '../../shared/cells.ts';
import { at, throwProblems } from '../../shared/failure.ts';
import { ANCHOR_KEY, namesToTry, type MetadataNames } from '../../shared/format/metadata.ts';
import { MARKER_KEY } from '../../shared/plan/table.ts';
import { requireWhole } from '../../shared/reveal/clone.ts';
import { tagOf, type EncryptedColumn } from '../../shared/reveal/column.ts';
import { Keyring } from '../../shared/reveal/keyring.ts';
import { aboutAfterRewrite } from '../clone/about.ts';
import type { Layout } from '../clone/layout.ts';
import { forgetContents } from '../clone/contents.ts';
import { deleteTags } from '../clone/metadata.ts';
import type { Book, Sheet } from '../google/book.ts';
import * as requests from '../google/requests.ts';
import { getSpreadsheet, type Request } from '../google/sheets.ts';
import { Zone } from '../google/zone.ts';
import { writeAtOnce } from '../jobs/at-once.ts';
import { obstacles } from '../jobs/obstacles.ts';
import { growthOf, pasteStage } from '../jobs/replace.ts';
import { checkRoom, planStaging, type Stage } from '../jobs/staging.ts';
import { alignRows } from './align.ts';
import { isPublished, entriesForAll, entriesForSome } from './written-entries.ts';
import { readTable } from './read.ts';
import { keyOfSheet, readLayout, type LoadedSheet } from './source.ts';
import { addTags, placementsIn, type Placement } from './tags.ts';

export interface Dump {
  book: Book;
  sheet: Sheet;
  /** What the table was read from, if anything. */
  source: LoadedSheet | undefined;
  /** The names of the columns to write, their header cells, and their rows. */
  headers: string[];
  top: Cell[];
  rows: Cell[][];
  /** The requests that format those columns, given where each lands and how many rows it has. */
  format(indexes: number[], height?: number): Request[];
}

/** Stages the columns, and commits them with `changes`. The sheet ends up at least `width` columns wide. */
function commit(
  { book, sheet, top, rows }: Dump,
  { width, witness }: { width: number; witness?: number },
  changes: (stage: Stage) => Request[],
): void {
  throwProblems(obstacles(book, [sheet]), 'Nothing was written.');
  const header = top.length > 0 ? top : [BLANK];
  const sample = rows.slice(0, 200);
  const formats = header.map((_, column) => usualFormat(sample.map((row) => row[column] ?? BLANK)));
  const shape = { rows: rows.length + 1, formats, witness };
  checkRoom(book, [shape], growthOf({ ...shape, formats: Array<string>(width).fill('') }, sheet));
  const staging = planStaging(book, [shape]);
  writeAtOnce(staging, [top.length > 0 ? [header, ...rows] : [header]], () => changes(at(staging.stages, 0)));
}

function tagChanges(
  { book, sheet }: Dump,
  names: MetadataNames,
  written: Placement[],
  untouched: EncryptedColumn[],
): Request[] {
  const ids = [...written.map(({ column }) => column), ...untouched].flatMap(
    (column) => tagOf(column)?.id ?? [],
  );
  return [
    ...addTags(book, sheet.sheetId, names, written),
    ...aboutAfterRewrite(book, names, sheet.sheetId, ids),
  ];
}

export function dumpAll(dump: Dump): void {
  const { book, sheet, source, headers, rows } = dump;
  const isOwnSheet = source?.book.id === book.id && source.layout.sheet.sheetId === sheet.sheetId;
  const { layout, names } =
    isOwnSheet && !isPublished(sheet) ? source : readLayout(book, sheet, source?.names);
  commit(dump, { width: headers.length }, (stage) => [
    ...pasteStage(stage, sheet),
    // A master's markers would now follow the wrong columns.
    requests.deleteColumnMetadata(MARKER_KEY, sheet.sheetId),
    ...deleteTags(names, sheet.sheetId),
    ...forgetContents(book, (sheetId) => sheetId === sheet.sheetId),
    ...entriesForAll(layout, names, headers),
    ...tagChanges(dump, names, placementsIn(headers, rows, source), []),
    ...dump.format([...headers.keys()]),
  ]);
}

/**
 * A column goes under its own header, or else over the column that it was renamed or decrypted from, if the table no
 * longer has that. Any other goes to its place in the table if that is empty, and else after the last column.
 */
function landingsOf(
  { names }: Layout,
  chosen: string[],
  all: string[],
  origins: Map<string, number>,
): number[] {
  const wanted = chosen.map((header) => {
    if (names.includes(header)) return names.indexOf(header);
    const origin = origins.get(header) ?? names.findIndex((name) => `${name}_decrypted` === header);
    if (origin >= 0 && origin < names.length && !all.includes(at(names, origin))) return origin;
    return all.indexOf(header) < names.length ? -1 : all.indexOf(header);
  });
  let end = Math.max(names.length, ...wanted.map((index) => index + 1));
  return wanted.map((index) => (index < 0 ? end++ : index));
}

/** The formulas of a sheet, from its header down. */
function formulasIn({ book, sheet }: Dump): (string | undefined)[][] {
  const range = rangeName(sheet.title, requests.first(sheet.rowCount));
  const { sheets } = getSpreadsheet(book, 'sheets.data.rowData.values.userEnteredValue.formulaValue', [
    range,
  ]);
  return (sheets?.[0]?.data?.[0]?.rowData ?? []).map(({ values = [] }) =>
    values.map(({ userEnteredValue }) => userEnteredValue?.formulaValue),
  );
}

/**
 * The dump's rows in the sheet's order, and each one's offset. A row of the sheet that the table lacks keeps its cells,
 * and `restoring` gives it its formulas back.
 */
function inSheetOrder(dump: Dump, layout: Layout, indexes: number[], data: ColumnSeal.Row[]) {
  const { book, sheet } = dump;
  const { sheetId, title } = sheet;
  const { columns } = readTable(book, layout, [], new Keyring([]));
  const others = columns.filter(
    ({ cells }, index) => !indexes.includes(index) && cells.some(({ value }) => value !== ''),
  );
  if (others.length === 0) return { rows: dump.rows, offsets: [...data.keys()], restoring: [] };
  const formulas = formulasIn(dump);
  const height = at(others, 0).cells.length;
  const offsets = alignRows(data, {
    key: keyOfSheet({ spreadsheetId: book.id, sheetId }),
    title,
    // Writing one column can change what the formulas of another give.
    columns: columns.filter(
      (column, index) => others.includes(column) && !formulas.some((row) => row[index]),
    ),
    height,
    zone: new Zone(book.timeZone),
  });
  const given = new Map(offsets.map((offset, index) => [offset, at(dump.rows, index)]));
  const restoring: Request[] = [];
  const keptIn = (offset: number) =>
    indexes.map((index) => {
      const formula = formulas[offset + 1]?.[index];
      const area = { sheetId, rows: requests.single(offset + 1), columns: requests.single(index) };
      if (formula) restoring.push(requests.fillFormula(area, formula));
      return columns[index]?.cells[offset] ?? BLANK;
    });
  const length = offsets.reduce((most, offset) => Math.max(most, offset + 1), height);
  const rows = Array.from({ length }, (_, offset) => given.get(offset) ?? keptIn(offset));
  return { rows, offsets, restoring };
}

/** Writes only the dump's columns, out of a table with the headers `all` and the rows `data`. Gives where they landed. */
export function dumpSome(dump: Dump, all: string[], data: ColumnSeal.Row[], origins: Map<string, number>) {
  const { book, sheet, source, headers } = dump;
  const { sheetId } = sheet;
  const { layout, names } = readLayout(book, sheet, source?.names);
  requireWhole(book, layout);
  const indexes = landingsOf(layout, headers, all, origins);
  const { rows, offsets, restoring } = inSheetOrder(dump, layout, indexes, data);
  const placements = placementsIn(headers, rows, source).map((placement) => ({
    ...placement,
    index: at(indexes, placement.index),
    anchor: -1,
  }));
  const untouched = layout.encryptedColumns.filter(({ index }) => !indexes.includes(index));
  const width = Math.max(sheet.columnCount, ...indexes.map((index) => index + 1));

  function outdatedMetadata(index: number, position: number): Request[] {
    const tagKeys = namesToTry(names).map(({ encrypted }) => encrypted);
    const keys = layout.names[index] === headers[position] ? tagKeys : [...tagKeys, ANCHOR_KEY, MARKER_KEY];
    return (layout.head.columns[index]?.metadata ?? [])
      .filter(({ key }) => keys.includes(key))
      .map(({ key }) => requests.deleteMetadata(key, requests.onColumn(sheetId, index)));
  }

  // No two encrypted cells are alike, so such a column is the surest sign that rows have moved.
  const witness = untouched[0]?.index ?? [...layout.names.keys()].find((index) => !indexes.includes(index));
  commit({ ...dump, rows }, { width, witness }, (stage) => {
    const rowCount = Math.max(sheet.rowCount, stage.written);
    const written = requests.first(stage.written);
    return [
      ...requests.prepareForPaste(sheet),
      requests.setGrid(sheetId, { rowCount, columnCount: width }),
      ...indexes.flatMap((index, position) => [
        requests.clearValues({ sheetId, rows: requests.first(rowCount), columns: requests.single(index) }),
        requests.copyArea(
          { sheetId: stage.sheetId, rows: written, columns: requests.single(position) },
          { sheetId, rows: written, columns: requests.single(index) },
        ),
      ]),
      requests.deleteSheet(stage.sheetId),
      ...restoring,
      ...indexes.flatMap(outdatedMetadata),
      ...entriesForSome(layout, names, headers, indexes),
      ...tagChanges(dump, names, placements, untouched),
      ...dump.format(indexes, rows.length),
    ];
  });
  return { indexes, offsets, height: rows.length };
}
