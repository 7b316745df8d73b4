import { columnLetter } from '../../../shared/a1.ts';
import { Refusal } from '../errors.ts';
import { clip, formatArea, parseArea, requireInGrid } from '../model/boxes.ts';
import { columnsIn } from '../model/cells.ts';
import { display, errorText, isTemporal } from '../model/display.ts';
import type { Content, Format, Scalar, Spreadsheet } from '../model/spreadsheet.ts';
import { enter, raw, typed } from '../model/typing.ts';
import { unlessEmpty } from './mask.ts';
import { DIMENSION, type ValueRange } from './resources.ts';
import { oneOf, type Infer } from './schema.ts';

export const READ_OPTIONS = {
  majorDimension: DIMENSION,
  valueRenderOption: oneOf('FORMATTED_VALUE', 'UNFORMATTED_VALUE', 'FORMULA'),
  dateTimeRenderOption: oneOf('SERIAL_NUMBER', 'FORMATTED_STRING'),
} as const;

export const INPUT_OPTION = oneOf('RAW', 'USER_ENTERED');

export const UPDATED = {
  spreadsheetId: 'string',
  updatedRange: 'string',
  updatedRows: 'int',
  updatedColumns: 'int',
  updatedCells: 'int',
} as const;

type ReadOptions = Infer<typeof READ_OPTIONS>;

function render(content: Content, format: Format | undefined, options: ReadOptions, locale: string): Scalar {
  const { valueRenderOption = 'FORMATTED_VALUE', dateTimeRenderOption } = options;
  if (valueRenderOption === 'FORMATTED_VALUE') return display(content, format, locale);
  if (typeof content !== 'object')
    return dateTimeRenderOption === 'FORMATTED_STRING' && isTemporal(format)
      ? display(content, format, locale)
      : (content ?? '');
  if (valueRenderOption === 'FORMULA' && content.formula) return content.formula;
  if (!content.error) return render(content.value, format, options, locale);
  return errorText(content.error) + (content.error.message ? ` (${content.error.message})` : '');
}

/**
 * As at Google, empty cells at the end of a line and empty lines at the end are left out, so lines differ in length.
 */
export function readValues(file: Spreadsheet, range: string, options: ReadOptions): ValueRange {
  const { majorDimension = 'ROWS' } = options;
  const { sheet, box } = clip(parseArea(file, range));
  const columns = columnsIn(sheet, box);
  const height =
    Math.min(box.bottom, Math.max(0, ...columns.map(({ contents }) => contents.length))) - box.top;
  const byRows = majorDimension === 'ROWS';
  const [lineCount, lineLength] = byRows ? [height, columns.length] : [columns.length, height];
  const values: Scalar[][] = [];
  for (let major = 0; major < lineCount; major++) {
    const line: Scalar[] = [];
    for (let minor = 0; minor < lineLength; minor++) {
      const column = columns[byRows ? minor : major];
      const row = box.top + (byRows ? major : minor);
      line.push(render(column?.contents[row], column?.formats[row], options, file.locale));
    }
    while (line.at(-1) === '') line.pop();
    values.push(line);
  }
  while (values.at(-1)?.length === 0) values.pop();
  return { range: formatArea({ sheet, box }), majorDimension, values: unlessEmpty(values) };
}

/** A range of one cell only says where the values start. A `null` value skips its cell, and the grid never grows. */
export function writeValues(file: Spreadsheet, data: ValueRange, inputOption: string | undefined) {
  if (!inputOption) throw new Refusal("'valueInputOption' is required but not specified");
  const { range = '', majorDimension = 'ROWS', values = [] } = data;
  const asked = parseArea(file, range);
  const byRows = majorDimension === 'ROWS';
  const longest = values.reduce((length, line) => Math.max(length, line.length), 0);
  const [height, width] = byRows ? [values.length, longest] : [longest, values.length];
  const { top, left, bottom, right } = asked.box;
  const area = { sheet: asked.sheet, box: { top, left, bottom: top + height, right: left + width } };
  clip(asked);
  requireInGrid(area);
  if (range.split('!').at(-1)?.includes(':')) {
    const tried = `Requested writing within range [${range}], but tried writing to`;
    if (area.box.bottom > bottom) throw new Refusal(`${tried} row [${bottom + 1}]`);
    if (area.box.right > right) throw new Refusal(`${tried} column [${columnLetter(right)}]`);
  }
  const workload = file.caller?.workload;
  workload?.addRows(area.sheet, top, top + height);
  const parse = inputOption === 'RAW' ? raw : typed;
  let updatedCells = 0;
  enter(file, area, (row, column, format) => {
    const value = byRows ? values[row]?.[column] : values[column]?.[row];
    if (value === undefined || value === null) return undefined;
    if (typeof value === 'object') throw new Refusal(`Invalid values[${row}][${column}]: not a single value`);
    updatedCells += 1;
    workload?.addCell(value as Scalar);
    return parse(value as Scalar, format, file.locale);
  });
  const updatedRange = formatArea(updatedCells > 0 ? area : asked);
  return { spreadsheetId: file.id, updatedRange, updatedRows: height, updatedColumns: width, updatedCells };
}
