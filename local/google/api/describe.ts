import { clip, overlaps, parseArea, wholeOf, type Area } from '../model/boxes.ts';
import { urlOf, type Box, type Dimension, type Sheet, type Spreadsheet } from '../model/spreadsheet.ts';
import { describeRule } from './conditional-rules.ts';
import { describeRows } from './describe-cells.ts';
import { describeFilter } from './filter.ts';
import { describeGroups } from './groups.ts';
import { select, unlessEmpty, within, type Mask } from './mask.ts';
import { describeMetadata } from './metadata.ts';
import { describeProtection, describeTable } from './obstacles.ts';
import { gridRangeOf } from './ranges.ts';
import type { GridData, SheetJson, SheetProperties, SpreadsheetJson } from './resources.ts';
import { describeSlicer, describeView } from './views.ts';

export interface Detail {
  /** Whether rows and columns show their developer metadata. */
  lineMetadata: boolean;
  /**
   * For a saved file: keeps the zero indexes in metadata locations, which a reply omits, and leaves out default sizes.
   */
  saving?: boolean;
}

function describeLines(file: Spreadsheet, { sheet, box }: Area, dimension: Dimension, detail: Detail) {
  const isRows = dimension === 'ROWS';
  const [start, end] = isRows ? [box.top, box.bottom] : [box.left, box.right];
  const defaultSize = detail.saving ? undefined : isRows ? 21 : 100;
  const [hiddenRows, filteredRows] = [new Set(sheet.hiddenRows), new Set(sheet.filteredRows)];
  const lines: NonNullable<GridData['rowMetadata']> = Array.from({ length: end - start }, (_, offset) => {
    const column = isRows ? undefined : sheet.columns[start + offset];
    const hidden = column ? column.hidden : hiddenRows.has(start + offset);
    return {
      hiddenByUser: hidden || undefined,
      hiddenByFilter: (isRows && filteredRows.has(start + offset)) || undefined,
      pixelSize: (column ? column.pixelSize : sheet.rowHeights[start + offset]) ?? defaultSize,
    };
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
    rowData: within(mask, 'rowData') && describeRows(area, within(mask, 'rowData'), file.locale),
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
    ...sheet.looks,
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

/** A read of some ranges gives only the merges, rules, protections and Tables that reach into them, each whole. */
function describeSheet(file: Spreadsheet, sheet: Sheet, areas: Area[]): SheetJson {
  const isRead = (box: Box) => areas.some((area) => overlaps(area.box, box));
  const rules = sheet.rules.filter(({ boxes }) => boxes.some(isRead));
  const protections = sheet.protections.filter(({ box }) => !box || isRead(box));
  return {
    properties: describeProperties(file, sheet),
    merges: unlessEmpty(sheet.merges.filter(isRead).map((merge) => gridRangeOf(sheet, merge))),
    basicFilter: sheet.filter && describeFilter(sheet, sheet.filter),
    filterViews: unlessEmpty(sheet.filterViews.map((view) => describeView(sheet, view))),
    slicers: unlessEmpty(sheet.slicers.map((slicer) => describeSlicer(file, slicer))),
    conditionalFormats: unlessEmpty(rules.map((rule) => describeRule(sheet, rule))),
    protectedRanges: unlessEmpty(protections.map((each) => describeProtection(file, sheet, each))),
    tables: unlessEmpty(
      sheet.tables.filter(({ box }) => isRead(box)).map((each) => describeTable(sheet, each)),
    ),
    rowGroups: describeGroups(sheet, 'ROWS'),
    columnGroups: describeGroups(sheet, 'COLUMNS'),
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
    return [
      { ...(detail?.saving && sheet.extras), ...select(describeSheet(file, sheet, areas), sheetMask), data },
    ];
  });
  const namedRanges = file.sheets.flatMap((sheet) =>
    sheet.namedRanges
      .filter(
        ({ box }) =>
          asked.length === 0 || asked.some((area) => area.sheet === sheet && overlaps(area.box, box)),
      )
      .map(({ id, name, box }) => ({ namedRangeId: id, name, range: gridRangeOf(sheet, box) })),
  );
  const head = {
    spreadsheetId: file.id,
    spreadsheetUrl: urlOf(file.id),
    properties: { title: file.title, locale: file.locale, timeZone: file.timeZone },
    namedRanges: unlessEmpty(namedRanges),
    developerMetadata: metadataOn(file, undefined),
  };
  return { ...(detail?.saving && file.extras), ...select(head, mask), sheets: unlessEmpty(sheets) };
}
