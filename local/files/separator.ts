/** In order of preference for a tie. A comma comes late because it is the likeliest to be part of a value. */
const SEPARATORS = ['\t', ';', ',', '|'];
const QUOTED = /((?:^|[,;\t|]) *)"[^"]*(?:""[^"]*)*"/gm;
const SAMPLE_CHARACTERS = 500_000;

function longestRun(widths: number[]): number[] {
  let [best, start] = [[] as number[], 0];
  [...widths, 1].forEach((width, end) => {
    if (width > 1) return;
    if (end - start > best.length) best = widths.slice(start, end);
    start = end + 1;
  });
  return best;
}

/**
 * Scores a separator by three numbers, which are compared in order: its longest run of consecutive lines that it
 * splits, how many of those have the commonest number of fields, and that number. The true separator splits the header
 * too, so its run is longer than that of a decimal comma, which splits only the rows.
 */
function scoreOf(lines: string[], separator: string): number[] {
  const widths = lines.map((line) => line.split(separator).length);
  const run = longestRun(widths);
  const split = widths.filter((width) => width > 1).length;
  const isTable = (widths[0] ?? 0) > 1 ? split > 1 || lines.length === 1 : run.length > 1;
  if (separator !== ',' && !isTable && split * 2 <= lines.length) return [0, 0, 0];
  const counts = new Map<number, number>();
  for (const width of run) counts.set(width, (counts.get(width) ?? 0) + 1);
  const [width = 0, count = 0] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  return [run.length, count, width];
}

const isColumnOfDecimals = ([header = '', ...lines]: string[]): boolean =>
  !header.includes(',') && lines.every((line) => /^\s*-?[\d.]+(,\d+)?\s*$/.test(line));

/** Finds the separator of CSV text whose lines end in `\n`. */
export function findSeparator(text: string): string {
  const lines = text
    .slice(0, SAMPLE_CHARACTERS)
    .replace(QUOTED, '$1_')
    .split('\n', 1000)
    .filter((line) => line.trim() !== '');
  if (isColumnOfDecimals(lines) && lines.slice(1).some((line) => line.includes(','))) return ';';
  const [best] = SEPARATORS.map((separator) => ({ separator, score: scoreOf(lines, separator) }))
    .filter(({ score }) => score[0] !== 0)
    .sort((a, b) => b.score.map((figure, at) => figure - (a.score[at] ?? 0)).find(Boolean) ?? 0);
  return best?.separator ?? ',';
}
