/** Rows and columns count from zero everywhere, and become A1 notation only here. */
export function columnLetter(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnLetter(Math.floor(column / 26) - 1) + letter;
}

export const cellName = (row: number, column: number): string => `${columnLetter(column)}${row + 1}`;

/** From `start` up to, but not including, `end`. */
export interface Span {
  start: number;
  end: number;
}

/** A range of a sheet: whole rows, unless `columns` is given. */
export function rangeName(sheet: string, rows: Span, columns?: Span): string {
  const cells = columns
    ? `${cellName(rows.start, columns.start)}:${cellName(rows.end - 1, columns.end - 1)}`
    : `${rows.start + 1}:${rows.end}`;
  return `'${sheet.replace(/'/g, "''")}'!${cells}`;
}

export const columnIndex = (letters: string): number =>
  [...letters].reduce((count, letter) => count * 26 + letter.charCodeAt(0) - 64, 0) - 1;

/** Reads what `rangeName` gives for a range with columns. */
export function parseRange(range: string): { sheet: string; rows: Span; columns: Span } | undefined {
  const [, sheet, left = '', top, right = '', bottom] =
    /^'(.*)'!([A-Z]+)(\d+):([A-Z]+)(\d+)$/s.exec(range) ?? [];
  if (sheet === undefined) return undefined;
  return {
    sheet: sheet.replace(/''/g, "'"),
    rows: { start: Number(top) - 1, end: Number(bottom) },
    columns: { start: columnIndex(left), end: columnIndex(right) + 1 },
  };
}

/** Joins ascending indexes into spans of neighbours. */
export function spansOf(indexes: number[]): Span[] {
  const spans: Span[] = [];
  for (const index of indexes) {
    const last = spans[spans.length - 1];
    if (last?.end === index) last.end += 1;
    else spans.push({ start: index, end: index + 1 });
  }
  return spans;
}

export const indexesOf = ({ start, end }: Span): number[] =>
  Array.from({ length: Math.max(0, end - start) }, (_, offset) => start + offset);

/** Closes the narrowest gaps between spans until there are at most `most`. */
export function fewerSpans(spans: Span[], most: number): Span[] {
  const gapBefore = (index: number) => (spans[index]?.start ?? 0) - (spans[index - 1]?.end ?? 0);
  const breaks = new Set(
    [...spans.keys()]
      .slice(1)
      .sort((a, b) => gapBefore(b) - gapBefore(a))
      .slice(0, most - 1),
  );
  const joined: Span[] = [];
  spans.forEach((span, index) => {
    const last = joined[joined.length - 1];
    if (last && !breaks.has(index)) last.end = Math.max(last.end, span.end);
    else joined.push({ ...span });
  });
  return joined;
}
