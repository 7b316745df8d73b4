// A reader's column has no `cs-written` entry, and its header may change while an entry waits for its row. So the
// record notes a few of its other entries, by which it is known again.
import { mix } from '../../../shared/check/digest.ts';
import type { OwnColumn } from '../../memory/ledger.ts';
import { digest } from './published-cells.ts';
import { typedIn, workIn, type ReadersColumn } from './readers-cells.ts';
import { headerOrLetter } from './set-aside.ts';
import type { Survey } from './survey.ts';

const NOTED_ENTRIES = 30;

/** Each digest is of a value together with its row, since two columns may well have the same words. */
const entriesOf = (column: ReadersColumn, writtenRow: (row: number) => number | undefined): number[] =>
  workIn(column).flatMap(([row, { data }]) => {
    const [value, written] = [typedIn(data), writtenRow(row)];
    return value === '' || written === undefined ? [] : mix(written, digest(value));
  });

/** Readers' columns as the commit leaves them. */
export const ownColumnsAfter = ({ own, matches }: Survey): OwnColumn[] =>
  own.flatMap((column) => {
    const entries = entriesOf(column, (row) => matches.rows.get(row)).slice(0, NOTED_ENTRIES);
    return entries.length > 0 ? { name: headerOrLetter(column), entries } : [];
  });

/** The present name of each column that has been renamed since the last publish. */
export function renamedColumns({ own, last: { ownColumns = [] }, located }: Survey): Map<string, string> {
  if (ownColumns.length === 0) return new Map();
  const now = own.map((column) => {
    const entries = new Set(entriesOf(column, (row) => (located[row - 1] ?? -1) + 1));
    const holds = ownColumns.filter(
      (was) => 2 * was.entries.filter((entry) => entries.has(entry)).length > was.entries.length,
    );
    return { name: headerOrLetter(column), holds };
  });
  const unchanged = now.flatMap(({ name, holds }) => (holds.some((was) => was.name === name) ? name : []));
  return new Map(
    ownColumns.flatMap((was) => {
      const [heir, rival] = now.filter(({ name, holds }) => holds.includes(was) && !unchanged.includes(name));
      return heir && !rival && !unchanged.includes(was.name) ? [[was.name, heir.name] as const] : [];
    }),
  );
}
