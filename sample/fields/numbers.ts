import { demand, type Field } from '../field.ts';
import { below } from '../stream.ts';

/** A whole number from `min` to `max`, both included. */
export function integer(min: number, max: number): Field<number> {
  demand(
    [min, max].every(Number.isSafeInteger) && min <= max,
    'integer',
    'two whole numbers, the lower first',
  );
  return ({ random }) => min + below(random, max - min + 1);
}

/** A number from `min` to `max` with at most `places` decimal places. */
export function decimal(min: number, max: number, places = 2): Field<number> {
  demand(Number.isInteger(places) && places >= 0 && places <= 15, 'decimal', 'from 0 to 15 places');
  const scale = 10 ** places;
  // 1.1 * 100 is a little over 110, and must not round up to 111.
  const steps = (bound: number) => Number((bound * scale).toPrecision(15));
  const [low, high] = [Math.ceil(steps(min)), Math.floor(steps(max))];
  demand(
    [low, high].every(Number.isSafeInteger) && low <= high,
    'decimal',
    `a range, the lower end first, that holds a number with ${places} places and at most 15 digits`,
  );
  const step = integer(low, high);
  return (draw) => step(draw) / scale;
}

/** A number with exactly `count` digits before the point, and at most `places` after it. */
export function digits(count: number, places = 0): Field<number> {
  demand(
    [count, places].every(Number.isInteger) && count >= 1 && places >= 0 && count + places <= 15,
    'digits',
    'from 1 to 15 digits in all; characters() makes longer ones as text',
  );
  const step = integer(10 ** (count + places - 1), 10 ** (count + places) - 1);
  return (draw) => step(draw) / 10 ** places;
}

export function sequence(start = 1, step = 1): Field<number> {
  demand([start, step].every(Number.isFinite), 'sequence', 'a start and a step that are numbers');
  return ({ index }) => start + index * step;
}
