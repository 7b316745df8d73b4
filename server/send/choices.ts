import type { MailChoices, SharingWay } from '../../shared/contract/sending.ts';
import { scopeOf, type Setup } from '../memory/setups.ts';
import { deleteState, readState, writeState } from '../memory/state.ts';

export interface Choices extends MailChoices {
  way?: SharingWay;
  cloneId: string;
}

const nameOf = (setup: Setup) => `mail:${scopeOf(setup)}` as const;

/** Gives nothing for a setup that has never shared or sent. */
export const storedChoices = (setup: Setup) => readState<Choices>(nameOf(setup));

/** When a setup moves to another clone, it keeps its messages. Nothing is shared or sent there until it is asked for. */
export function readChoices(setup: Setup, cloneId: string): Choices {
  const stored = storedChoices(setup);
  if (stored?.cloneId === cloneId) return stored;
  return { cloneId, letters: stored?.letters, addressColumns: stored?.addressColumns };
}

export const writeChoices = (setup: Setup, choices: Choices): void => writeState(nameOf(setup), choices);

export const forgetChoices = (setup: Setup): void => deleteState(nameOf(setup));
