import type { Box, Dimension, Filter, Sheet, Slicer, Spreadsheet, Table } from './spreadsheet.ts';

/** Where a row or column goes, if it survives. */
export type Mapping = (index: number) => number | undefined;

function mapSpan(start: number, end: number, to: Mapping): { start: number; end: number } | undefined {
  let [first, last] = [Infinity, -1];
  for (let index = start; index < end; index++) {
    first = Math.min(first, to(index) ?? first);
    last = Math.max(last, to(index) ?? last);
  }
  return last < 0 ? undefined : { start: first, end: last + 1 };
}

/**
 * Updates merges, Tables, named ranges, filters, slicers, rules, protections and groups after rows or columns have
 * moved. One whose rows or columns were all deleted is removed, unless it is a slicer.
 */
export function followLines(file: Spreadsheet, sheet: Sheet, dimension: Dimension, to: Mapping): void {
  const [near, far] = dimension === 'ROWS' ? (['top', 'bottom'] as const) : (['left', 'right'] as const);
  const toColumn: Mapping = dimension === 'COLUMNS' ? to : (index) => index;

  function moved(box: Box): Box[] {
    const span = mapSpan(box[near], box[far], to);
    return span ? [{ ...box, [near]: span.start, [far]: span.end }] : [];
  }

  const movedKeys = <T extends { column: number }>(keys: T[]): T[] =>
    keys.flatMap((key) => {
      const column = toColumn(key.column);
      return column === undefined ? [] : { ...key, column };
    });

  const movedFilter = <T extends Filter>(filter: T) =>
    moved(filter.box).map((box) => ({
      ...filter,
      box,
      criteria: movedKeys(filter.criteria),
      order: movedKeys(filter.order),
    }))[0];

  const movedSlicer = (slicer: Slicer): Slicer => ({
    ...slicer,
    box: slicer.box && moved(slicer.box)[0],
    column: slicer.column === undefined ? undefined : toColumn(slicer.column),
  });

  const movedTable = (table: Table) =>
    moved(table.box).map((box) => {
      const columns = table.columns.flatMap((column) => {
        const index = toColumn(table.box.left + (column.columnIndex ?? 0));
        return index === undefined ? [] : { ...column, columnIndex: index - box.left };
      });
      return { ...table, box, columns };
    });

  sheet.merges = sheet.merges.flatMap(moved);
  sheet.tables = sheet.tables.flatMap(movedTable);
  sheet.namedRanges = sheet.namedRanges.flatMap((named) =>
    moved(named.box).map((box) => ({ ...named, box })),
  );
  if (sheet.filter) {
    sheet.filter = movedFilter(sheet.filter);
    if (!sheet.filter?.criteria.length) sheet.filteredRows = [];
  }
  sheet.filterViews = sheet.filterViews.flatMap((view) => movedFilter(view) ?? []);
  for (const holder of file.sheets)
    holder.slicers = holder.slicers.map((one) => (one.sheetId === sheet.id ? movedSlicer(one) : one));
  sheet.rules = sheet.rules
    .map((rule) => ({ ...rule, boxes: rule.boxes.flatMap(moved) }))
    .filter(({ boxes }) => boxes.length > 0);
  sheet.protections = sheet.protections.flatMap((protection) =>
    protection.box
      ? moved(protection.box).map((box) => ({ ...protection, box }))
      : { ...protection, exceptions: protection.exceptions.flatMap(moved) },
  );
  sheet.groups = sheet.groups.flatMap((group) => {
    if (group.dimension !== dimension) return group;
    const span = mapSpan(group.start, group.end, to);
    return span ? { ...group, ...span } : [];
  });
}
