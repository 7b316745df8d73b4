// Only the job that holds a spreadsheet's lease may write to it. The lease is a tiny hidden sheet with a fixed name.
// Sheet names are unique, so only one job can add it. A commit deletes that sheet by its id, so the whole commit fails
// if another job has replaced the lease.
import * as v from 'valibot';
import { Failure } from '../../shared/failure.ts';
import { parseJson } from '../../shared/format/bytes.ts';
import { quoted } from '../../shared/wording.ts';
import { sheetNamed, valueOf, type Book } from '../google/book.ts';
import { MINUTE } from '../google/execution.ts';
import { addHiddenSheet, keepHidden, onSheet, setMetadata } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';
import { userId } from '../memory/user.ts';

export const LEASE_TITLE = 'ColumnSeal is working';
export const RENEW_AFTER = 3 * MINUTE;

const LEASE_KEY = 'columnseal-lease';
const LEASE_TIME = 10 * MINUTE;
const Lease = v.object({ user: v.string(), until: v.number() });

const stamp = (sheetId: number) =>
  setMetadata(
    onSheet(sheetId),
    LEASE_KEY,
    JSON.stringify({ user: userId(), until: Date.now() + LEASE_TIME }),
  );

export const takeLease = (sheetId: number): Request[] => [
  addHiddenSheet(sheetId, LEASE_TITLE, 1, 1),
  ...stamp(sheetId),
];
export const renewLease = (sheetId: number): Request[] => [keepHidden(sheetId), ...stamp(sheetId)];

export const leased = (title: string): Failure =>
  new Failure(
    'leased',
    `Someone else is publishing to ${quoted(title)} right now. Try again in ten minutes.`,
  );

/** Throws `leased` while another user's job is alive. A user's own newer job replaces their older one. */
export function checkLease(book: Book): void {
  const lease = parseJson(valueOf(sheetNamed(book, LEASE_TITLE)?.metadata ?? [], LEASE_KEY) ?? '');
  if (!v.is(Lease, lease) || lease.user === userId()) return;
  const left = lease.until - Date.now();
  if (left > 0 && left <= LEASE_TIME + MINUTE) throw leased(book.title);
}
