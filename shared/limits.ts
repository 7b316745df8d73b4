import { Failure } from './failure.ts';
import { figure } from './wording.ts';

export const LIMITS = {
  /** Google's limits. */
  cellCharacters: 50_000,
  sheetNameCharacters: 100,
  columns: 18_278,
  cells: 20_000_000,
  metadataCharacters: 30_000,
  /** The .xlsx format's. */
  workbookCellCharacters: 32_767,
  /** ColumnSeal's own. */
  settingsCharacters: 150_000,
  pastedCharacters: 200_000,
  keys: 500,
  csvBytes: 10_000_000,
  fileCells: 1_000_000,
} as const;

/** Throws a `limit` failure that gives both numbers. */
export function checkLimit(what: string, needed: number, limit: number, unit: string, cure: string): void {
  if (needed <= limit) return;
  throw new Failure('limit', `${what} ${figure(needed)} ${unit}, and the limit is ${figure(limit)}. ${cure}`);
}
