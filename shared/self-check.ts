// The calls of "Check this installation", which tries on Google what the add-on assumes about it.
import * as v from 'valibot';
import { explainError } from './platform-errors.ts';

/** Each group runs in one execution, with scratch spreadsheets of its own. */
export const CHECK_GROUPS = ['script', 'cells', 'batches', 'engine', 'size'] as const;
export type CheckGroup = (typeof CHECK_GROUPS)[number];

export const SCRATCH_TITLE = 'ColumnSeal check (safe to delete)';

export interface ProbeResult {
  title: string;
  passed: boolean;
  /** A measurement, or what went wrong. */
  detail?: string;
}

export const CHECK_INPUTS = {
  runCheck: v.object({ group: v.picklist(CHECK_GROUPS) }),
  makeCheckLink: v.object({}),
  echo: v.object({ text: v.string() }),
};

export interface CheckOutputs {
  runCheck: ProbeResult[];
  /** The link to a scratch clone with this many rows, if the installation has a hosted page. */
  makeCheckLink: { link?: string; rows: number };
  echo: { text: string };
}

/** Google behaved otherwise than the add-on assumes. */
export class Mismatch extends Error {}

/** Throws a `Mismatch` unless the two are the same as JSON. Its message quotes both, so never pass a user's data. */
export function expectSame(what: string, got: unknown, wanted: unknown): void {
  if (Array.isArray(got) && Array.isArray(wanted) && got.length === wanted.length)
    return got.forEach((item, index) => expectSame(`${what}[${index}]`, item, wanted[index]));
  const show = (value: unknown) => String(JSON.stringify(value));
  if (show(got) === show(wanted)) return;
  throw new Mismatch(`${what}: expected ${show(wanted).slice(0, 100)}, got ${show(got).slice(0, 100)}.`);
}

/** A report is meant to be passed on, so links, mail addresses and ids are taken out of Google's errors. */
export function failedFinding(title: string, error: unknown): ProbeResult {
  if (error instanceof Mismatch) return { title, passed: false, detail: error.message };
  const detail = explainError(error).message.replace(/https?:\S+|\S+@\S+|[\w-]{25,}|\d{10,}/g, '…');
  return { title, passed: false, detail };
}
