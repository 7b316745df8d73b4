import { Refusal } from '../errors.ts';
import { sort, unmerge } from '../model/blocks.ts';
import { clip } from '../model/boxes.ts';
import { editContents } from '../model/cells.ts';
import { appendLines, deleteLines, insertLines, moveLines } from '../model/dimensions.ts';
import { removeMetadata } from '../model/metadata.ts';
import { paste, PASTE_TYPES } from '../model/paste.ts';
import { deleteSheet, gridById, sheetById } from '../model/sheets.ts';
import { transact, type Spreadsheet } from '../model/spreadsheet.ts';
import {
  REPEAT_CELL,
  repeatCell,
  SET_VALIDATION,
  setValidation,
  UPDATE_CELLS,
  updateCells,
} from './cell-requests.ts';
import { RULE_KINDS } from './conditional-rules.ts';
import { clearFilter, setFilter, sortKeysOf } from './filter.ts';
import { GROUP_KINDS } from './groups.ts';
import { kind, type Kind } from './kind.ts';
import { UPDATE_LINES, updateLines } from './lines.ts';
import { overlay, parseMask, unlessEmpty } from './mask.ts';
import { createMetadata, describeMetadata, lookUp } from './metadata.ts';
import { OBSTACLE_KINDS } from './obstacles.ts';
import { areaOf, linesOf } from './ranges.ts';
import * as resources from './resources.ts';
import { oneOf, type Infer } from './schema.ts';
import { createSheet, UPDATE_SHEET, updateSheet } from './sheet-requests.ts';
import { VIEW_KINDS } from './views.ts';

const {
  BASIC_FILTER,
  DATA_FILTER,
  DIMENSION,
  DIMENSION_RANGE,
  GRID_RANGE,
  METADATA,
  PROPERTIES,
  SHEET_PROPERTIES,
  SORT_SPEC,
} = resources;
const PART_OF_A_MERGE = 'You must select all cells in a merged range to merge or unmerge them.';

