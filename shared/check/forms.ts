// The form of a value is what is left of it once its identity is gone: a figure of about 60,000, an e-mail address, a
// few words. A column's forms tell how likely it is to hold a value that it has not held before.
import { cellOf, type Value } from '../cells.ts';
import { peopleIn } from '../plan/addresses.ts';

type Kind = 'figure' | 'flag' | 'address' | 'code' | 'words';

export interface Form {
  kind: Kind;
  /** Tells forms of one kind apart: a code's pattern of letters and digits, or how long words are. */
  shape: string;
  /** For a figure: its value, and the signed logarithm of that. */
  figure?: number;
  size?: number;
  /** How likely this very value is, among those of its form. */
  chance: number;
  /** "47.125" is a figure in thousands, or one with three decimals. */
  otherReading?: Form;
}

export interface Forms {
  /** How many sampled values there are of each kind, and of each kind and shape. */
  counts: Record<string, number>;
  total: number;
  /** The sizes of its figures, in order, at even steps. */
  sizes: number[];
}

const SAMPLED_CELLS = 1_000;
const KEPT_SIZES = 48;
/** No kind is rarer than this, however long a column has gone without it. */
const RAREST_KIND = 1 / 300;
const RAREST_SHAPE = 0.02;
/** Figures within about 5% of each other are alike, even in a column whose figures are all the same. */
const LEAST_SPREAD = 0.02;

/** One number with a few characters around it, as in "$80,600", "about 80600" or "80 600 net". */
const FIGURE = /^(?:\D{0,10}?[\s$€£¥]|)(-?\d(?:[\d.,'’\s]*\d)?)\D{0,12}$/;
const FRACTION = /^(.*)[.,](\d{1,2}|\d{4,})$/;
const TWO_READINGS = /^\D*\d{1,3}[.,]\d{3}\D*$/;

function figureIn(text: string): number | undefined {
  const number = FIGURE.exec(text)?.[1];
  if (number === undefined) return undefined;
  const [, whole = number, fraction = '0'] = FRACTION.exec(number) ?? [];
  return Number(`${whole.replace(/[^\d-]/g, '')}.${fraction}`);
}

/** The distance to the next figure that is as round: 100 for 61,200, and 0.01 for 4.75. */
function stepOf(figure: number): number {
  const [whole = '', fraction = ''] = String(Math.abs(figure)).split('.');
  return (
    10 ** (fraction ? -Math.min(fraction.length, 3) : whole.length - (whole.replace(/0+$/, '').length || 1))
  );
}

/** A cell that lists several people is of the same form as one that names one. */
const isAddresses = (value: Value, text: string) =>
  text.includes('@') && (/^\S+@\S+$/.test(text) || !peopleIn(cellOf(value)).hasOther);

export function formOf(value: Value): Form {
  if (typeof value === 'boolean') return { kind: 'flag', shape: '', chance: 0.5 };
  const text = typeof value === 'string' ? value.trim().slice(0, 200) : '';
  const figure = typeof value === 'number' ? value : figureIn(text);
  if (figure !== undefined) {
    const reach = 1 + Math.abs(figure);
    const size = Math.sign(figure) * Math.log10(reach);
    const otherReading = text !== '' && TWO_READINGS.test(text) ? formOf(figure / 1000) : undefined;
    return {
      kind: 'figure',
      shape: '',
      figure,
      size,
      chance: stepOf(figure) / (reach * Math.LN10),
      otherReading,
    };
  }
  // People choose among few short texts, such as "Yes" or "B", and among very many long ones.
  const chance = Math.max(1e-5, 3 ** -text.length);
  const isSentence = text.split(/\s+/, 4).length > 3;
  if (isAddresses(value, text)) return { kind: 'address', shape: '', chance };
  if (isSentence || !/\d/.test(text))
    return { kind: 'words', shape: isSentence ? 'sentence' : text.length > 3 ? '' : 'short', chance };
  const pattern = text.replace(/\p{L}+/gu, 'a').replace(/\d+/g, '9');
  return { kind: 'code', shape: `${pattern.slice(0, 12)}${Math.round(Math.log2(text.length))}`, chance };
}

export function formsOf(values: (Value | undefined)[]): Forms {
  const hasBlanks = values.includes('') || values.includes(undefined);
  const filled = hasBlanks ? values.filter((value) => (value ?? '') !== '') : values;
  const counts: Forms['counts'] = {};
  const sizes: number[] = [];
  let total = 0;
  for (let at = 0; at < filled.length; at += Math.max(1, filled.length / SAMPLED_CELLS), total++) {
    const { kind, shape, size } = formOf(filled[Math.floor(at)] ?? '');
    for (const name of [kind, `${kind} ${shape}`]) counts[name] = (counts[name] ?? 0) + 1;
    if (size !== undefined) sizes.push(size);
  }
  sizes.sort((a, b) => a - b);
  const length = Math.min(sizes.length, KEPT_SIZES);
  const sizeAt = (step: number) => sizes[Math.floor(((step + 0.5) * sizes.length) / length)] ?? 0;
  return { counts, total, sizes: Array.from({ length }, (_, step) => Number(sizeAt(step).toFixed(3))) };
}

/** The share of a column's values that are of these kinds, or of a kind and shape such as "words sentence". */
export const shareOf = ({ counts, total }: Forms, ...names: string[]): number =>
  names.reduce((sum, name) => sum + (counts[name] ?? 0), 0) / Math.max(1, total);

export const middleOf = (sizes: number[]): number => sizes[sizes.length >> 1] ?? 0;

/** How densely the sizes lie around `size`. The tails are heavy, since figures drift. */
function densityAt(sizes: number[], size: number): number {
  const quartiles = (sizes[(3 * sizes.length) >> 2] ?? 0) - (sizes[sizes.length >> 2] ?? 0);
  const spread = Math.max(LEAST_SPREAD, quartiles / 6, 0.5 / sizes.length);
  let sum = 0;
  for (const one of sizes) sum += spread / (spread ** 2 + (size - one) ** 2);
  return sum / (Math.PI * sizes.length);
}

/** How well a form fits a column. `drift` moves the column's figures, by a difference of sizes. */
export function fit({ counts, total, sizes }: Forms, { kind, shape, size }: Form, drift = 0): number {
  const count = counts[kind] ?? 0;
  const ofKind = Math.max(RAREST_KIND, (count + 0.02) / (total + 0.1));
  if (count === 0) return ofKind;
  if (size !== undefined) return ofKind * densityAt(sizes, size - drift);
  return ofKind * Math.max(RAREST_SHAPE, (counts[`${kind} ${shape}`] ?? 0) / count);
}
