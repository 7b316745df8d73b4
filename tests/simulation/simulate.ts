// Plays the week that a seed stands for.
//
// A week is a first publish and up to seven days. Two owners share one clone, and may edit one master and only view the
// other. A day brings ordinary work, a mishap, a slip, new or stale settings, an interruption or a script, and ends in
// a refresh, a scheduled run, a review or a script. Every fifth week has only changes that let nobody read more, and
// every thirteenth has 55 rows a sheet in place of 7. --no-opt saves time, as each execution has a new context.
//
// The weeks leave out: private values that match no other column, typed under a plain header; two columns that swap and
// are both rewritten; a renamed column with a minority of other facts; a wrong header at the first publish; and a new
// setup that copies a colleague's encrypted column, renamed in a view-only master. Slips of a few cells are in
// tests/slips.
import fc from 'fast-check';
import { firstJoinDay, firstTabsDay, JOIN_DAYS, TABS_DAYS } from './combined-days.ts';
import { firstDay, QUIET_DAYS, RISKY_DAYS, type Day, type Office } from './days.ts';
import { Dice } from './dice.ts';
import { firstKeyedDay, KEYED_DAYS } from './keyed-days.ts';
import { Owner } from './owner.ts';
import { firstSubtleDay, SUBTLE_DAYS } from './subtle-days.ts';
import { OWNERS, Week, type Build } from './week.ts';

const MOST_DAYS = 7;
/** Every fifth week has only quiet days. */
const QUIET_EVERY = 5;
/** One week in this many has sheets longer than the 50 rows that a review reads. */
const LONG_EVERY = 13;

const numbers = fc.array(fc.nat(5039), { minLength: 61, maxLength: 61 });

class Command implements fc.Command<Office, undefined> {
  constructor(
    private readonly name: string,
    private readonly day: Day,
    private readonly numbers: number[],
  ) {}

  check = () => true;

  run(office: Office): void {
    office.week.passAnHour();
    office.week.tell(`-- ${this.name}`);
    office.week.count('days');
    this.day(office, new Dice(this.numbers));
  }

  toString = () => this.name;
}

const commandsOf = (days: [string, Day][]) =>
  fc.commands(
    days.map(([name, day]) => numbers.map((given) => new Command(name, day, given))),
    { maxCommands: MOST_DAYS, size: 'max' },
  );

const { ordinaryWork } = QUIET_DAYS;
const { slips, mishap } = RISKY_DAYS;
const quiet = Object.entries(QUIET_DAYS);
// A day that is listed twice comes twice as often.
const QUIET_WEEK = commandsOf([...quiet, ...Object.entries({ ordinaryWork })]);
const ANY_WEEK = commandsOf([...quiet, ...Object.entries(RISKY_DAYS), ...Object.entries({ slips, mishap })]);

/** The seeds from which each further kind of week starts. */
export const FIRST_WEEKS = { keysByRow: 100_001, joins: 200_001, tabs: 300_001, subtle: 400_001 };

function kindOf(seed: number): [Day, typeof ANY_WEEK] {
  if (seed >= FIRST_WEEKS.subtle) return [firstSubtleDay, commandsOf(Object.entries(SUBTLE_DAYS))];
  if (seed >= FIRST_WEEKS.tabs) return [firstTabsDay, commandsOf(Object.entries(TABS_DAYS))];
  if (seed >= FIRST_WEEKS.joins) return [firstJoinDay, commandsOf(Object.entries(JOIN_DAYS))];
  if (seed >= FIRST_WEEKS.keysByRow) return [firstKeyedDay, commandsOf(Object.entries(KEYED_DAYS))];
  return [firstDay, seed % QUIET_EVERY === 0 ? QUIET_WEEK : ANY_WEEK];
}

export interface Played {
  seed: number;
  story: string[];
  counts: Record<string, number>;
  /** A `Finding`, or whatever else was thrown. */
  error?: Error & { kind?: string };
}

/** With `shrinkFor`, a failing week is made shorter for that many milliseconds. */
export function playWeek(build: Build, seed: number, shrinkFor = 0): Played {
  const [first, commands] = kindOf(seed);
  const isLong = seed % LONG_EVERY === 0 || seed >= FIRST_WEEKS.subtle;
  let played: Played;
  const property = fc.property(numbers, commands, (setUp, days) => {
    const week = new Week(build, isLong ? 55 : 7);
    const office = { week, owners: OWNERS.map((name) => new Owner(week, name)) };
    const { story, counts } = week;
    try {
      new Command('firstDay', first, setUp).run(office);
      fc.modelRun(() => ({ model: office, real: undefined }), days);
      played ??= { seed, story, counts };
    } catch (error) {
      // Shrinking must not wander off to a finding of another kind.
      if (played?.error && played.error.kind !== error.kind) return;
      played = { seed, story, counts, error };
      throw error;
    }
  });
  const limit = shrinkFor > 0 ? { interruptAfterTimeLimit: shrinkFor } : { endOnFailure: true };
  fc.check(property, { seed, numRuns: 1, unbiased: true, ...limit });
  return played;
}

export const reportOf = ({ seed, story, error }: Played): string =>
  [
    `Week ${seed}`,
    ...story.map((line) => `  ${line}`),
    ...(error ? [error.kind ? error.message : error.stack] : []),
  ].join('\n');
