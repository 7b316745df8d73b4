// The rule Reach: who or what is included has changed at a stroke.
import { indexesOf } from '../a1.ts';
import { MANY, NEARLY_ALL } from '../plan/rule-problems.ts';
import { counted, figure, listed } from '../wording.ts';
import type { Baseline, Present } from './baseline.ts';
import type { Difference } from './difference.ts';
import { countsOf } from './digest.ts';
import { cellsNamed, doubtOf, nameOf, type Doubt } from './doubts.ts';
import { holdingsOf, type Holding } from './holders.ts';

/** Fewer rows than this can all change in the ordinary way. */
const A_STROKE = 4;

const countIn = (cells: Uint32Array = new Uint32Array()) =>
  cells.reduce((sum, cell) => sum + Math.sign(cell), 0);
const choosersOf = ({ columns }: Present) => columns.filter(({ decides }) => decides === 'rows');
/** Whether keys are personal, or a join is one to one. */
const isPersonal = (counts: Map<number, number>) =>
  counts.size >= MANY &&
  [...counts.values()].filter((count) => count === 1).length >= NEARLY_ALL * counts.size;

function emptied({ before, present }: Difference): Doubt[] {
  const isEmpty = ({ columns }: Baseline) =>
    columns.every(({ readers, cells }) => readers.length === 0 || countIn(cells) === 0);
  const rows = countIn(before?.kept);
  if (!before || before.standIn === 'tab' || rows < A_STROKE || !isEmpty(present)) return [];
  const message = `${present.place} is empty now, and had ${counted(rows, 'row')} when it was last published. It may have been cleared for a new export.`;
  return [doubtOf(present, { kind: 'missing-doubt', facts: ['empty'], message, columns: [] })];
}

function returned({ before, present, match, columns: compared }: Difference): Doubt[] {
  // An owner who drops a rule means to publish its rows, and the review lists that.
  if (!before || before.standIn || before.rules.some((rule) => !present.rules.includes(rule))) return [];
  const published = before.columns.filter(({ readers }) => readers.length > 0);
  const wasLeftOut = (old: number) =>
    before.kept[old] === 0 && !before.filtered?.[old] && published.some(({ cells }) => cells?.[old]);
  const all = indexesOf({ start: 0, end: before.kept.length }).filter(wasLeftOut).length;
  const edited = new Set(compared.flatMap(({ now, changed }) => (now.decides === 'rows' ? changed : [])));
  const rows = [...match.keys()].filter(
    (row) => present.kept[row] === 1 && wasLeftOut(match[row] ?? -1) && (!present.isTimed || edited.has(row)),
  );
  if (present.rules.length === 0 || rows.length < A_STROKE || 2 * rows.length <= all) return [];
  const columns = choosersOf(present);
  const where = columns.map((column) => `${cellsNamed(present, column, rows)} of ${nameOf(column)}`);
  const message = `In ${present.place}, ${figure(rows.length)} of the ${counted(all, 'row')} that were left out would now be published. ${where.length > 0 ? `See ${listed(where)}.` : 'They are no longer hidden.'}`;
  return [
    doubtOf(present, {
      facts: ['returned'],
      message,
      columns: [...columns, ...present.columns.filter(({ readers }) => readers.length > 0).slice(0, 1)],
      rows,
    }),
  ];
}

/** The clone does not have the left-out rows. It shows only that many rows have gone, and as many appeared among the rest. */
function exchanged({ before, present, match }: Difference): Doubt[] {
  const columns = choosersOf(present);
  if (before?.standIn !== 'clone' || columns.length === 0) return [];
  const known = [...match.keys()].filter((row) => match[row] !== -1);
  const gone = known.filter((row) => present.kept[row] === 0).length;
  const among = indexesOf({ start: known[0] ?? 0, end: known[known.length - 1] ?? 0 });
  const rows = among.filter((row) => match[row] === -1 && present.kept[row] === 1);
  if (Math.min(gone, rows.length) < Math.max(A_STROKE, gone / 2, rows.length / 2)) return [];
  const where = columns.map((column) => `${cellsNamed(present, column, rows)} of ${nameOf(column)}`);
  const message = `In ${present.place}, ${counted(gone, 'published row')} would now be left out, and ${figure(rows.length)} others would be published instead. See ${listed(where)}.`;
  return [doubtOf(present, { facts: ['exchanged'], message, columns, rows })];
}

/** Whether most of the rows that had a group, or a match in a join, now have none. */
function isLost(
  before: Baseline,
  present: Present,
  was: Uint32Array | undefined,
  now: Uint32Array | undefined,
) {
  const [had, rows] = [countIn(was), countIn(present.kept)];
  return now && had >= A_STROKE && rows > 0 && countIn(now) / rows < had / countIn(before.kept) / 2;
}

