import { types } from 'node:util';
import { overlay, type Mask } from '../api/mask.ts';
import { Refusal } from '../errors.ts';
import { sort } from '../model/blocks.ts';
import { contains, formatBox, wholeOf, type Area } from '../model/boxes.ts';
import { columnsIn, editContents, editFormats, internFormat, valueOf } from '../model/cells.ts';
import { backgroundOf, display, errorText, foregroundOf, isTemporal, patternOf } from '../model/display.ts';
import type { Box, Content, Format, Spreadsheet } from '../model/spreadsheet.ts';
import { usualPattern } from '../model/locales.ts';
import { enter, numberFormatFor, raw, typed, type Entry } from '../model/typing.ts';
import { fromSerial, toSerial } from '../model/zones.ts';
import { addTag, tagsOn } from './developer-metadata.ts';
import type { OpenSheet } from './open-file.ts';

type SortKey = number | { column: number; ascending?: boolean };

function readValue(content: Content, format: Format | undefined, timeZone: string): unknown {
  if (typeof content === 'object' && content.error) return errorText(content.error);
  const value = valueOf(content) ?? '';
  return typeof value === 'number' && isTemporal(format) ? fromSerial(value, timeZone) : value;
}

function entryOf(value: unknown, format: Format | undefined, { timeZone, locale }: Spreadsheet): Entry {
  if (types.isDate(value)) {
    const content = toSerial(value.getTime(), timeZone);
    return {
      content,
      numberFormat: numberFormatFor(
        usualPattern(Number.isInteger(content) ? 'DATE' : 'DATE_TIME', locale) ?? '',
      ),
    };
  }
  if (typeof value === 'number')
    return Number.isFinite(value) ? raw(value) : { content: { error: { type: 'NUM' } } };
  return typeof value === 'boolean' ? raw(value) : typed(String(value ?? ''), format, locale);
}

