import type { Area } from '../model/boxes.ts';
import { columnsIn } from '../model/cells.ts';
import { display } from '../model/display.ts';
import { hyperlinkOf } from '../model/links.ts';
import type { Content, Details, Format, Scalar } from '../model/spreadsheet.ts';
import { select, unlessEmpty, within, type Mask } from './mask.ts';
import type { CellJson, GridData, ValueJson } from './resources.ts';

function scalarJson(value: Scalar | undefined): ValueJson | undefined {
  if (typeof value === 'string') return { stringValue: value };
  if (typeof value === 'number') return { numberValue: value };
  return value === undefined ? undefined : { boolValue: value };
}

function enteredJson(content: Content): ValueJson | undefined {
  if (typeof content !== 'object') return scalarJson(content);
  return content.formula === undefined ? scalarJson(content.value) : { formulaValue: content.formula };
}

function effectiveJson(content: Content): ValueJson | undefined {
  if (typeof content !== 'object') return scalarJson(content);
  return content.error ? { errorValue: content.error } : scalarJson(content.value);
}

/** Selects from each format once, as the cells of a column mostly share theirs. */
function formatSelector(mask: Mask | undefined) {
  const selected = new Map<Format, Format | undefined>();
  return (format: Format) => {
    if (!selected.has(format)) selected.set(format, select(format, mask));
    return selected.get(format);
  };
}

// Builds only what the mask asks for, as this runs for millions of cells.
function cellDescriber(mask: Mask | undefined, locale: string) {
  const [entered, effective, formatted, enteredFormat, effectiveFormat] = [
    'userEnteredValue',
    'effectiveValue',
    'formattedValue',
    'userEnteredFormat',
    'effectiveFormat',
  ].map((name) => within(mask, name));
  const [hyperlink, runs, chips, note, validation] = [
    'hyperlink',
    'textFormatRuns',
    'chipRuns',
    'note',
    'dataValidation',
  ].map((name) => within(mask, name));
  const [asEntered, asEffective] = [formatSelector(enteredFormat), formatSelector(effectiveFormat)];
  const takesScalars = ['stringValue', 'numberValue', 'boolValue'].every((name) => within(effective, name));
  return (content: Content, format: Format | undefined, details: Details | undefined): CellJson => {
    const cell: CellJson = {};
    if (content !== undefined) {
      if (entered) cell.userEnteredValue = select(enteredJson(content), entered);
      if (takesScalars && typeof content !== 'object') cell.effectiveValue = scalarJson(content);
      else if (effective) cell.effectiveValue = select(effectiveJson(content), effective);
      if (formatted) cell.formattedValue = display(content, format, locale) || undefined;
      if (hyperlink) cell.hyperlink = hyperlinkOf(content, format);
    }
    if (typeof content === 'object') {
      cell.textFormatRuns = select(content.textFormatRuns, runs);
      cell.chipRuns = select(content.chipRuns, chips);
    }
    if (details) {
      cell.note = select(details.note, note);
      cell.dataValidation = select(details.dataValidation, validation);
    }
    if (format && enteredFormat) cell.userEnteredFormat = asEntered(format);
    if (format && effectiveFormat) cell.effectiveFormat = asEffective(format);
    return cell;
  };
}

// A cell that has only a format or a note still counts, and comes back empty when the mask leaves that out.
export function describeRows(
  { sheet, box }: Area,
  mask: Mask | undefined,
  locale: string,
): GridData['rowData'] {
  const columns = columnsIn(sheet, box);
  const describeCell = cellDescriber(within(mask, 'values'), locale);
  const used = Math.max(
    0,
    ...columns.map(({ contents, formats, details }) =>
      Math.max(contents.length, formats.length, details.length),
    ),
  );
  const rows: { values?: CellJson[] }[] = [];
  for (let row = box.top; row < Math.min(box.bottom, used); row++) {
    const values: CellJson[] = [];
    columns.forEach(({ contents, formats, details }, index) => {
      if (contents[row] === undefined && formats[row] === undefined && details[row] === undefined) return;
      while (values.length < index) values.push({});
      values.push(describeCell(contents[row], formats[row], details[row]));
    });
    if (values.length === 0) continue;
    while (rows.length < row - box.top) rows.push({});
    rows.push({ values });
  }
  return unlessEmpty(rows);
}