function unlinked(difference: Difference): Doubt[] {
  const { before, present } = difference;
  if (!before) return [];
  const links = [
    ...holdingsOf(difference).map(({ column: { now: column }, was, now }) => ({
      column,
      was,
      now,
      lack: column.namesPeople
        ? 'name nobody, so their readers would lose them'
        : 'have no group, so no key would open them',
    })),
    ...present.joins.flatMap(({ place, index, ids }, join) =>
      present.columns
        .filter((column) => column.index === index)
        .map((column) => ({
          column,
          was: before.joins[join]?.ids,
          now: ids,
          lack: `find no match in ${place}, so its columns would be blank`,
        })),
    ),
  ];
  return links.flatMap(({ column, was, now, lack }) => {
    if (!isLost(before, present, was, now)) return [];
    const rows = [...present.kept.keys()].filter((row) => present.kept[row] === 1 && now?.[row] === 0);
    const message = `In ${present.place}, most rows now ${lack}. See ${cellsNamed(present, column, rows)} of ${nameOf(column)}.`;
    return doubtOf(present, { kind: 'missing-doubt', facts: [lack], message, columns: [column], rows });
  });
}

/** Finds a run of rows that has passed from several groups to one, as when its value is filled down by mistake. */
function filledDown({ present, match }: Difference, { column: { now: column }, was, now }: Holding): Doubt[] {
  if (!was) return [];
  const [known, rows] = [new Set(was), [] as number[]];
  let run: number[] = [];
  const close = () => {
    const gained = run.filter((row) => ![undefined, 0, now[row]].includes(was[match[row] ?? -1]));
    const givers = new Set(gained.map((row) => was[match[row] ?? -1]));
    if (gained.length >= MANY && givers.size > 2 && known.has(now[run[0] ?? 0] ?? 0))
      gained.forEach((row) => rows.push(row));
    run = [];
  };
  now.forEach((group, row) => {
    if (group === 0) return;
    if (group !== now[run[0] ?? row]) close();
    run.push(row);
  });
  close();
  const message = `In ${present.place}, ${cellsNamed(present, column, rows)} of ${nameOf(column)} had several values, and now all have the same one. Its key would open all those rows.`;
  return rows.length > 0 ? [doubtOf(present, { facts: ['filled'], message, columns: [column], rows })] : [];
}

export const reachDoubts = (difference: Difference): Doubt[] => [
  ...emptied(difference),
  ...returned(difference),
  ...exchanged(difference),
  ...unlinked(difference),
  ...holdingsOf(difference).flatMap((holding) => filledDown(difference, holding)),
];

/**
 * Where nearly every address had one row, finds a row that has passed to someone who has another. A new row may do so if
 * some were shared before, since a brother or sister is then nothing unusual.
 */
export const secondRowDoubts = (difference: Difference): Doubt[] =>
  holdingsOf(difference).flatMap(({ column: { now: column }, was, now }) => {
    const { before, present, match } = difference;
    if (!column.namesPeople || !was || before?.standIn === 'tab') return [];
    const [approved, counts] = [countsOf(was), countsOf(now)];
    if (!isPersonal(approved)) return [];
    const hadRepeats = [...approved.values()].some((count) => count > 1);
    const rows = [...now.keys()].filter((row) => {
      const [address = 0, earlier = 0] = [now[row], was[match[row] ?? -1]];
      const hasGained = (counts.get(address) ?? 0) > Math.max(1, approved.get(address) ?? 0);
      return hasGained && address !== earlier && (earlier !== 0 || !hadRepeats);
    });
    const message = `In ${present.place}, nearly every address in ${nameOf(column)} belongs to one row, but ${cellsNamed(present, column, rows)} now ${rows.length === 1 ? 'repeats that of another row' : 'repeat those of other rows'}. One person would read both.`;
    return rows.length > 0
      ? doubtOf(present, { facts: ['second row'], message, columns: [column], rows })
      : [];
  });

/**
 * Where nearly every key, or joined row, belongs to one row, finds those that have gained a second. `sheets` are judged
 * together. `linkOf` gives the digests that tie each row to its key or its joined row, and the column behind them.
 */
export function sharedDoubts(
  sheets: Difference[],
  linkOf: (sheet: Baseline) => Uint32Array | undefined,
  columnOf: (sheet: Difference) => number | undefined,
  outcome: string,
): Doubt[] {
  const countsIn = (some: (Baseline | undefined)[]) =>
    countsOf(some.flatMap((sheet) => (sheet && sheet.standIn !== 'tab' ? [...(linkOf(sheet) ?? [])] : [])));
  const now = countsIn(sheets.map(({ present }) => present));
  if (!isPersonal(now)) return [];
  const approved = countsIn(sheets.map(({ before }) => before));
  const hasGained = (link = 0) => (now.get(link) ?? 0) > Math.max(1, approved.get(link) ?? 0);
  return sheets.flatMap((sheet) => {
    const { present } = sheet;
    const column = present.columns.find(({ index }) => index === columnOf(sheet));
    const links = linkOf(present) ?? new Uint32Array();
    const rows = [...links.keys()].filter((row) => hasGained(links[row]));
    if (!column || rows.length === 0) return [];
    const message = `In ${present.place}, nearly every value of ${nameOf(column)} belongs to one row, but ${cellsNamed(present, column, rows)} ${rows.length === 1 ? 'shares its value with a row of another sheet' : 'share theirs'}. ${outcome}`;
    return doubtOf(present, { facts: ['shared', outcome], message, columns: [column], rows });
  });
}
