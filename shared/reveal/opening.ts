// What comes of opening one encrypted cell.
import type { Cell } from '../cells.ts';

export const FAULTS = ['damaged', 'typed-over', 'cleared', 'moved', 'foreign'] as const;
export type Fault = (typeof FAULTS)[number];

/** A moved value has both a cell and a fault. */
export interface Opening {
  cell?: Cell;
  fault?: Fault;
  /** The anchor bytes that a moved value was made for. */
  madeFor?: Uint8Array;
  /** Whose the cell says it is, when the reader has the keys of only some rows. It is `unknown` if it does not say. */
  whose?: 'own' | 'other' | 'unknown';
  /** In a keyed column, the position of the row that the cell was made for, or in version 2 its group and ordinal. */
  origin?: string;
  /** The cell is in a row that the reader's keys are not for. It then has neither `cell` nor `fault`. */
  locked?: boolean;
}
