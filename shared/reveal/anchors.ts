// A cell is tied to the exact value of its row's anchor, and workbook programs change some values as they save them.
// So before a cell is reported as moved, we try the values that its anchor may have had before.
import type { Cell, Value } from '../cells.ts';
import { hashAnchor } from '../format/anchor.ts';
import { withPlainLineEnds } from './head.ts';

const DIGITS_KEPT = 15;
/** Up to here, Excel counts days one lower than Sheets and LibreOffice: it has a 29 February 1900. */
const LAST_DISPUTED_DAY = 62;
const LINE_ENDS = ['\n', '\r\n', '\r', '\n\r'];
/** With more breaks than this there are too many mixtures, and only one kind of line end at a time is tried. */
const MOST_MIXED_BREAKS = 4;

const bits = new DataView(new ArrayBuffer(8));

/** The float that is `steps` floats further from zero. */
function floatAfter(value: number, steps: number): number {
  bits.setFloat64(0, value);
  const low = bits.getUint32(4) + steps;
  bits.setUint32(0, bits.getUint32(0) + Math.floor(low / 2 ** 32));
  bits.setUint32(4, low >>> 0);
  return bits.getFloat64(0);
}

/** The floats that round to this one, the nearest first. There are fewer than a hundred. */
function* beforeRounding(value: number): Generator<number> {
  const roundsToIt = (other: number) => Number(other.toPrecision(DIGITS_KEPT)) === value;
  if (value === 0 || !roundsToIt(value)) return;
  // A program may round twice, and so land one float further out than we would.
  for (let steps = 1, inside = true; inside; steps++) {
    const pair = [floatAfter(value, steps), floatAfter(value, -steps)];
    yield* pair;
    inside = pair.some(roundsToIt);
  }
}

function withOtherLineEnds(text: string): string[] {
  const [first = '', ...lines] = withPlainLineEnds(text).split('\n');
  if (lines.length === 0) return [];
  if (lines.length > MOST_MIXED_BREAKS) return LINE_ENDS.map((end) => [first, ...lines].join(end));
  return lines.reduce(
    (starts, line) => starts.flatMap((start) => LINE_ENDS.map((end) => start + end + line)),
    [first],
  );
}

function* earlierValues({ kind, value }: Cell): Generator<Value> {
  if (typeof value === 'string') yield* withOtherLineEnds(value);
  if (typeof value !== 'number') return;
  yield* beforeRounding(value);
  if ((kind !== 'date' && kind !== 'datetime') || value < 0 || value >= LAST_DISPUTED_DAY) return;
  for (const day of [value - 1, value + 1]) {
    yield day;
    yield* beforeRounding(Number(day.toPrecision(DIGITS_KEPT)));
  }
}

/**
 * Tries the values that `anchor` may have had before a workbook program saved it, and gives the hash of the one that
 * matches `madeFor`. Gives nothing if none does, which means that the cell is from another row.
 */
export function hashBeforeSaving(anchor: Cell, madeFor: Uint8Array): Uint8Array | undefined {
  for (const value of earlierValues(anchor)) {
    const hash = hashAnchor(value);
    if (madeFor.every((byte, index) => hash[index] === byte)) return hash;
  }
  return undefined;
}
