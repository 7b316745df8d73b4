import { randomNormal, randomPareto } from 'd3-random';
import { demand, type Draw, type Field } from '../field.ts';
import type { Uniform } from '../stream.ts';

export type Distribution = Field<number> & {
  /** The range that at least 999 values in 1,000 fall in. */
  span: [number, number];
};

/** A normal value is further than this from its mean once in a thousand draws. */
const DEVIATIONS = 3.291;

/**
 * A d3 sampler can keep a value for its next call. Each column gets its own, so that none draws from another's stream.
 */
function distribution(span: [number, number], samplerOn: (random: Uniform) => () => number): Distribution {
  const samplers = new WeakMap<Uniform, () => number>();
  function field({ random }: Draw): number {
    const sampler = samplers.get(random) ?? samplerOn(random);
    samplers.set(random, sampler);
    return sampler();
  }
  return Object.assign(field, { span });
}

export function normal(mean = 0, deviation = 1): Distribution {
  demand(Number.isFinite(mean) && deviation > 0, 'normal', 'a mean and a deviation above 0');
  const reach = DEVIATIONS * deviation;
  return distribution([mean - reach, mean + reach], (random) => randomNormal.source(random)(mean, deviation));
}

/** Never below `minimum`, with a long tail. The default shape is the 80:20 rule; a higher one has a shorter tail. */
export function pareto(shape = 1.16, minimum = 1): Distribution {
  demand(shape > 0 && minimum > 0, 'pareto', 'a shape and a minimum above 0');
  return distribution([minimum, minimum * 1000 ** (1 / shape)], (random) => {
    const sampler = randomPareto.source(random)(shape);
    return () => minimum * sampler();
  });
}

/** The skew-normal distribution. A positive `skew` gives a tail to the right, and 0 is the normal distribution. */
export function skewed(skew: number, location = 0, scale = 1): Distribution {
  demand(
    [skew, location].every(Number.isFinite) && scale > 0,
    'skewed',
    'a skew, a location and a scale above 0',
  );
  const narrow = 1 / Math.hypot(1, skew);
  const [left, right] = skew > 0 ? [narrow, 1] : [1, narrow];
  const reach = DEVIATIONS * scale;
  return distribution([location - reach * left, location + reach * right], (random) => {
    const sampler = randomNormal.source(random)();
    return () => location + scale * narrow * (skew * Math.abs(sampler()) + sampler());
  });
}

/** Stretches a distribution's shape over a range. The rare value beyond its span is drawn again. */
export function scaled(source: Distribution, min: number, max: number): Field<number> {
  demand(Array.isArray(source.span), 'scaled', 'normal(), pareto() or skewed() as its first argument');
  demand(min < max, 'scaled', 'a range, the lower end first');
  const [low, high] = source.span;
  demand(low < high && Number.isFinite(high - low), 'scaled', 'a distribution with a finite spread');
  return (draw) => {
    for (;;) {
      const share = (source(draw) - low) / (high - low);
      if (share >= 0 && share <= 1) return min + share * (max - min);
    }
  };
}
