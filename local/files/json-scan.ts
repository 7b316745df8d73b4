// A saved spreadsheet can be longer than the longest string that Node holds. This finds its rows without parsing
// them, so that they can be parsed a block at a time.
import { chunksOf, type Source } from './source.ts';

const BLOCK_BYTES = 500_000;
const [QUOTE, BACKSLASH, COMMA, NEWLINE, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] =
  Buffer.from('"\\,\n[]{}');

/** How many lists and objects are open inside `{ sheets: [{ data: [{ rowData: [`, and inside a row's `values`. */
const ROWS_DEPTH = 6;
const CELLS_DEPTH = 8;
const PATH_TO_ROWS = ['', 'sheets', '', 'data', '', 'rowData'].join();

/** Some whole rows, from one byte up to another, without the commas around them. */
export interface Stretch {
  start: number;
  end: number;
  /** The line of the file on which it starts. */
  line: number;
  /** The place of its first row in the list. */
  row: number;
}

/** What is between the brackets of one `rowData`. */
export interface RowList {
  start: number;
  end: number;
  lineBreaks: number;
  rows: number;
  columns: number;
  stretches: Stretch[];
}

/** Finds every list of rows in a resource that is UTF-8. It checks no syntax: whoever parses the parts does. */
export function findRowLists(source: Source): RowList[] {
  const lists: RowList[] = [];
  /**
   * The way down to the present place, as in `PATH_TO_ROWS`: the name of each open list, and '' for each open object.
   */
  const path: string[] = [];
  let list: RowList | undefined;
  let stretch: Stretch = { start: 0, end: 0, line: 1, row: 0 };
  let [depth, line, cells, textStart, textEnd] = [0, 1, 0, 0, 0];
  let [inText, escaped] = [false, false];

  function open(isList: boolean, position: number): void {
    const isNamed = isList && textEnd - textStart <= 'rowData'.length;
    path.length = depth - 1;
    path.push(isNamed ? source.read(textStart, textEnd).toString() : '');
    if (depth < ROWS_DEPTH || path.join() !== PATH_TO_ROWS) return;
    list = { start: position + 1, end: 0, lineBreaks: 0, rows: 0, columns: 0, stretches: [] };
    stretch = { start: position + 1, end: 0, line, row: 0 };
  }

  function cut(rows: RowList, position: number): void {
    rows.stretches.push({ ...stretch, end: position });
    stretch = { start: position + 1, end: 0, line, row: rows.rows };
  }

  function close(rows: RowList, position: number): void {
    cut(rows, position);
    lists.push({ ...rows, end: position, lineBreaks: line - (rows.stretches[0]?.line ?? line) });
    list = undefined;
  }

  function scan(chunk: Buffer, offset: number): void {
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (inText) {
        if (escaped) escaped = false;
        else if (byte === BACKSLASH) escaped = true;
        else if (byte === QUOTE) {
          inText = false;
          textEnd = offset + at;
        }
      } else if (byte === QUOTE) {
        inText = true;
        textStart = offset + at + 1;
      } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
        depth += 1;
        if (depth >= 1 && depth <= ROWS_DEPTH) open(byte === OPEN_LIST, offset + at);
        else if (list && depth === ROWS_DEPTH + 1) list.rows += 1;
        else if (depth === CELLS_DEPTH) cells = 0;
        else if (list && depth === CELLS_DEPTH + 1) list.columns = Math.max(list.columns, ++cells);
      } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
        if (list && depth === ROWS_DEPTH) close(list, offset + at);
        depth -= 1;
      } else if (byte === NEWLINE) line += 1;
      else if (byte === COMMA && list && depth === ROWS_DEPTH && offset + at - stretch.start > BLOCK_BYTES)
        cut(list, offset + at);
    }
  }

  for (const { chunk, offset } of chunksOf(source)) scan(chunk, offset);
  if (list) throw new Error('It is not valid JSON, as it stops short. Correct it, or save it again.');
  return lists;
}
