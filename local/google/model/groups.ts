import { Refusal } from '../errors.ts';
import { requireLines, sizeOf, type Lines } from './dimensions.ts';
import type { Group } from './spreadsheet.ts';

const MAX_DEPTH = 8;

/** Groups or ungroups lines. As in Sheets, each line has a depth, and neighbours of one depth are one group. */
export function changeDepth(lines: Lines, change: 1 | -1): void {
  requireLines(lines);
  const { sheet, dimension } = lines;
  const before = sheet.groups.filter((group) => group.dimension === dimension);
  const covers = ({ start, end }: Group | Lines, index: number) => index >= start && index < end;
  const depths = Array.from({ length: sizeOf(sheet, dimension) + 1 }, (_, index) => {
    const depth = before.filter((group) => covers(group, index)).length;
    return covers(lines, index) ? depth + change : depth;
  });
  if (depths.includes(-1)) throw new Refusal('A group does not exist over the whole of that range.');
  if (depths.includes(MAX_DEPTH + 1)) throw new Refusal(`Groups cannot be more than ${MAX_DEPTH} deep.`);

  const groups: Group[] = [];
  const starts: number[] = [];
  depths.forEach((depth, end) => {
    while (starts.length < depth) starts.push(end);
    while (starts.length > depth) {
      const start = starts.pop() ?? 0;
      const collapsed = before.some((old) => old.collapsed && old.start === start && old.end === end);
      groups.push({ dimension, start, end, depth: starts.length + 1, collapsed });
    }
  });
  groups.sort((a, b) => a.start - b.start || a.depth - b.depth);
  sheet.groups = [...sheet.groups.filter((group) => group.dimension !== dimension), ...groups];
}
