// The comparison: every rule by which a master's cells are judged against their baseline.
import { lostImport } from '../plan/failing-import.ts';
import { givesRows } from '../plan/joins.ts';
import { fold } from '../plan/names.ts';
import type { PlannedOutput, PlannedSource } from '../plan/selection.ts';
import { isSealed } from './access.ts';
import type { Baseline, BaselineColumn } from './baseline.ts';
import { copyDoubts } from './copies.ts';
import type { Compared, Difference } from './difference.ts';
import { doubtOf, type Doubt } from './doubts.ts';
import { flowDoubts, type Origin } from './flow.ts';
import { formsOf } from './forms.ts';
import { orderDoubts } from './giveaways.ts';
import { columnDoubts, headerRowDoubts } from './headers.ts';
import { crossedDoubts } from './holders.ts';
import { movedRowsDoubts } from './moved-rows.ts';
import { Profile } from './profile.ts';
import { reachDoubts, secondRowDoubts, sharedDoubts } from './reach.ts';
import { secondTableDoubts } from './second-table.ts';

/** A stack of a hundred tabs has a hundred columns called Salary. Beyond this many, one of each name stands for them. */
const MOST_ELSEWHERE = 24;

interface Sheet {
  source: PlannedSource;
  difference: Difference;
}

/** Gives for a sheet the encrypted columns of all the others. */
export function elsewhereIn(
  all: { present: Baseline; columns: Compared[] }[],
): (sheet: Difference) => Origin[] {
  const encrypted = all.flatMap(({ present, columns }) =>
    columns
      .filter(({ now }) => isSealed(now))
      .map((column) => ({ present, origin: { ...column, place: present.place } })),
  );
  return ({ present: { masterId, sheetId } }) => {
    const others = encrypted
      .filter(({ present }) => present.masterId !== masterId || present.sheetId !== sheetId)
      .map(({ origin }) => origin);
    const byName = () => [...new Map(others.map((origin) => [fold(origin.now.label), origin])).values()];
    return others.length <= MOST_ELSEWHERE ? others : byName();
  };
}

const sharedKeys = (sheets: Difference[]) =>
  sharedDoubts(
    sheets,
    ({ groups }) => groups,
    ({ present }) =>
      present.columns.find(({ decides, namesPeople }) => decides === 'keys' && !namesPeople)?.index,
    'Rows that share it are opened by one key, so two people may be able to read each other.',
  );

/** The rules that need only a sheet's cells. A job applies them again to a piece that has changed since. */
export const cellDoubts = (
  difference: Difference,
  elsewhere: Origin[] = [],
  otherHeaders: BaselineColumn[] = [],
): Doubt[] => [
  ...secondTableDoubts(difference, otherHeaders),
  ...flowDoubts(difference, elsewhere),
  ...movedRowsDoubts(difference),
  ...reachDoubts(difference),
  ...sharedKeys([difference]),
  ...secondRowDoubts(difference),
  ...crossedDoubts(difference),
];

/** A plain column that is new in a published sheet is judged as an empty one that has been filled. */
function newColumnDoubts(difference: Difference, elsewhere: Origin[]): Doubt[] {
  const isNew = ({ was, now }: Compared) => !was && now.readers === 'everyone';
  if (!difference.before || difference.before.standIn || !difference.columns.some(isNew)) return [];
  const columns = difference.columns.flatMap((column) => {
    const { cells } = column.now;
    const earlier = new Uint32Array(cells.length);
    if (isNew(column))
      return { ...column, earlier, profile: new Profile(earlier, formsOf([])), changed: [...cells.keys()] };
    return isSealed(column.now) ? { ...column, changed: [] } : [];
  });
  return flowDoubts({ ...difference, columns }, elsewhere);
}

function importDoubts({ source, difference: { before, present } }: Sheet): Doubt[] {
  const message = before && !before.standIn && lostImport(source, before.kept.lastIndexOf(1) + 1);
  return message
    ? [doubtOf(present, { kind: 'missing-doubt', facts: ['import'], message, columns: [] })]
    : [];
}

export function compareOutput(
  output: PlannedOutput,
  sheets: Sheet[],
  elsewhere: (sheet: Difference) => Origin[],
): (Doubt & { source: PlannedSource })[] {
  const stack = sheets.filter(({ source }) => givesRows(source)).map(({ difference }) => difference);
  const joins = sheets.filter(({ source }) => source.joinedOn).map(({ source }) => source.sheet.place);
  // A stack may have each person once in every tab, or once in all of them.
  const scopes = [...stack.map((sheet) => [sheet]), ...(stack.length > 1 ? [stack] : [])];
  const shared = [
    ...(stack.length > 1 ? sharedKeys(stack) : []),
    ...joins.flatMap((place, join) =>
      scopes.flatMap((scope) =>
        sharedDoubts(
          scope,
          (sheet) => sheet.joins[join]?.ids,
          ({ present }) => present.joins[join]?.index,
          `Rows that share it get the same row of ${place}, so one person's values may stand beside another.`,
        ),
      ),
    ),
  ];
  // A second table may have the header of a column that only a joined or stacked sheet has.
  const encrypted = new Map(
    sheets.flatMap(({ difference }) =>
      difference.present.columns.filter(isSealed).map((one) => [fold(one.label), one] as const),
    ),
  );
  return sheets.flatMap((sheet) => {
    const { source, difference } = sheet;
    const headerRow = headerRowDoubts(source, difference);
    // Headers that nobody has reviewed may then be values, which no message may quote. It names no other cells.
    if (headerRow.length > 0 && !source.sheet.choice.columns)
      return headerRow.map((doubt) => ({ ...doubt, source }));
    const own = new Set(difference.present.columns.map(({ label }) => fold(label)));
    const otherHeaders = [...encrypted].flatMap(([label, column]) => (own.has(label) ? [] : column));
    const order = givesRows(source) ? orderDoubts(output, source) : [];
    const copies = copyDoubts(difference, !source.sheet.choice.columns);
    const isNamed = ({ columns }: Doubt) => copies.some((copy) => copy.columns?.[0] === columns?.[0]);
    const origins = elsewhere(difference);
    return [
      ...headerRow,
      ...columnDoubts(source, difference),
      ...cellDoubts(difference, origins, otherHeaders),
      ...copies,
      ...newColumnDoubts(difference, origins).filter((doubt) => !isNamed(doubt)),
      ...importDoubts(sheet),
      ...shared.filter(({ sheet: about }) => about === difference.present),
      ...order.map((change) => ({ change, sheet: difference.present, columns: [] })),
    ].map((doubt) => ({ ...doubt, source }));
  });
}
