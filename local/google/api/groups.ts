import { Refusal } from '../errors.ts';
import { changeDepth } from '../model/groups.ts';
import type { Dimension, Group, Sheet } from '../model/spreadsheet.ts';
import { kind } from './kind.ts';
import { updateLines } from './lines.ts';
import { parseMask, unlessEmpty, within } from './mask.ts';
import { linesOf } from './ranges.ts';
import { DIMENSION_RANGE, GROUP, type GroupJson } from './resources.ts';

export const groupOf = (dimension: Dimension, { range, depth = 1, collapsed = false }: GroupJson): Group => ({
  dimension,
  start: range?.startIndex ?? 0,
  end: range?.endIndex ?? 0,
  depth,
  collapsed,
});

export const describeGroups = (sheet: Sheet, dimension: Dimension): GroupJson[] | undefined =>
  unlessEmpty(
    sheet.groups
      .filter((group) => group.dimension === dimension)
      .map(({ start, end, depth, collapsed }) => ({
        range: { sheetId: sheet.id || undefined, dimension, startIndex: start || undefined, endIndex: end },
        depth,
        collapsed: collapsed || undefined,
      })),
  );

const regroup = (change: 1 | -1) =>
  kind({ range: DIMENSION_RANGE }, (file, { range }) => {
    const lines = linesOf(file, range);
    changeDepth(lines, change);
    return { dimensionGroups: describeGroups(lines.sheet, lines.dimension) };
  });

export const GROUP_KINDS = {
  addDimensionGroup: regroup(1),
  deleteDimensionGroup: regroup(-1),
  updateDimensionGroup: kind({ dimensionGroup: GROUP, fields: 'string' }, (file, request) => {
    const { range, depth, collapsed = false } = request.dimensionGroup ?? {};
    const { sheet, dimension, start, end } = linesOf(file, range);
    const group = sheet.groups.find(
      (old) => old.dimension === dimension && old.start === start && old.end === end && old.depth === depth,
    );
    if (!group) throw new Refusal('There is no group with exactly that range and depth.');
    if (!within(parseMask(request.fields, GROUP), 'collapsed')) return;
    sheet.groups = sheet.groups.map((old) => (old === group ? { ...old, collapsed } : old));
    updateLines(file, { range, properties: { hiddenByUser: collapsed }, fields: 'hiddenByUser' });
  }),
};
