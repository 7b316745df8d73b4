import { failedWith } from '../../shared/failure.ts';
import { failedFinding, Mismatch, type ProbeResult } from '../../shared/self-check.ts';
import type { Scratch } from './scratch.ts';

/** Assumptions by their titles. Each throws if it does not hold, and may return a measurement. */
export type Probes = Record<string, (scratch: Scratch) => unknown>;

export function attempt(title: string, probe: () => unknown): ProbeResult {
  try {
    const detail = probe();
    return typeof detail === 'string' ? { title, passed: true, detail } : { title, passed: true };
  } catch (error) {
    return failedFinding(title, error);
  }
}

/** The engine tells a lost race from other trouble by the code `refused`, so no other failure will do. */
export function expectRefusal(what: string, send: () => void): void {
  try {
    send();
  } catch (error) {
    if (failedWith(error, 'refused')) return;
    throw error;
  }
  throw new Mismatch(`Google accepted ${what}.`);
}
