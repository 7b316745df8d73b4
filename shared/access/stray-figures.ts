// Notices figures of an encrypted column that stand in a column of texts, as when some rows have two cells swapped or a
// second table starts under other headers. It needs no earlier run to compare with.
import type { Value } from '../cells.ts';
import { isLong } from './telling.ts';

type Values = (Value | undefined)[];

/** What a column has held so far. */
interface Profile {
  figures: number;
  texts: number;
  least: number;
  most: number;
  firstText?: string;
  hasSeveralTexts: boolean;
  /** The rows of its last text and of its last figure. */
  textRow?: number;
  figureRow?: number;
  /** Its first figure of four characters or more, with that row's values. */
  first?: { row: number; value: number; isUnderText: boolean; values: Values };
  /** The encrypted columns that had a figure in a row where this one had one too. */
  beside: Set<number>;
}

/** A stray figure is at most this many times smaller or larger than those of the column that it came from. */
const SPREAD = 2;

export class FigureWatch {
  private readonly profiles: Map<number, Profile>;
  private readonly encrypted: number[];

  /** Columns are given by their index in the sheet. The encrypted ones are among the published ones. */
  constructor(published: number[], encrypted: number[]) {
    this.encrypted = encrypted;
    this.profiles = new Map(
      published.map((index) => [
        index,
        { figures: 0, texts: 0, least: Infinity, most: 0, hasSeveralTexts: false, beside: new Set() },
      ]),
    );
  }

  see(row: number, values: Values): void {
    this.profiles.forEach((profile, index) => {
      const value = values[index];
      if (typeof value === 'number') this.seeFigure(profile, row, Math.abs(value), values);
      if (typeof value !== 'string' || value === '') return;
      profile.hasSeveralTexts ||= value !== (profile.firstText ??= value);
      profile.textRow = row;
      profile.texts += 1;
    });
  }

  /**
   * The row at which a column of texts has a figure like those of `other`, an encrypted column of mostly figures. A
   * column that mixes texts and figures by nature has figures beside the other's too, so this counts only if that never
   * happens. A postcode beside a salary that is still blank is ordinary as well, so it takes one more sign.
   */
  rowOfStray(column: number, other: number): number | undefined {
    const [own, source] = [this.profiles.get(column), this.profiles.get(other)];
    if (!own?.first || !own.hasSeveralTexts || own.beside.has(other)) return undefined;
    if (!source || source.figures < Math.max(2, source.texts)) return undefined;
    const { row, value, isUnderText, values } = own.first;
    const hasTextInstead = typeof values[other] === 'string' && isLong(values[other]);
    const isInLowerTable = isUnderText && (source.figureRow ?? row) < row - 1;
    const isAlike = value >= source.least / SPREAD && value <= source.most * SPREAD;
    return isAlike && (hasTextInstead || isInLowerTable) ? row : undefined;
  }

  private seeFigure(profile: Profile, row: number, value: number, values: Values): void {
    profile.figures += 1;
    profile.figureRow = row;
    if (value > 0) profile.least = Math.min(profile.least, value);
    profile.most = Math.max(profile.most, value);
    if (!profile.first && isLong(value))
      profile.first = { row, value, isUnderText: profile.textRow === row - 1, values };
    if (profile.beside.size === this.encrypted.length) return;
    for (const other of this.encrypted) if (typeof values[other] === 'number') profile.beside.add(other);
  }
}
