// Notices figures that have slid out of an encrypted column into a column of texts, as when a row is shifted sideways
// or a second table starts under other headers. It needs no earlier run to compare with.
import type { Value } from '../cells.ts';

/** What a column has held so far. */
interface Profile {
  figures: number;
  least: number;
  most: number;
  firstText?: string;
  hasSeveralTexts: boolean;
  /** The row of its last filled cell. */
  lastRow?: number;
  /** Its first figure of four characters or more that stands right under a filled cell, as in a table. */
  first?: { row: number; value: number };
  /** The encrypted columns that had a figure in a row where this one had one too. */
  beside: Set<number>;
}

/** A stray figure is at most this many times smaller or larger than those of the column that it came from. */
const SPREAD = 2;

export class FigureWatch {
  private readonly profiles: Map<number, Profile>;
  private readonly encrypted: number[];
  private isFirstRow = true;

  /** Columns are given by their index in the sheet. The encrypted ones are among the published ones. */
  constructor(published: number[], encrypted: number[]) {
    this.encrypted = encrypted;
    this.profiles = new Map(
      published.map((index) => [
        index,
        { figures: 0, least: Infinity, most: 0, hasSeveralTexts: false, beside: new Set() },
      ]),
    );
  }

  see(row: number, values: (Value | undefined)[]): void {
    this.profiles.forEach((profile, index) => {
      const value = values[index];
      if (value === undefined || value === '') return;
      if (typeof value === 'string') profile.hasSeveralTexts ||= value !== (profile.firstText ??= value);
      if (typeof value === 'number') this.seeFigure(profile, row, Math.abs(value), values);
      profile.lastRow = row;
    });
    this.isFirstRow = false;
  }

  /**
   * The row at which a column of texts has a figure like those of the encrypted column `other`. A column that mixes
   * texts and figures by nature has figures beside the other's too, so this counts only if that never happens.
   */
  rowOfStray(column: number, other: number): number | undefined {
    const [own, source] = [this.profiles.get(column), this.profiles.get(other)];
    if (!own?.first || !own.hasSeveralTexts || own.beside.has(other) || !source || source.figures < 2)
      return undefined;
    const { row, value } = own.first;
    return value >= source.least / SPREAD && value <= source.most * SPREAD ? row : undefined;
  }

  private seeFigure(profile: Profile, row: number, value: number, values: (Value | undefined)[]): void {
    profile.figures += 1;
    if (value > 0) profile.least = Math.min(profile.least, value);
    profile.most = Math.max(profile.most, value);
    if (!profile.first && (this.isFirstRow || profile.lastRow === row - 1) && String(value).length > 3)
      profile.first = { row, value };
    if (profile.beside.size === this.encrypted.length) return;
    for (const other of this.encrypted) if (typeof values[other] === 'number') profile.beside.add(other);
  }
}
