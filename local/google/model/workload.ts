import { Refusal } from '../errors.ts';
import type { Limits } from '../limits.ts';
import type { Content, Sheet } from './spreadsheet.ts';

const LONG_TEXT = 64;

/** What one call has written or pasted. Past a certain size Google fails with no reason given. */
export class Workload {
  private longCells = 0;
  private rowCount = 0;
  private readonly rows = new Map<Sheet, Set<number>>();

  constructor(private readonly limits: Limits) {}

  /** A row counts once, however many of the call's requests touch it. */
  addRows(sheet: Sheet, top: number, bottom: number): void {
    const rows = this.rows.get(sheet) ?? new Set();
    this.rows.set(sheet, rows);
    this.rowCount -= rows.size;
    for (let row = top; row < bottom; row++) rows.add(row);
    this.rowCount += rows.size;
    if (this.rowCount > this.limits.rows) throw internalError();
  }

  addCell(content: Content): void {
    const value = typeof content === 'object' ? content.value : content;
    if (typeof value === 'string' && value.length >= LONG_TEXT && ++this.longCells > this.limits.longCells)
      throw internalError();
  }
}

export const internalError = () => new Refusal('Internal error encountered.', 500);
