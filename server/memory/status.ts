import type { Interval, LastRun } from '../../shared/contract.ts';
import { readRecord, writeRecord } from '../google/properties.ts';

/** How a user's publishing from one spreadsheet stands. */
export interface Status {
  lastRun?: LastRun;
  /** When the last publish that succeeded began. */
  publishedAt?: number;
  /** When the masters were last found to agree with the clone, and what stood for their values then. */
  checkedAt?: number;
  checksum?: string;
  /** What the last publish found in the rows. It still holds while they do not change. */
  found?: string[];
  unsavedKeys?: string[];
  schedule?: { every: Interval; triggerId: string; since?: number };
}

const nameOf = (hostId: string) => `status:${hostId}`;

export const readStatus = (hostId: string): Status => readRecord<Status>(nameOf(hostId)) ?? {};

export function updateStatus(hostId: string, change: Status): void {
  writeRecord(nameOf(hostId), { ...readStatus(hostId), ...change });
}

/** Keeps the record well inside the user's storage. */
export const lastRunOf = (outcome: LastRun['outcome'], scheduled: boolean, messages: string[]): LastRun => ({
  at: Date.now(),
  scheduled,
  outcome,
  messages: messages.slice(0, 8).map((message) => message.slice(0, 600)),
});
