// From a downloaded clone and pasted text to the keys that work, for the reader page and the command alike.
import type { CloneView } from '../contract.ts';
import type { Pasted } from '../keys/pasted.ts';
import { viewOf } from '../reveal/clone.ts';
import { idleKeysWarning, keysFrom, whyNothingOpened } from '../reveal/pasted-keys.ts';
import { openWorkbook, type Workbook, type WorkbookSheet } from '../reveal/workbook.ts';

export interface Unlocked {
  view: CloneView;
  keys: string[];
  /** Something about the pasted text that did not keep the other keys from working. */
  warning?: string;
}

/** A workbook does not say what its spreadsheet was called, so the file's name stands in. Throws a `Failure`. */
export const openCloneFile = (fileName: string, sheets: WorkbookSheet[]): Workbook =>
  openWorkbook(fileName.replace(/\.xlsx$/i, ''), sheets);

/** Adds the pasted keys that work to those `held`. Throws when none of them does, and says why. */
export async function unlockWith(workbook: Workbook, pasted: Pasted, held: string[] = []): Promise<Unlocked> {
  const tried = [...new Set(await keysFrom(pasted, viewOf(workbook, [])))];
  const view = viewOf(workbook, [...tried, ...held]);
  const working = tried.filter((_, index) => view.used[index]);
  if (working.length === 0) throw whyNothingOpened(pasted, view);
  return { view, keys: [...new Set([...held, ...working])], warning: idleKeysWarning(pasted, working, view) };
}

export const openSheetsOf = ({ sheets }: CloneView): CloneView['sheets'] =>
  sheets.filter(({ columns }) => columns.some(({ open }) => open));

/** The messages about sheets and columns that cannot be opened, such as one whose tag is missing. */
export const obstaclesIn = (sheets: CloneView['sheets']): string[] => [
  ...new Set(
    sheets.flatMap((sheet) => [sheet, ...sheet.columns].flatMap(({ problem }) => problem?.message ?? [])),
  ),
];
