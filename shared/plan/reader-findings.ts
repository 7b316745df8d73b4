// Words for what is wrong with the cells that name readers. They name cells, and never quote an address.
import type { MasterCells, Problem } from '../failure.ts';
import { listed, quoted } from '../wording.ts';
import { groupBy } from './names.ts';
import type { MasterSheet } from './source.ts';
import type { Warning } from './warnings.ts';

/** A cell of a master. */
export interface Spot {
  sheet: MasterSheet;
  cell: string;
}

export const cellsOf = (spots: Spot[]) =>
  listed(
    [...groupBy(spots, ({ sheet }) => [sheet.place])].map(
      ([place, own]) => `${listed([...new Set(own.map(({ cell }) => cell))])} of ${place}`,
    ),
  );

export const masterCellsOf = ([first]: Spot[]): MasterCells | undefined =>
  first && { id: first.sheet.masterId, sheetId: first.sheet.sheetId, range: first.cell };

export function circleProblem(label: string, spots: Spot[]): Problem {
  const message =
    spots.length === 1
      ? `In ${quoted(label)}, ${cellsOf(spots)} makes someone their own manager. Leave that cell empty for the person at the top.`
      : `In ${quoted(label)}, ${cellsOf(spots)} go round in a circle, so those people would be above themselves. Correct one of those cells.`;
  return { code: 'bad-settings', message, master: masterCellsOf(spots) };
}

const MESSAGES = {
  'no-address': (label: string, cells: string) =>
    `${quoted(label)} has text that is no e-mail address in ${cells}, and nobody gets a key for that text. Write addresses in full, with commas between them.`,
  'not-found': (label: string, cells: string) =>
    `The manager in ${cells} is not found in ${quoted(label)}. So nobody above them reads their team. Check the address, or add their row.`,
  'no-own-address': (label: string, cells: string) =>
    `${quoted(label)} is empty in ${cells}. Whoever has no address there gets no link, and cannot read their own row.`,
};

export interface ReaderFinding {
  kind: keyof typeof MESSAGES | 'two-managers';
  /** The column that it is about. */
  label: string;
  spot: Spot;
  person?: string;
}

export class Findings {
  private readonly found: ReaderFinding[] = [];

  add(finding: ReaderFinding): void {
    this.found.push(finding);
  }

  ofKind(wanted: ReaderFinding['kind']): ReaderFinding[] {
    return this.found.filter(({ kind }) => kind === wanted);
  }

  warnings(): Warning[] {
    return (['no-address', 'no-own-address', 'not-found'] as const).flatMap((kind) =>
      [...groupBy(this.ofKind(kind), ({ label }) => [label])].map(([label, alike]): Warning => ({
        code: kind === 'no-address' ? kind : 'readers',
        message: MESSAGES[kind](label, cellsOf(alike.map(({ spot }) => spot))),
      })),
    );
  }
}
