// Filter views and slicers are kept and moved with their cells. They are each viewer's own, so they hide no rows here.
import { randomInt } from 'node:crypto';
import { Refusal } from '../errors.ts';
import { clip, requireInGrid } from '../model/boxes.ts';
import { gridById } from '../model/sheets.ts';
import type { Criteria, FilterView, Sheet, Slicer, Spreadsheet } from '../model/spreadsheet.ts';
import { describeFilter, filterOf, requireCriteriaInside } from './filter.ts';
import { kind } from './kind.ts';
import { areaOf, gridRangeOf } from './ranges.ts';
import { FILTER_VIEW, SLICER, type FilterViewJson, type SlicerJson } from './resources.ts';

const newId = () => randomInt(1, 2 ** 31);

export const viewOf = (sheet: Sheet, json: FilterViewJson): FilterView => ({
  ...filterOf(sheet, json),
  id: json.filterViewId ?? newId(),
  title: json.title,
});

export const describeView = (sheet: Sheet, view: FilterView): FilterViewJson => ({
  filterViewId: view.id,
  title: view.title,
  ...describeFilter(sheet, view),
});

export function slicerOf(file: Spreadsheet, { slicerId, spec = {}, position }: SlicerJson): Slicer {
  const { dataRange, columnIndex, filterCriteria, ...look } = structuredClone(spec);
  const { sheet, box } = clip(areaOf(file, dataRange));
  return {
    id: slicerId ?? newId(),
    sheetId: sheet.id,
    box,
    column: columnIndex === undefined ? undefined : box.left + columnIndex,
    criteria: filterCriteria as Criteria | undefined,
    look,
    position: structuredClone(position),
  };
}

export function describeSlicer(file: Spreadsheet, slicer: Slicer): SlicerJson {
  const { id, sheetId, box, column, criteria, look, position } = slicer;
  const data = file.sheets.find((sheet) => sheet.id === sheetId);
  return {
    slicerId: id,
    spec: {
      ...look,
      dataRange: data && box && gridRangeOf(data, box),
      columnIndex: box && column !== undefined ? column - box.left || undefined : undefined,
      filterCriteria: criteria,
    },
    position,
  };
}

function holderOf(file: Spreadsheet, list: 'filterViews' | 'slicers', id: number): Sheet | undefined {
  return file.sheets.find((sheet) => sheet[list].some((item) => item.id === id));
}

export const VIEW_KINDS = {
  addFilterView: kind({ filter: FILTER_VIEW }, (file, { filter = {} }) => {
    const { sheet } = areaOf(file, filter.range);
    const view = viewOf(sheet, filter);
    if (holderOf(file, 'filterViews', view.id))
      throw new Refusal(`A filter view with id ${view.id} already exists.`);
    requireCriteriaInside(view);
    sheet.filterViews = [...sheet.filterViews, view];
    return { filter: describeView(sheet, view) };
  }),
  deleteFilterView: kind({ filterId: 'int' }, (file, { filterId = 0 }) => {
    const sheet = holderOf(file, 'filterViews', filterId);
    if (!sheet) throw new Refusal(`No filter view with id: ${filterId}`);
    sheet.filterViews = sheet.filterViews.filter(({ id }) => id !== filterId);
  }),
  addSlicer: kind({ slicer: SLICER }, (file, { slicer: json = {} }) => {
    const anchor = json.position?.overlayPosition?.anchorCell;
    if (!anchor) throw new Refusal('A slicer can be positioned only on an existing sheet.');
    if (json.spec?.textFormat?.link)
      throw new Refusal("The link field is not supported in a slicer's title.");
    const { rowIndex: top = 0, columnIndex: left = 0 } = anchor;
    const sheet = gridById(file, anchor.sheetId);
    requireInGrid({ sheet, box: { top, left, bottom: top + 1, right: left + 1 } });
    const slicer = slicerOf(file, json);
    if (holderOf(file, 'slicers', slicer.id))
      throw new Refusal(`A slicer with id ${slicer.id} already exists.`);
    if (slicer.box && slicer.column !== undefined)
      requireCriteriaInside({
        box: slicer.box,
        criteria: [{ column: slicer.column, rule: slicer.criteria ?? {} }],
      });
    sheet.slicers = [...sheet.slicers, slicer];
    return { slicer: describeSlicer(file, slicer) };
  }),
  deleteEmbeddedObject: kind({ objectId: 'int' }, (file, { objectId = 0 }) => {
    const sheet = holderOf(file, 'slicers', objectId);
    if (!sheet) throw new Refusal(`No embedded object with id: ${objectId}`);
    sheet.slicers = sheet.slicers.filter(({ id }) => id !== objectId);
  }),
};
