import { clip, parseArea, wholeOf, type Area } from '../model/boxes.ts';
import { columnsIn } from '../model/cells.ts';
import { display } from '../model/display.ts';
import { urlOf } from '../model/spreadsheet.ts';
import type { Content, Dimension, Format, Scalar, Sheet, Spreadsheet } from '../model/spreadsheet.ts';
import { select, unlessEmpty, within, type Mask } from './mask.ts';
import { describeMetadata } from './metadata.ts';
import { gridRangeOf } from './ranges.ts';
import type {
  CellJson,
  GridData,
  SheetJson,
  SheetProperties,
  SpreadsheetJson,
  ValueJson,
} from './resources.ts';

function scalarJson(value: Scalar | undefined): ValueJson | undefined {
  if (typeof value === 'string') return { stringValue: value };
  if (typeof value === 'number') return { numberValue: value };
  return value === undefined ? undefined : { boolValue: value };
}

function enteredJson(content: Content): ValueJson | undefined {
  if (typeof content !== 'object') return scalarJson(content);
  return content.formula === undefined ? undefined : { formulaValue: content.formula };
}

function effectiveJson(content: Content): ValueJson | undefined {
  if (typeof content !== 'object') return scalarJson(content);
  return content.error ? { errorValue: content.error } : scalarJson(content.value);
}

// Builds only what the mask asks for, as this runs for millions of cells.
function cellDescriber(mask: Mask | undefined): (content: Content, format: Format | undefined) => CellJson {
  const [entered, effective, formatted, enteredFormat, effectiveFormat] = [
    'userEnteredValue',
    'effectiveValue',
    'formattedValue',
    'userEnteredFormat',
    'effectiveFormat',
  ].map((name) => within(mask, name));
  return (content, format) => {
    const cell: CellJson = {};
    if (content !== undefined) {
      if (entered) cell.userEnteredValue = select(enteredJson(content), entered);
      if (effective) cell.effectiveValue = select(effectiveJson(content), effective);
      if (formatted) cell.formattedValue = display(content, format) || undefined;
    }
    if (format && enteredFormat) cell.userEnteredFormat = select(format, enteredFormat);
    if (format && effectiveFormat) cell.effectiveFormat = select(format, effectiveFormat);
    return cell;
  };
}

// A cell that has only a format still counts, and comes back empty when the mask leaves formats out.
function describeRows({ sheet, box }: Area, mask: Mask | undefined): GridData['rowData'] {
  const columns = columnsIn(sheet, box);
  const describeCell = cellDescriber(within(mask, 'values'));
  const used = Math.max(
    0,
    ...columns.map(({ contents, formats }) => Math.max(contents.length, formats.length)),
  );
  const rows: { values?: CellJson[] }[] = [];
  for (let row = box.top; row < Math.min(box.bottom, used); row++) {
    const values: CellJson[] = [];
    columns.forEach(({ contents, formats }, index) => {
      if (contents[row] === undefined && formats[row] === undefined) return;
      while (values.length < index) values.push({});
      values.push(describeCell(contents[row], formats[row]));
    });
    if (values.length === 0) continue;
    while (rows.length < row - box.top) rows.push({});
    rows.push({ values });
  }
  return unlessEmpty(rows);
}

export interface Detail {
  /** Whether rows and columns show their developer metadata. */
  lineMetadata: boolean;
  /** For a saved file: keeps zeros, and leaves out default sizes. */
  saving?: boolean;
}

