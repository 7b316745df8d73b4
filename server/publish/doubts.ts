// What the masters' values say against the reviewed columns.
import { strayDoubt } from '../../shared/access/content.ts';
import { namesColumns } from '../../shared/access/grants.ts';
import { identityDoubts } from '../../shared/access/identity.ts';
import { laidAgainst, NO_SKETCH } from '../../shared/access/sketch.ts';
import type { Problem } from '../../shared/failure.ts';
import { isGuess } from '../../shared/plan/adopt.ts';
import { failingImport } from '../../shared/plan/failing-import.ts';
import { disputeIn } from '../../shared/plan/news.ts';
import type { Output } from '../../shared/plan/outputs.ts';
import type { Source } from '../../shared/plan/source.ts';
import type { Column } from '../../shared/plan/table.ts';
import { sketchDigest } from '../memory/sketches.ts';
import type { ReadSheet } from './masters.ts';
import { sourcesIn } from './read-all.ts';
import type { PlanRequest } from './request.ts';
import { columnsUsed, publishedIn, readersIn, watchedIn, type Surveys } from './survey.ts';

export function findDoubts(outputs: Output<ReadSheet>[], surveys: Surveys | undefined) {
  const inDoubt = new Set<Column>();
  const sources = sourcesIn(outputs);
  const doubts = sources.flatMap(({ output, source }) => {
    const surveyed = surveys?.get(source.sheet.table);
    const { masterId, sheetId } = source.sheet;
    const others = sources.filter(
      (other) => other.source.sheet.masterId !== masterId || other.source.sheet.sheetId !== sheetId,
    );
    const elsewhere = others.flatMap((other) =>
      laidAgainst(surveyed?.sketch ?? NO_SKETCH, surveys?.get(other.source.sheet.table)?.sketch ?? NO_SKETCH),
    );
    const found = surveyed
      ? identityDoubts({
          ...surveyed,
          source,
          elsewhere,
          readersOf: readersIn(output, source),
          keysOf: ({ column }) => publishedIn(output, source).get(column)?.keys ?? [],
          digest: sketchDigest,
        })
      : [];
    const doubtsAll = !surveyed || found.some(({ decision }) => !decision);
    for (const decision of source.decisions.filter(isGuess))
      if (doubtsAll || found.some((doubt) => doubt.decision === decision)) inDoubt.add(decision.column);
    const watched = watchedIn(output, source);
    // The clone has rows and none of this sheet's headers, and no setting vouches for them.
    const { rows, columns } = surveyed?.sketch ?? NO_SKETCH;
    const hasOtherHeaders = rows.length > 0 && columns.length === 0 && !namesColumns(source.sheet.choice);
    return [
      ...found.map(({ change }) => change),
      ...(surveyed?.survey.strays ?? []).map((stray) => strayDoubt(watched, stray, hasOtherHeaders)),
    ];
  });
  return { doubts, inDoubt };
}

export function masterProblems(
  source: Source,
  surveys: Surveys | undefined,
  route: PlanRequest['route'],
): Problem[] {
  const { table } = source.sheet;
  const { survey, sketch } = surveys?.get(table) ?? {};
  // The owner who reviews may well have deleted those rows.
  const watched = route === 'refresh' || route === 'script' ? (sketch?.rows ?? []) : [];
  const lostRows = watched.flatMap(({ offset }, position) =>
    survey?.byPlace[position] ? [] : [table.header.end + offset],
  );
  const matters = source.disputed.some(
    ({ entry, rival }) => entry.action !== 'skip' || rival?.action !== 'skip',
  );
  const message = `${disputeIn(source)} Review and publish to confirm who may read each.`;
  return [
    ...(matters && (route === 'refresh' || route === 'script')
      ? [{ code: 'unconfirmed' as const, message }]
      : []),
    ...(survey ? failingImport(source, columnsUsed(source), survey, lostRows) : []),
  ];
}
