// The words in use. They are English until a page chooses others, so the server carries no other language.
import * as english from './en.ts';

/** All that one language must say. The English catalogue defines it. */
export type Catalogue = Pick<typeof english, 'reports' | 'refusals' | 'labels' | 'notes'>;

export let reports = english.reports;
export let refusals = english.refusals;
export let labels = english.labels;
export let notes = english.notes;

/** Call it before anything is said. The parts that are not given stay as they are. */
export function speak(chosen: Partial<Catalogue>): void {
  ({ reports, refusals, labels, notes } = { reports, refusals, labels, notes, ...chosen });
}