const KINDS: Record<string, Kind> = {
  updateSpreadsheetProperties: kind(
    { properties: PROPERTIES, fields: 'string' },
    (file, { properties, fields }) => {
      const next = overlay<Infer<typeof PROPERTIES>>(file, properties, parseMask(fields, PROPERTIES)) ?? {};
      file.title = next.title ?? file.title;
      file.locale = next.locale ?? file.locale;
      file.timeZone = next.timeZone ?? file.timeZone;
      file.history?.push(file.title);
    },
  ),
  addSheet: kind({ properties: SHEET_PROPERTIES }, (file, { properties }) => ({
    properties: createSheet(file, properties),
  })),
  deleteSheet: kind({ sheetId: 'int' }, (file, { sheetId }) => deleteSheet(file, sheetById(file, sheetId))),
  updateSheetProperties: kind(UPDATE_SHEET, updateSheet),

  updateCells: kind(UPDATE_CELLS, updateCells),
  repeatCell: kind(REPEAT_CELL, repeatCell),
  setDataValidation: kind(SET_VALIDATION, setValidation),
  copyPaste: kind(
    {
      source: GRID_RANGE,
      destination: GRID_RANGE,
      pasteType: oneOf(...Object.keys(PASTE_TYPES)),
      pasteOrientation: oneOf('NORMAL'),
    },
    (file, { source, destination, pasteType }) =>
      paste(file, areaOf(file, source), areaOf(file, destination), pasteType),
  ),
  sortRange: kind({ range: GRID_RANGE, sortSpecs: [SORT_SPEC] }, (file, { range, sortSpecs }) =>
    sort(file, clip(areaOf(file, range)), sortKeysOf(sortSpecs)),
  ),
  mergeCells: kind({ range: GRID_RANGE, mergeType: oneOf('MERGE_ALL') }, (file, { range }) => {
    const { sheet, box } = clip(areaOf(file, range));
    unmerge({ sheet, box }, PART_OF_A_MERGE);
    editContents(file, sheet, box, (row, column, old) => (row + column === 0 ? old : undefined));
    sheet.merges = [...sheet.merges, box];
  }),
  unmergeCells: kind({ range: GRID_RANGE }, (file, { range }) =>
    unmerge(clip(areaOf(file, range)), PART_OF_A_MERGE),
  ),
  setBasicFilter: kind({ filter: BASIC_FILTER }, (file, { filter }) => setFilter(file, filter)),
  clearBasicFilter: kind({ sheetId: 'int' }, (file, { sheetId }) =>
    clearFilter(file, gridById(file, sheetId)),
  ),
  ...VIEW_KINDS,
  ...RULE_KINDS,
  ...OBSTACLE_KINDS,

  insertDimension: kind({ range: DIMENSION_RANGE, inheritFromBefore: 'boolean' }, (file, request) =>
    insertLines(file, linesOf(file, request.range), request.inheritFromBefore ?? false),
  ),
  appendDimension: kind({ sheetId: 'int', dimension: DIMENSION, length: 'int' }, (file, request) => {
    const { sheet, dimension } = linesOf(file, request);
    appendLines(file, sheet, dimension, request.length ?? 0);
  }),
  deleteDimension: kind({ range: DIMENSION_RANGE }, (file, { range }) =>
    deleteLines(file, linesOf(file, range)),
  ),
  moveDimension: kind({ source: DIMENSION_RANGE, destinationIndex: 'int' }, (file, request) =>
    moveLines(file, linesOf(file, request.source), request.destinationIndex ?? 0),
  ),
  updateDimensionProperties: kind(UPDATE_LINES, updateLines),
  ...GROUP_KINDS,

  createDeveloperMetadata: kind({ developerMetadata: METADATA }, (file, { developerMetadata = {} }) => ({
    developerMetadata: describeMetadata(createMetadata(file, developerMetadata)),
  })),
  updateDeveloperMetadata: kind(
    { dataFilters: [DATA_FILTER], developerMetadata: METADATA, fields: 'string' },
    (file, { dataFilters = [], developerMetadata, fields }) => {
      const mask = parseMask(fields, METADATA);
      const entries = [...new Set(dataFilters.flatMap((filter) => lookUp(file, filter)))];
      removeMetadata(file, entries);
      const updated = entries.map((entry) =>
        createMetadata(file, {
          metadataId: entry.id,
          ...overlay(describeMetadata(entry), developerMetadata, mask),
        }),
      );
      return { developerMetadata: unlessEmpty(updated.map((entry) => describeMetadata(entry))) };
    },
  ),
  deleteDeveloperMetadata: kind({ dataFilter: DATA_FILTER }, (file, { dataFilter }) => {
    const entries = lookUp(file, dataFilter);
    removeMetadata(file, entries);
    return { deletedDeveloperMetadata: unlessEmpty(entries.map((entry) => describeMetadata(entry))) };
  }),
};

export const BATCH = {
  requests: [Object.fromEntries(Object.entries(KINDS).map(([name, { schema }]) => [name, schema]))],
} as const;

export const BATCH_REPLY = {
  spreadsheetId: 'string',
  replies: [
    {
      addSheet: { properties: SHEET_PROPERTIES },
      addProtectedRange: { protectedRange: resources.PROTECTED_RANGE },
      addFilterView: { filter: resources.FILTER_VIEW },
      addSlicer: { slicer: resources.SLICER },
      addTable: { table: resources.TABLE },
      addDimensionGroup: { dimensionGroups: [resources.GROUP] },
      deleteDimensionGroup: { dimensionGroups: [resources.GROUP] },
      deleteConditionalFormatRule: { rule: resources.CONDITIONAL_RULE },
      createDeveloperMetadata: { developerMetadata: METADATA },
      updateDeveloperMetadata: { developerMetadata: [METADATA] },
      deleteDeveloperMetadata: { deletedDeveloperMetadata: [METADATA] },
    },
  ],
} as const;

function apply(file: Spreadsheet, request: Record<string, unknown>, index: number): object {
  const [name = '', ...others] = Object.keys(request);
  const found = KINDS[name];
  if (!found || others.length > 0)
    throw new Refusal(`Invalid requests[${index}]: Exactly one request must be set.`);
  try {
    return { [name]: found.apply(file, request[name] as never) };
  } catch (error) {
    throw error instanceof Refusal && error.code === 400
      ? new Refusal(`Invalid requests[${index}].${name}: ${error.message}`)
      : error;
  }
}

/** Applies requests that were checked against `BATCH`, in order, all or nothing. Returns their replies. */
export function applyBatch(file: Spreadsheet, requests: Record<string, unknown>[] = []): object[] {
  if (requests.length === 0) throw new Refusal('Must specify at least one request.');
  return transact(file, () => requests.map((request, index) => apply(file, request, index)));
}
