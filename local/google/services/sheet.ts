import { Refusal } from '../errors.ts';
import { sort } from '../model/blocks.ts';
import { parseBox, wholeOf } from '../model/boxes.ts';
import { extentOf } from '../model/cells.ts';
import { deleteLines, insertLines, moveLines, resize } from '../model/dimensions.ts';
import { freeze, hideSheet, renameSheet, sheetById } from '../model/sheets.ts';
import type { Box, Dimension, Sheet } from '../model/spreadsheet.ts';
import { addTag, finderOf, tagsOn } from './developer-metadata.ts';
import type { OpenFile } from './open-file.ts';
import { createRange } from './range.ts';

type Range = ReturnType<typeof createRange>;

const LIST_METHODS = [
  'setValue',
  'setNumberFormat',
  'setFontWeight',
  'setWrap',
  'clear',
  'clearContent',
  'clearFormat',
] as const;

/** A `Sheet` of `SpreadsheetApp`. Its rows and columns count from 1. */
export function createSheet(open: OpenFile, sheetId: number, getParent: () => object) {
  const { file } = open;
  const model = () => sheetById(file, sheetId);
  const rangeOf = (box: Box, notation?: string): Range =>
    createRange({ ...open, sheet: model }, box, (): object => sheet, notation);

  function change(edit: (target: Sheet) => void): object {
    open.change(() => edit(model()));
    return sheet;
  }

  function getRange(row: number | string, column = NaN, rows = 1, columns = 1): Range {
    if (typeof row !== 'string')
      return rangeOf({ top: row - 1, left: column - 1, bottom: row - 1 + rows, right: column - 1 + columns });
    const box = parseBox(row, model());
    if (!box) throw new Refusal('Range not found');
    // Whole rows and whole columns keep their notation.
    return rangeOf(box, /^([A-Z]+:[A-Z]+|\d+:\d+)$/.test(row) ? row : undefined);
  }

  function getRangeList(notations: string[]) {
    if (notations.length === 0) throw new Refusal('Ranges must have at least one range.');
    const ranges = notations.map((notation) => getRange(notation));
    const onEach =
      (name: (typeof LIST_METHODS)[number]) =>
      (value: never): object => {
        for (const range of ranges) range[name](value);
        return list;
      };
    const list = {
      getRanges: () => ranges,
      ...Object.fromEntries(LIST_METHODS.map((name) => [name, onEach(name)])),
    };
    return list;
  }

  function getCurrentCell(): Range {
    const selection = open.selection();
    return selection.sheetId === sheetId ? getRange(selection.row + 1, selection.column + 1) : getRange(1, 1);
  }

  function lineMethods(name: 'Row' | 'Column', dimension: Dimension) {
    const lines = (start: number, count: number) => ({
      sheet: model(),
      dimension,
      start,
      end: start + count,
    });
    const before = (at: number, count = 1) => change(() => insertLines(file, lines(at - 1, count), false));
    const after = (at: number, count = 1) => change(() => insertLines(file, lines(at, count), true));
    const remove = (at: number, count = 1) => change(() => deleteLines(file, lines(at - 1, count)));
    const move = (range: Range, to: number) => {
      const [at, count] =
        name === 'Row' ? [range.getRow(), range.getNumRows()] : [range.getColumn(), range.getNumColumns()];
      change(() => moveLines(file, lines(at - 1, count), to - 1));
    };
    return {
      [`insert${name}s`]: before,
      [`insert${name}Before`]: before,
      [`insert${name}sBefore`]: before,
      [`insert${name}After`]: after,
      [`insert${name}sAfter`]: after,
      [`delete${name}`]: remove,
      [`delete${name}s`]: remove,
      [`move${name}s`]: move,
    };
  }

  const sheet = {
    getParent,
    getSheetId: () => sheetId,
    getName: () => model().title,
    getSheetName: () => model().title,
    getIndex: () => file.sheets.indexOf(model()) + 1,
    isSheetHidden: () => model().hidden,
    getMaxRows: () => model().rowCount,
    getMaxColumns: () => model().columns.length,
    getLastRow: () => extentOf(model()).rows,
    getLastColumn: () => extentOf(model()).columns,
    getFrozenRows: () => model().frozenRows,
    getFrozenColumns: () => model().frozenColumns,
    getRange,
    getRangeList,
    getCurrentCell,
    getActiveCell: getCurrentCell,
    getActiveRange: getCurrentCell,
    getDataRange() {
      const { rows, columns } = extentOf(model());
      return getRange(1, 1, rows || 1, columns || 1);
    },
    setName: (title: string) => change((target) => renameSheet(file, target, title)),
    setFrozenRows: (rows: number) => void change((target) => freeze(target, rows, target.frozenColumns)),
    hideSheet: () => change((target) => hideSheet(file, target, true)),
    showSheet: () => change((target) => hideSheet(file, target, false)),
    activate: (): object => getCurrentCell().activate() && sheet,
    clear: (): object => rangeOf(wholeOf(model())).clear() && sheet,
    clearContents: (): object => rangeOf(wholeOf(model())).clearContent() && sheet,
    appendRow(values: unknown[]): object {
      const row = extentOf(model()).rows + 1;
      change((target) => {
        resize(file, target, 'ROWS', Math.max(target.rowCount, row));
        resize(file, target, 'COLUMNS', Math.max(target.columns.length, values.length));
      });
      getRange(row, 1, 1, values.length).setValues([values]);
      return sheet;
    },
    sort: (column: number, ascending = true) =>
      change((target) => {
        const box = { ...wholeOf(target), top: target.frozenRows };
        sort(file, { sheet: target, box }, [{ column: column - 1, ascending }]);
      }),
    ...lineMethods('Row', 'ROWS'),
    ...lineMethods('Column', 'COLUMNS'),
    createDeveloperMetadataFinder: () => finderOf(open, (entry) => entry.sheetId === sheetId),
    getDeveloperMetadata: () => tagsOn(open, { sheetId }),
    addDeveloperMetadata(...args: string[]): object {
      addTag(open, { sheetId }, args);
      return sheet;
    },
  };
  return sheet;
}