function describeLines(file: Spreadsheet, { sheet, box }: Area, dimension: Dimension, detail: Detail) {
  const isRows = dimension === 'ROWS';
  const [start, end] = isRows ? [box.top, box.bottom] : [box.left, box.right];
  const defaultSize = detail.saving ? undefined : isRows ? 21 : 100;
  const hiddenRows = new Set(sheet.hiddenRows);
  const lines: NonNullable<GridData['rowMetadata']> = Array.from({ length: end - start }, (_, offset) => {
    const column = isRows ? undefined : sheet.columns[start + offset];
    const hidden = column ? column.hidden : hiddenRows.has(start + offset);
    return { hiddenByUser: hidden || undefined, pixelSize: column?.pixelSize ?? defaultSize };
  });
  for (const entry of detail.lineMetadata ? file.metadata : []) {
    const line =
      entry.sheetId === sheet.id && entry.line?.dimension === dimension && lines[entry.line.index - start];
    if (line) (line.developerMetadata ??= []).push(describeMetadata(entry, { zeros: detail.saving }));
  }
  while (detail.saving && lines.length > 0 && !Object.values(lines.at(-1) ?? {}).some(Boolean)) lines.pop();
  return unlessEmpty(lines);
}

function describeGrid(file: Spreadsheet, area: Area, mask: Mask, detail: Detail): GridData {
  const lines = (name: string, dimension: Dimension) =>
    within(mask, name) && select(describeLines(file, area, dimension, detail), within(mask, name));
  return {
    ...select({ startRow: area.box.top || undefined, startColumn: area.box.left || undefined }, mask),
    rowData: within(mask, 'rowData') && describeRows(area, within(mask, 'rowData')),
    rowMetadata: lines('rowMetadata', 'ROWS'),
    columnMetadata: lines('columnMetadata', 'COLUMNS'),
  };
}

export function describeProperties(file: Spreadsheet, sheet: Sheet): SheetProperties {
  const gridProperties = {
    rowCount: sheet.rowCount,
    columnCount: sheet.columns.length,
    frozenRowCount: sheet.frozenRows || undefined,
    frozenColumnCount: sheet.frozenColumns || undefined,
  };
  return {
    sheetId: sheet.id,
    title: sheet.title,
    index: file.sheets.indexOf(sheet),
    sheetType: sheet.type,
    gridProperties: sheet.type === 'GRID' ? gridProperties : undefined,
    hidden: sheet.hidden || undefined,
  };
}

const metadataOn = (file: Spreadsheet, sheetId: number | undefined) =>
  unlessEmpty(
    file.metadata
      .filter((entry) => entry.sheetId === sheetId && !entry.line)
      .map((entry) => describeMetadata(entry)),
  );

function describeSheet(file: Spreadsheet, sheet: Sheet): SheetJson {
  return {
    properties: describeProperties(file, sheet),
    merges: unlessEmpty(sheet.merges.map((merge) => gridRangeOf(sheet, merge))),
    basicFilter: sheet.filter && { range: gridRangeOf(sheet, sheet.filter.box), ...sheet.filter.rules },
    developerMetadata: metadataOn(file, sheet.id),
  };
}

/** Google's `Spreadsheet` resource. With ranges it holds only their sheets; with no `detail`, no grid data. */
export function describe(
  file: Spreadsheet,
  mask: Mask,
  ranges: string[] = [],
  detail?: Detail,
): SpreadsheetJson {
  const asked = ranges.map((range) => clip(parseArea(file, range)));
  const [sheetMask, dataMask] = [within(mask, 'sheets'), within(mask, 'sheets', 'data')];
  const sheets = file.sheets.flatMap((sheet) => {
    const areas = asked.filter((area) => area.sheet === sheet);
    if (!sheetMask || (asked.length > 0 && areas.length === 0)) return [];
    if (asked.length === 0 && sheet.type === 'GRID') areas.push({ sheet, box: wholeOf(sheet) });
    const data =
      detail && dataMask && unlessEmpty(areas.map((area) => describeGrid(file, area, dataMask, detail)));
    return [{ ...(detail?.saving && sheet.extras), ...select(describeSheet(file, sheet), sheetMask), data }];
  });
  const head = {
    spreadsheetId: file.id,
    spreadsheetUrl: urlOf(file.id),
    properties: { title: file.title, locale: file.locale, timeZone: file.timeZone },
    developerMetadata: metadataOn(file, undefined),
  };
  return { ...(detail?.saving && file.extras), ...select(head, mask), sheets: unlessEmpty(sheets) };
}
