// The trial that a seed stands for, as plain data. Nothing here runs the add-on.
import { Chance } from './chance.ts';
import { harmOf, type Harm } from './oracle.ts';
import { setupOf, type Setup } from './setups.ts';
import type { Sheet } from './sheet.ts';
import { Grid, sizeOf, SLIPS } from './slips.ts';
import { MADE_UP_TABLES, type TableKind } from './tables.ts';
import { Desk, oneJob, ordinaryWork } from './work.ts';

export interface Trial {
  seed: number;
  /** `setup.sheet` is what was published. */
  setup: Setup;
  /** The master when the refresh comes. */
  after: Sheet;
  kind: string;
  story: string;
  /** Only a slip has these. */
  harm?: Harm;
  size?: string;
}

/** This many seeds in a row share a table and a setup, so that it is published once for all of them. */
const SEEDS_PER_SETUP = 8;
/** A kind of slip that has done no harm in this many rectangles gives way to another. */
const TRIES = 30;
const MOST_JOINERS = 150;

export class Trials {
  private latest?: Setup;

  constructor(private readonly tables: TableKind[] = MADE_UP_TABLES) {}

  private setupFor(seed: number): Setup {
    const setupSeed = Math.floor(seed / SEEDS_PER_SETUP);
    if (this.latest?.seed !== setupSeed) this.latest = setupOf(setupSeed, this.tables);
    return this.latest;
  }

  edit(seed: number): Trial {
    const desk = new Desk(this.setupFor(seed), new Chance(seed, 'edit'));
    return { seed, setup: desk.setup, ...ordinaryWork(desk), after: desk.sheet };
  }

  /** Slips are drawn until one is harmful. One in five comes on top of ordinary work. */
  slip(seed: number): Trial {
    const [setup, chance] = [this.setupFor(seed), new Chance(seed, 'slip')];
    const desk = new Desk(setup, chance);
    const work = chance.oneIn(5) ? oneJob(desk) : undefined;
    const joiners = desk.newRows(MOST_JOINERS);
    const truth = { ...desk.sheet, rows: [...desk.sheet.rows, ...joiners] };
    for (const kind of chance.shuffled(Object.keys(SLIPS))) {
      for (let tries = 0; tries < TRIES; tries++) {
        const grid = new Grid(truth, chance, joiners.length);
        const made = SLIPS[kind](grid);
        const harm = made && harmOf(setup, truth, grid.cells);
        if (!harm) continue;
        const rows = grid.cells.map((row) => row.map(({ value }) => value));
        const formats = grid.cells.map((row) => row.map(({ format }) => format));
        const story = work ? `${work.kind} (${work.story}); then ${made.story}` : made.story;
        return {
          seed,
          setup,
          after: { ...truth, rows, formats },
          kind,
          story,
          harm,
          size: sizeOf(made.rows),
        };
      }
    }
    throw new Error(`No slip does harm with seed ${seed}.`);
  }
}
