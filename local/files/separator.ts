import Papa from 'papaparse';

/** In order of preference for a tie. A comma comes late because it is the likeliest to be part of a value. */
const delimitersToGuess = ['\t', ';', ',', '|'];
const SAMPLE_LINES = 40;
const ROWS_COMPARED = 5;

/**
 * Finds the separator of CSV text whose lines end in `\n`. The library is misled by titles, so it is asked from each
 * line in turn, until its answer splits a header and the rows under it.
 */
export function findSeparator(text: string): string {
  const all = text.split('\n', SAMPLE_LINES).filter((line) => line.trim() !== '');
  // Under a header of one word, 1,5 is a decimal.
  if (
    !all[0]?.includes(',') &&
    all.length > 1 &&
    all.slice(1).every((line) => /^\s*-?[\d.]+(,\d+)?\s*$/.test(line))
  )
    return /[\t|]/.exec(all[0] ?? '')?.[0] ?? ';';
  const lines = all.filter((line) => /[\t;,|]/.test(line));
  if (lines.length < Math.min(2, all.length)) return ',';
  const guesses = lines.map((_, top) =>
    Papa.parse<string[]>(lines.slice(top, top + ROWS_COMPARED).join('\n'), {
      delimitersToGuess,
      newline: '\n',
    }),
  );
  const sure = guesses.find(({ data }) => data.length > 1 && data.every((row) => row.length > 1));
  return (sure ?? guesses[0])?.meta.delimiter ?? ',';
}
