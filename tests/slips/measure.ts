// Plays runs of seeds, and counts what went wrong.
import { play, type Outcome } from './driver.ts';
import { describeSetup } from './setups.ts';
import { indexes } from './sheet.ts';
import type { TableKind } from './tables.ts';
import { Trials, type Trial } from './trials.ts';

export interface Result extends Outcome, Pick<Trial, 'seed' | 'kind' | 'harm' | 'size'> {
  table: string;
  route: string;
  story: string;
  /** A slip that went through, or an edit that stopped. */
  isWrong: boolean;
}

export interface Run {
  slips: number;
  edits: number;
  from?: number;
  tables?: TableKind[];
  onResult?: (result: Result) => void;
}

function resultOf(trial: Trial): Result {
  const { seed, kind, harm, size, setup } = trial;
  const story = `${harm ? 'Slip' : 'Edit'} ${seed}, ${kind}: ${trial.story} | ${describeSetup(setup)}`;
  try {
    const outcome = play(trial);
    const isWrong = Boolean(harm) !== Boolean(outcome.stop);
    return { seed, kind, harm, size, table: setup.kind.name, route: setup.route, story, ...outcome, isWrong };
  } catch (cause) {
    throw new Error(`${story} | ${cause.message}`, { cause });
  }
}

export function measure({ slips, edits, from = 0, tables, onResult }: Run) {
  const trials = new Trials(tables);
  const results: Result[] = [];
  for (const index of indexes(Math.max(slips, edits))) {
    for (const trial of [
      index < slips && trials.slip(from + index),
      index < edits && trials.edit(from + index),
    ]) {
      if (!trial) continue;
      results.push(resultOf(trial));
      onResult?.(results.at(-1));
    }
  }
  return { slips: results.filter(({ harm }) => harm), edits: results.filter(({ harm }) => !harm) };
}

export const BARS = { slips: 0.02, edits: 0.01 };

export const wrongIn = (results: Result[]) => results.filter(({ isWrong }) => isWrong);

export const lineOf = ({ story, harm, stop }: Result): string =>
  `${story} | ${stop ? `${stop.code}: ${stop.message.replaceAll('\n', ' ')}` : `published: ${harm}`}`;

/** A Markdown table, with a row for each value of `by`. */
export function ratesOf(results: Result[], by: keyof Result, heading: string): string {
  const rowOf = (name, some: Result[]) =>
    `| ${name} | ${some.length} | ${wrongIn(some).length} | ${((100 * wrongIn(some).length) / some.length).toFixed(1)}% |`;
  const names = [...new Set(results.map((result) => String(result[by])))].sort((one, other) =>
    one.localeCompare(other, 'en', { numeric: true }),
  );
  return [
    `| ${heading} | Trials | ${results[0].harm ? 'Got through' : 'Stopped'} | Rate |`,
    '| --- | --: | --: | --: |',
    ...names.map((name) =>
      rowOf(
        name,
        results.filter((result) => result[by] === name),
      ),
    ),
    rowOf('**All**', results),
  ].join('\n');
}
