// A read's ranges and field mask are sent in its URL, which Apps Script may limit to 2 KB.
import { fewerSpans, parseRange, rangeName, type Span } from '../../shared/a1.ts';
import { textToBytes } from '../../shared/format/bytes.ts';
import { groupBy } from '../../shared/plan/names.ts';

const MOST_CHARACTERS = 2_000;
/** Room for the service's base URL, the method, and its short options. */
const FIXED_CHARACTERS = 160;

/** The most that a text can take in a URL: three characters for each byte that is not a letter or a digit. */
function encodedLength(text: string): number {
  const escaped = text.replace(/[A-Za-z0-9]/g, '');
  return text.length - escaped.length + 3 * textToBytes(escaped).length;
}

/** Splits ranges, in order, into the fewest groups that each fit in one URL along with `others`. */
export function rangeGroups(ranges: string[], ...others: string[]): string[][] {
  const room = MOST_CHARACTERS - FIXED_CHARACTERS - encodedLength(others.join(''));
  const groups: string[][] = [];
  let used = Infinity;
  for (const range of ranges) {
    const length = '&ranges='.length + encodedLength(range);
    if (used + length > room) {
      groups.push([]);
      used = 0;
    }
    groups[groups.length - 1]?.push(range);
    used += length;
  }
  return groups;
}

/** Where to find a range that was asked for: `from` is the index of the joined range that contains it. */
export interface Cutting {
  from: number;
  /** Counted from that range's first column. Absent when it is the whole of it. */
  columns?: Span;
}

/**
 * Joins ranges of one sheet that cover the same rows, narrowest gaps first, until at most `most` are left for those
 * rows. For example, A2:B9 and D2:D9 become A2:D9.
 */
export function joinRanges(ranges: string[], most: number): { joined: string[]; cuttings: Cutting[] } {
  const parsed = ranges.map((range, position) => ({ range, position, area: parseRange(range) }));
  const joined: string[] = [];
  const cuttings: Cutting[] = [];
  const sameRows = groupBy(parsed, ({ range, area }) => [area ? JSON.stringify(area.rows) : range]);
  for (const group of sameRows.values()) {
    const areas = group.flatMap(({ area, position }) => (area ? [{ ...area, position }] : []));
    const [model] = areas;
    if (!model) {
      for (const { range, position } of group) cuttings[position] = { from: joined.push(range) - 1 };
      continue;
    }
    const spans = areas.map(({ columns }) => columns).sort((a, b) => a.start - b.start);
    for (const wide of fewerSpans(spans, most)) {
      const from = joined.push(rangeName(model.sheet, model.rows, wide)) - 1;
      for (const { columns, position } of areas) {
        if (columns.start < wide.start || columns.end > wide.end) continue;
        cuttings[position] = {
          from,
          columns: { start: columns.start - wide.start, end: columns.end - wide.start },
        };
      }
    }
  }
  return { joined, cuttings };
}
