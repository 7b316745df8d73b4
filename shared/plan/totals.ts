// Finds the rows that total others, which would double every sum if they were published as data. Equal figures alone
// prove nothing, as 10, 20, 30 shows, so a row must also be unlike the table's records.
// Each rule has an example, with slashes between its rows, and a test of the same name.
import { columnIndex, indexesOf } from '../a1.ts';
import type { Value } from '../cells.ts';
import { counted, listed } from '../wording.ts';
import { formulaAt, hasFormulas } from './body.ts';
import { fold } from './names.ts';
import type { Source } from './source.ts';
import type { Warning } from './warnings.ts';

const WORDS =
  '(?:sub|sous|grand|running)?[- ]?tota(?:l|ls|le|li|les|ux|al|lt)|sum|summ[ae]|som|somme|soma|suma|' +
  '(?:zwischen|gesamt|end|teil|monats|jahres)(?:summe|ergebnis|betrag)|(?:ins)?gesamt|ergebnis|' +
  'razem|celkem|toplam|yhteensä|összesen|i alt|итого|всего|[合小総总][計计]|합계|소계';
const HAS_WORD = new RegExp(`(?:^|[\\s(:-])(?:${WORDS})(?:$|[\\s):.-])`, 'i');
const IS_WORD = new RegExp(`^(?:${WORDS}) ?[:.]?$`);
const LONGEST_LABEL = 80;
/** An amount that is stored as text, or the error of a sum that fails. */
const FIGURE = /^(?:[^\p{L}\d]{0,3}\d[\d,.' ]*(?:[^\p{L}\d]{0,2}|[A-Z]{3})|#[A-Z/0]+[!?]?)$/u;
/** The sum of one range and nothing else, but for rounding or a fallback. */
const SUM =
  /^=\s*(?:(?:ROUND|IFERROR)\()?(?:SUM\(|SUBTOTAL\((?:10)?9[,;])\s*\$?([A-Z]+)\$?\d*:\$?\1\$?\d*\)(?:[,;][^()]*\))?$/i;
/** Records are expected to have a value in a column that this share of them fill. */
const USUAL = 2 / 3;
/** A subtotal is tried against the runs of rows that start at this many earlier totals or gaps, and at the top. */
const MOST_STARTS = 200;

interface Candidate {
  /** A cell has a word such as Total, or is nothing but that word. */
  hasWord: boolean;
  isWord: boolean;
  hasSumFormula: boolean;
  /** The most rows above that one of its figures is the sum of, and whether all its figures are such sums. */
  summed: number;
  isAllSums: boolean;
  /** Its cells that could identify a record, and the usual columns that it leaves blank. */
  own: number;
  lacking: number;
  endsBlock: boolean;
  followsTotal: boolean;
}

/** A row with a figure is a total when any of these holds. */
export const TOTAL_RULES: Record<string, (row: Candidate) => boolean> = {
  // Name, Pay / Ann, 10 / Bo, 20 / Everyone, =SUM(B2:B3)
  'a formula sums its own column': ({ hasSumFormula, hasWord, own, lacking }) =>
    hasSumFormula && (hasWord || own <= Math.max(1, lacking)),
  // Name, Pay / Ann, 10 / Bo, 20 / Total for March, 30
  'a label stands beside a sum': ({ hasWord, summed, own, lacking, followsTotal }) =>
    hasWord && summed >= (lacking > 0 || followsTotal ? 1 : 2) && own < Math.max(1, lacking),
  // Team, Name, Pay / Ops, Ann, 10 / Dev, Bo, 20 / Total, All, 30
  'the bare word stands beside a sum': ({ isWord, summed, own }) => isWord && summed >= 2 && own <= 1,
  // A pasted total that is out of date: Id, Name, Pay / a, Ann, 10 / b, Bo, 25 / Total, (blank), 30
  'a label stands alone with figures': ({ hasWord, isWord, own, lacking }) =>
    hasWord && own === 0 && lacking >= (isWord ? 1 : 2),
  // Name, Pay / Ann, 10 / Bo, 20 / (blank), 30
  'a row has nothing but sums': ({ isAllSums, summed, own, lacking, endsBlock }) =>
    isAllSums && own === 0 && lacking > 0 && summed >= (endsBlock ? 2 : 3),
};

const isLabel = (value: Value | undefined): value is string =>
  typeof value === 'string' && value.length <= LONGEST_LABEL && HAS_WORD.test(value);

/** The sums of one column's records, as its rows are passed from the top. */
class RunningSum {
  private sum = 0;
  private count = 0;
  private readonly starts = [{ sum: 0, count: 0 }];

  add(value: Value | undefined): void {
    if (typeof value !== 'number') return;
    this.sum += value;
    this.count += 1;
  }

  startRun(): void {
    const { sum, count, starts } = this;
    if (count > (starts[starts.length - 1]?.count ?? 0)) starts.push({ sum, count });
    if (starts.length > MOST_STARTS) starts.splice(1, 1);
  }

  /** How many rows `value` is the sum of, or 0. Rows that were rounded one by one may each be off by half a unit. */
  rowsIn(value: number, mayBeRounded: boolean): number {
    const start = this.starts.find(({ sum, count }) => {
      const rounding = mayBeRounded ? Math.min((this.count - count) / 2, Math.abs(value) / 1000) : 0;
      return Math.abs(this.sum - sum - value) <= rounding + 0.005;
    });
    return start && value !== 0 ? this.count - start.count : 0;
  }
}

/** The rows that total others, counted from the first under the header. A row for every reader is never one. */
export function totalRows({ sheet: { body, table }, everyReader }: Source): number[] {
  const columns = table.columns.map(({ index }) => ({
    index,
    values: body.values[index] ?? [],
    sums: new RunningSum(),
  }));
  type Column = (typeof columns)[number];
  const has = (row: number) => (column: Column) => (column.values[row] ?? '') !== '';
  const figured = columns.filter(({ values }) => values.some((value) => typeof value === 'number'));
  const sumsItself = ({ index }: Column, row: number) => {
    const letters = SUM.exec(formulaAt(body, row, index) ?? '')?.[1];
    return letters !== undefined && columnIndex(letters.toUpperCase()) === index;
  };
  const rows = indexesOf({ start: 0, end: body.height });
  const isMarked = new Uint8Array(body.height);
  for (const column of columns) {
    const maySum = figured.includes(column) && hasFormulas(body, column.index);
    for (let row = 0; row < body.height; row++)
      if (isLabel(column.values[row]) || (maySum && sumsItself(column, row))) isMarked[row] = 1;
  }
  const records = rows.filter((row) => !isMarked[row] && columns.some(has(row)));
  const usual = columns.filter(({ values }) => {
    let count = 0;
    for (let at = 0; at < records.length; at++) if ((values[records[at] ?? -1] ?? '') !== '') count += 1;
    return count >= Math.max(1, USUAL * records.length);
  });
  const totals: number[] = [];

  function isTotal(row: number): boolean {
    const filled = columns.filter(has(row));
    const labels = filled.flatMap(({ values }) => [values[row]].filter(isLabel));
    const figures = filled.filter(
      ({ values }) => typeof values[row] === 'number' || FIGURE.test(String(values[row])),
    );
    // A number in the first column is an id, even if it is the sum of 1 and 2.
    const summed = figures.map((column) => {
      const count = column.sums.rowsIn(Number(column.values[row]), labels.length > 0);
      return column === usual[0] && count < 3 ? 0 : count;
    });
    // A subtotal may repeat its group's name.
    const own = filled.filter((column) => {
      const [value, figure] = [column.values[row], figures.indexOf(column)];
      if (figure >= 0) return column === usual[0] && summed[figure] === 0 && !sumsItself(column, row);
      return typeof value === 'string' && !isLabel(value) && value !== column.values[row - 1];
    });
    const candidate: Candidate = {
      hasWord: labels.length > 0,
      isWord: labels.some((label) => IS_WORD.test(fold(label))),
      hasSumFormula: figures.some((column) => sumsItself(column, row)),
      summed: Math.max(0, ...summed),
      isAllSums: figures.every(({ values }, figure) => summed[figure] !== 0 || values[row] === 0),
      own: own.length,
      lacking: usual.filter((column) => !has(row)(column)).length,
      endsBlock: !figured.some(has(row + 1)),
      followsTotal: totals.length > 0,
    };
    return figures.length > 0 && Object.values(TOTAL_RULES).some((holds) => holds(candidate));
  }

  const isForAll = (row: number) =>
    everyReader?.values.includes(fold(String(body.values[everyReader.index]?.[row] ?? '')));
  for (const row of rows) {
    const isFound = (isMarked[row] === 1 || !usual.every(has(row))) && !isForAll(row) && isTotal(row);
    if (isFound) totals.push(row);
    const isBreak = isFound || isForAll(row) || !figured.some(has(row));
    for (const { values, sums } of figured) {
      if (isBreak) sums.startRun();
      else sums.add(values[row]);
    }
  }
  return totals;
}

export function totalsWarnings({ sheet: { table, place } }: Source, totals: number[]): Warning[] {
  const rows = listed(totals.map((row) => String(table.header.end + row + 1)));
  const message =
    totals.length === 1
      ? `Row ${rows} of ${place} is a total of other rows, and is left out. To keep it, open the sheet's Options, under Rows.`
      : `${counted(totals.length, 'row')} of ${place} are totals of other rows, and are left out: rows ${rows}. To keep them, open the sheet's Options, under Rows.`;
  return totals.length > 0 ? [{ code: 'totals', message }] : [];
}
