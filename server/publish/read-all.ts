// All that the planner reads: the masters' first rows, the clone, and the masters' values.
import { at, collecting, type Problem } from '../../shared/failure.ts';
import { groupProblems } from '../../shared/plan/groups.ts';
import { planOutputs, type Output } from '../../shared/plan/outputs.ts';
import { planSource } from '../../shared/plan/source.ts';
import { untickedIn } from '../../shared/plan/table.ts';
import { beingUpdated } from '../../shared/reveal/layout.ts';
import type { Settings } from '../../shared/settings.ts';
import { STANDARD_NAMES } from '../clone/metadata.ts';
import { changedWhileReading, readBook, type Book } from '../google/book.ts';
import { awaitsRows } from '../jobs/pending.ts';
import { jobsDone } from '../jobs/staging.ts';
import { keyProblems } from './addresses.ts';
import { readMasters } from './all-masters.ts';
import { isOurs, readDestination, reservedNames } from './destination.ts';
import { earlierSketches } from './earlier-sketch.ts';
import { findFarColumns, withColumns, type ReadSheet } from './masters.ts';
import type { PlanRequest } from './request.ts';
import { surveyMasters } from './survey.ts';

/** Google allows 60 reads a minute, so above this a script would spend its time waiting. */
const MANY_MASTERS = 10;

export function layOut(sheets: ReadSheet[], settings: Settings) {
  const problems: Problem[] = [];
  const outputs = planOutputs(
    sheets.map((sheet) => planSource(sheet, problems)),
    problems,
  );
  problems.push(...reservedNames(outputs), ...keyProblems(settings, outputs));
  problems.push(...outputs.flatMap((output) => groupProblems(output, settings.clone.portable ?? false)));
  return { sheets, outputs, problems };
}

export const sourcesIn = (outputs: Output<ReadSheet>[]) =>
  outputs.flatMap((output) => output.sources.map((source) => ({ output, source })));

/**
 * A master may be another setup's clone. If a big paste into it began during the survey, the survey took a part for
 * the whole, and the paste may end before the job reads the header again.
 */
function checkNotRepublished(sheets: ReadSheet[]): void {
  const books = new Map<Book, Book>();
  for (const { book, sheet, place } of sheets.filter((read) => isOurs(read.sheet))) {
    const now = books.get(book) ?? readBook(book);
    books.set(book, now);
    if (awaitsRows(now, sheet)) throw beingUpdated(place);
    if (jobsDone(now)[0] !== jobsDone(book)[0]) throw changedWhileReading(place);
  }
}

/** Reads the masters' first rows and the clone, and then, unless something is wrong already, the masters' values. */
export function readAll(given: Settings, { route, names = STANDARD_NAMES, owner }: PlanRequest) {
  const unread: Problem[] = [];
  const isLean = route === 'script' && given.masters.length > MANY_MASTERS;
  const { settings, sheets, warnings } = readMasters(given, unread, {
    isLean,
    notesTabs: route === 'review',
  });
  for (const { choice, table } of route === 'review' ? sheets : [])
    if (table.columns.some((column) => untickedIn(column) !== undefined)) choice.checkboxes ??= true;
  let laid = layOut(sheets, settings);
  const { id } = settings.clone;
  const destination =
    id === undefined
      ? undefined
      : collecting(unread, () => readDestination(id, settings, laid.outputs, names));
  const sketchOf = earlierSketches(id ?? owner?.approved?.clone.id, destination, owner?.rememberedKeys ?? []);
  const survey = (withMargins: boolean) =>
    unread.length + laid.problems.length === 0
      ? surveyMasters(laid.outputs, sketchOf, withMargins)
      : undefined;
  let surveys = survey(true);
  // The survey may find a column that has no header, and values only far down. That is rare, so we lay out and survey
  // again when it happens instead of searching for such columns first.
  const far = surveys
    ? laid.sheets.map(({ table }) => surveys?.get(table)?.farColumns ?? [])
    : findFarColumns(laid.sheets);
  if (far.some((columns) => columns.length > 0)) {
    laid = layOut(
      laid.sheets.map((sheet, index) => withColumns(sheet, at(far, index))),
      settings,
    );
    surveys = survey(false);
  }
  if (surveys) checkNotRepublished(sheets);
  return {
    ...laid,
    settings,
    // A lean job publishes short masters from their first rows, which is safe only if those came with their header.
    isLean: isLean && !sheets.some(({ head }) => head.isPieced),
    warnings,
    destination,
    surveys,
    problems: [...unread, ...laid.problems],
  };
}
