import { countsOf } from './digest.ts';
import { fit, shareOf, type Form, type Forms } from './forms.ts';

/** Even a column of five towns gains a sixth now and then. */
const LEAST_NOVELTY = 0.05;
/** Figures are recalculated and raised, so a column of them is always likely to gain new ones. */
const FIGURE_NOVELTY = 0.4;
/** A column tells rows apart when its different values number this share of its filled cells. */
const DISTINCT_SHARE = 0.9;

/** What a column has held, and so what it can be expected to hold. It counts its cells when it is first asked. */
export class Profile {
  readonly cells: Uint32Array;
  readonly forms: Forms;
  private tally?: { counts: Map<number, number>; filled: number; singles: number };

  constructor(cells: Uint32Array, forms: Forms) {
    this.cells = cells;
    this.forms = forms;
  }

  get counts(): Map<number, number> {
    return this.counted().counts;
  }

  get filled(): number {
    return this.counted().filled;
  }

  /** How often a next value is one that the column has not held: about as often as a value occurs only once. */
  get novelty(): number {
    const { singles, filled } = this.counted();
    return (singles + 0.5) / (filled + 1);
  }

  get isDistinct(): boolean {
    return 2 * this.filled > this.cells.length && this.counts.size >= DISTINCT_SHARE * this.filled;
  }

  /** Whether it holds names or e-mail addresses, as against numbers, codes or remarks. */
  get isOfNames(): boolean {
    return shareOf(this.forms, 'words ', 'words short', 'address') > 0.8;
  }

  shareOf(cell: number): number {
    return (this.counts.get(cell) ?? 0) / Math.max(1, this.filled);
  }

  /** How likely a next cell is to have this value. With too few values of its own, it goes by the forms of `like`. */
  chanceOf(cell: number, form: Form, like: Forms = this.forms, drift = 0): number {
    const forms = this.forms.total < 2 ? like : this.forms;
    const isFigure = form.kind === 'figure' && shareOf(forms, 'figure') > 0.5;
    const novelty = isFigure ? FIGURE_NOVELTY : Math.min(0.9, Math.max(LEAST_NOVELTY, this.novelty));
    return (1 - novelty) * this.shareOf(cell) + novelty * Math.min(1, fit(forms, form, drift) * form.chance);
  }

  private counted() {
    if (this.tally) return this.tally;
    const tally = { counts: countsOf(this.cells), filled: 0, singles: 0 };
    for (const count of tally.counts.values()) {
      tally.filled += count;
      if (count === 1) tally.singles += 1;
    }
    return (this.tally = tally);
  }
}
