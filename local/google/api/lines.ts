import { put, trim } from '../model/cells.ts';
import { requireLines } from '../model/dimensions.ts';
import type { Spreadsheet } from '../model/spreadsheet.ts';
import { overlay, parseMask, within } from './mask.ts';
import { linesOf } from './ranges.ts';
import { DIMENSION_RANGE, LINE_PROPERTIES } from './resources.ts';
import type { Infer } from './schema.ts';

export const UPDATE_LINES = {
  range: DIMENSION_RANGE,
  properties: LINE_PROPERTIES,
  fields: 'string',
} as const;

export function updateLines(
  file: Spreadsheet,
  { range, properties, fields }: Infer<typeof UPDATE_LINES>,
): void {
  const mask = parseMask(fields, LINE_PROPERTIES);
  const lines = linesOf(file, range);
  requireLines(lines);
  const { sheet, start, end } = lines;
  const isInside = (index: number) => index >= start && index < end;
  if (lines.dimension === 'COLUMNS') {
    sheet.columns = sheet.columns.map((column, index) => {
      if (!isInside(index)) return column;
      const next = overlay({ hiddenByUser: column.hidden, pixelSize: column.pixelSize }, properties, mask);
      return { ...column, hidden: next?.hiddenByUser, pixelSize: next?.pixelSize };
    });
    return;
  }
  if (within(mask, 'pixelSize')) {
    const heights = [...sheet.rowHeights];
    for (let row = start; row < end; row++) put(heights, row, properties?.pixelSize);
    trim(heights);
    sheet.rowHeights = heights;
  }
  if (!within(mask, 'hiddenByUser')) return;
  const hidden = Array.from(
    { length: properties?.hiddenByUser ? end - start : 0 },
    (_, offset) => start + offset,
  );
  sheet.hiddenRows = sheet.hiddenRows.filter((row) => !isInside(row)).concat(hidden);
}