/** A `Range` of `SpreadsheetApp`. Throws when it reaches outside the grid. */
export function createRange(open: OpenSheet, box: Box, getSheet: () => object, notation = formatBox(box)) {
  const { file } = open;
  const [height, width] = [box.bottom - box.top, box.right - box.left];
  if (!(height >= 1 && width >= 1))
    throw new Refusal('The number of rows and columns in the range must be at least 1.');

  function area(): Area {
    const sheet = open.sheet();
    if (!contains(wholeOf(sheet), box))
      throw new Refusal('The coordinates of the range are outside the dimensions of the sheet.');
    return { sheet, box };
  }
  area();

  // Each reader comes as a pair: `getValues` for all cells, and `getValue` for the first.
  function readers(
    name: string,
    read: (content: Content, format: Format | undefined) => unknown,
    plural = `${name}s`,
  ) {
    const rows = (count: number) => {
      const columns = columnsIn(area().sheet, box);
      return Array.from({ length: count }, (_, row) =>
        columns.map(({ contents, formats }) => read(contents[box.top + row], formats[box.top + row])),
      );
    };
    return { [`get${plural}`]: () => rows(height), [`get${name}`]: () => rows(1)[0]?.[0] };
  }

  function change(edit: (target: Area) => void): object {
    open.change(() => edit(area()));
    return range;
  }

  const write = (valueAt: (row: number, column: number) => unknown) =>
    change((target) =>
      enter(file, target, (row, column, format) => entryOf(valueAt(row, column), format, file)),
    );

  const restyle = (changes: Format, mask: Mask) =>
    change(({ sheet }) =>
      editFormats(file, sheet, box, (_row, _column, old) => internFormat(overlay(old, changes, mask))),
    );

  function setValues(values: unknown[][]): object {
    const mismatch = (what: string, given: number, size: number) =>
      new Refusal(
        `The number of ${what} in the data does not match the number of ${what} in the range. The data has ${given} but the range has ${size}.`,
      );
    if (values.length !== height) throw mismatch('rows', values.length, height);
    for (const row of values) if (row.length !== width) throw mismatch('columns', row.length, width);
    return write((row, column) => values[row]?.[column]);
  }

  function place() {
    const { id: sheetId, rowCount, columns } = area().sheet;
    if (width === 1 && height === rowCount)
      return { sheetId, line: { dimension: 'COLUMNS', index: box.left } } as const;
    if (height === 1 && width === columns.length)
      return { sheetId, line: { dimension: 'ROWS', index: box.top } } as const;
    return undefined;
  }

  const range = {
    getSheet,
    getRow: () => box.top + 1,
    getColumn: () => box.left + 1,
    getLastRow: () => box.bottom,
    getLastColumn: () => box.right,
    getNumRows: () => height,
    getNumColumns: () => width,
    getA1Notation: () => notation,
    offset(down: number, over: number, rows = height, columns = width): object {
      const [top, left] = [box.top + down, box.left + over];
      return createRange(open, { top, left, bottom: top + rows, right: left + columns }, getSheet);
    },
    ...readers('Value', (content, format) => readValue(content, format, file.timeZone)),
    ...readers('DisplayValue', (content, format) => display(content, format, file.locale)),
    ...readers('Formula', (content) => (typeof content === 'object' && content.formula) || ''),
    ...readers('NumberFormat', (_, format) => patternOf(format) ?? '0.###############'),
    ...readers('Background', (_, format) => backgroundOf(format) ?? '#ffffff'),
    ...readers('FontWeight', (_, format) => (format?.textFormat?.bold ? 'bold' : 'normal')),
    ...readers('FontColor', (_, format) => foregroundOf(format) ?? '#000000'),
    ...readers('FontSize', (_, format) => format?.textFormat?.fontSize ?? 10),
    ...readers('FontFamily', (_, format) => format?.textFormat?.fontFamily ?? 'Arial', 'FontFamilies'),
    ...readers('FontStyle', (_, format) => (format?.textFormat?.italic ? 'italic' : 'normal')),
    ...readers('HorizontalAlignment', (_, format) => format?.horizontalAlignment?.toLowerCase() ?? 'general'),
    ...readers('VerticalAlignment', (_, format) => format?.verticalAlignment?.toLowerCase() ?? 'bottom'),
    ...readers('Wrap', (_, format) => format?.wrapStrategy?.endsWith('WRAP') ?? false),
    setValues,
    setValue: (value: unknown) => write(() => value),
    setNumberFormat: (pattern: string) =>
      restyle({ numberFormat: numberFormatFor(pattern) }, { numberFormat: true }),
    setFontWeight: (weight: string) =>
      restyle({ textFormat: { bold: weight === 'bold' } }, { textFormat: { bold: true } }),
    setWrap: (wraps: boolean) =>
      restyle({ wrapStrategy: wraps ? 'WRAP' : 'OVERFLOW_CELL' }, { wrapStrategy: true }),
    clearContent: () => change(({ sheet }) => editContents(file, sheet, box, () => undefined)),
    clearFormat: () => change(({ sheet }) => editFormats(file, sheet, box, () => undefined)),
    clear(): object {
      range.clearContent();
      return range.clearFormat();
    },
    sort(keys: SortKey | SortKey[]) {
      const specs = [keys].flat().map((key) => (typeof key === 'number' ? { column: key } : key));
      const order = specs.map(({ column, ascending = true }) => ({ column: column - 1, ascending }));
      return change((target) => sort(file, target, order));
    },
    activate(): object {
      open.select({ sheetId: area().sheet.id, row: box.top, column: box.left });
      return range;
    },
    getDeveloperMetadata() {
      const line = place();
      return line ? tagsOn(open, line) : [];
    },
    addDeveloperMetadata(...args: string[]): object {
      const line = place();
      if (!line)
        throw new Refusal('Adding developer metadata to arbitrary ranges is not currently supported.');
      addTag(open, line, args);
      return range;
    },
  };
  return range;
}
