// The planner. Every publish starts here, and so goes through the access check.
import { basedOn } from '../../shared/access/based-on.ts';
import type { Change } from '../../shared/access/changes.ts';
import { strayDoubt } from '../../shared/access/content.ts';
import { identityDoubts } from '../../shared/access/identity.ts';
import { laidAgainst, NO_SKETCH } from '../../shared/access/sketch.ts';
import { at, collecting, type Problem } from '../../shared/failure.ts';
import { anchorIdOf } from '../../shared/format/anchor.ts';
import { isGuess } from '../../shared/plan/adopt.ts';
import { chooseAnchor } from '../../shared/plan/anchor.ts';
import type { Decision } from '../../shared/plan/columns.ts';
import { exposureWarnings } from '../../shared/plan/exposure.ts';
import { failingImport } from '../../shared/plan/failing-import.ts';
import { groupProblems } from '../../shared/plan/groups.ts';
import { disputeIn, newsOf } from '../../shared/plan/news.ts';
import { nameApart, planOutputs, type Output } from '../../shared/plan/outputs.ts';
import { planSource, type Source } from '../../shared/plan/source.ts';
import { spellOut } from '../../shared/plan/spell-out.ts';
import { untickedIn, type Column } from '../../shared/plan/table.ts';
import type { Warning } from '../../shared/plan/warnings.ts';
import { linkNameOf, renameOf, type Settings } from '../../shared/settings.ts';
import { publicKeyOf, randomString, STANDARD_NAMES, type MetadataNames } from '../clone/metadata.ts';
import { checkLease } from '../jobs/lease.ts';
import { sketchDigest } from '../memory/sketches.ts';
import { checkPlan, newerPublishes, objections } from './access.ts';
import { Addresses, keyProblems } from './addresses.ts';
import {
  destinationProblems,
  destinationWarnings,
  readDestination,
  reservedNames,
  type Destination,
} from './destination.ts';
import { earlierSketches } from './earlier-sketch.ts';
import { groupWarnings } from './groups.ts';
import { limitProblems } from './limits.ts';
import { findFarColumns, readMasters, withColumns, type ReadSheet } from './masters.ts';
import type { PlanRequest } from './request.ts';
import { columnsUsed, readersIn, surveyMasters, watchedIn, type Surveys } from './survey.ts';

export const NOTHING_PUBLISHED = 'Nothing was published.';

export interface PlannedSheet extends Output<ReadSheet> {
  /** The most rows that it can have under its header. */
  rows: number;
  /** The plain column that encrypted cells are tied to, and its id. With none, they are -1 and empty. */
  anchor: number;
  anchorId: string;
}

export interface Plan {
  route: PlanRequest['route'];
  /** For a review, these are spelt out: every column is listed, and every encrypted one has a key. */
  settings: Settings;
  names: MetadataNames;
  outputs: PlannedSheet[];
  /** Absent when the clone is still to be made, or cannot be read. */
  destination?: Destination;
  publicKey: string;
  /** These two are absent when there are problems, and then nothing may be published. */
  addresses?: Addresses;
  surveys?: Surveys;
  /** The columns that may not be the reviewed ones. A tick takes them as they are now. */
  inDoubt: Set<Column>;
  changes: Change[];
  sealedMarks: string[];
  problems: Problem[];
  warnings: Warning[];
}

function layOut(sheets: ReadSheet[], settings: Settings) {
  const problems: Problem[] = [];
  const outputs = planOutputs(
    sheets.map((sheet) => planSource(sheet, problems)),
    problems,
  );
  problems.push(...reservedNames(outputs), ...keyProblems(settings, outputs));
  problems.push(...outputs.flatMap((output) => groupProblems(output, settings.clone.portable ?? false)));
  return { sheets, outputs, problems };
}

const sourcesIn = (outputs: Output<ReadSheet>[]) =>
  outputs.flatMap((output) => output.sources.map((source) => ({ output, source })));

/** Reads the masters' first rows and the clone, and then, unless something is wrong already, the masters' values. */
function readAll(settings: Settings, { route, names = STANDARD_NAMES, owner }: PlanRequest) {
  const unread: Problem[] = [];
  const sheets = readMasters(settings, unread);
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
  // A column with no header may have its first value far down. That is rare, so only then is all this done again.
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
  return { ...laid, destination, surveys, problems: [...unread, ...laid.problems] };
}

function findDoubts(outputs: Output<ReadSheet>[], surveys: Surveys | undefined) {
  const inDoubt = new Set<Column>();
  const doubts = sourcesIn(outputs).flatMap(({ output, source }) => {
    const surveyed = surveys?.get(source.sheet.table);
    const { masterId, sheetId } = source.sheet;
    const others = sourcesIn(outputs).filter(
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
          digest: sketchDigest,
        })
      : [];
    const doubtsAll = !surveyed || found.some(({ decision }) => !decision);
    for (const decision of source.decisions.filter(isGuess))
      if (doubtsAll || found.some((doubt) => doubt.decision === decision)) inDoubt.add(decision.column);
    const watched = watchedIn(output, source);
    return [
      ...found.map(({ change }) => change),
      ...(surveyed?.survey.strays ?? []).map((stray) => strayDoubt(watched, stray)),
    ];
  });
  return { doubts, inDoubt };
}

function masterProblems(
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

/** Once the owner has vouched for a column in doubt, it goes under the header that it has now. */
function takeHeadersNow({ sources, columns }: Output<ReadSheet>, inDoubt: Set<Column>): void {
  const { choice } = at(sources, 0).sheet;
  for (const column of choice.stack ? [] : columns) {
    const [pick] = column.picks;
    if (!pick || !inDoubt.has(pick.column) || renameOf(choice, pick.label) !== undefined) continue;
    column.name = column.linksOf ? linkNameOf(pick.column.name) : pick.column.name;
  }
  nameApart(columns);
}

/** A clone with no public key yet takes the one that the settings' passwords were salted with, so they need not be typed again. */
const knownPublicKey = (settings: Settings, destination: Destination | undefined, names: MetadataNames) =>
  (destination && (publicKeyOf(destination.book, names) ?? destination.aboutPublicKey)) ??
  settings.keys?.find(({ salt }) => salt)?.salt;

/** Reads the masters and the clone, and works out the whole publish. It writes nothing, and collects every problem. */
export function planPublish(given: Settings, request: PlanRequest): Plan {
  const { route, names = STANDARD_NAMES, owner, newPublicKey = randomString } = request;
  const read = readAll(given, request);
  const { destination, surveys, problems } = read;
  if (given.masters.every(({ sheets }) => sheets.length === 0))
    problems.push({
      code: 'bad-settings',
      message: 'No sheet is chosen. Add a master, and choose at least one of its sheets.',
    });

  let { outputs } = read;
  let settings = given;
  let { doubts, inDoubt } = findDoubts(outputs, surveys);
  const held = ({ column }: Decision) => inDoubt.has(column);
  const news = sourcesIn(outputs).flatMap(({ source }) => newsOf(source, held));
  problems.push(...sourcesIn(outputs).flatMap(({ source }) => masterProblems(source, surveys, route)));
  if (route === 'review') {
    // The review judges the settings that it hands back, so that the publish which follows finds the same changes.
    const spelt = spellOut({ ...given, basedOn: basedOn(given) }, outputs, held);
    settings = spelt.settings;
    const sheets = read.sheets.map((sheet) => ({
      ...sheet,
      choice: spelt.choices.get(sheet.choice) ?? sheet.choice,
      reviewedPlace: sheet.place,
    }));
    const again = layOut(sheets, settings);
    if (problems.length === 0) problems.push(...again.problems);
    outputs = again.outputs;
    ({ doubts, inDoubt } = findDoubts(outputs, surveys));
  }
  if (destination) {
    problems.push(...destinationProblems(destination, outputs, settings));
    if (route === 'refresh') problems.push(...newerPublishes(outputs, destination, owner?.lineage ?? ''));
    collecting(problems, () => checkLease(destination.book));
  }

  const isOpen = ({ id }: Change) => !settings.accepted?.includes(id);
  problems.push(...objections(doubts.filter(isOpen), settings, request));
  // A script's functions for keys are called only for a publish that can go ahead.
  const isSound = problems.length === 0;
  const publicKey =
    knownPublicKey(settings, destination, names) ?? (isSound ? newPublicKey() : randomString());
  const addresses = isSound ? new Addresses(settings, outputs, publicKey, request) : undefined;
  const checked = addresses && checkPlan(settings, outputs, destination, addresses, request);
  const widenings = (checked?.changes ?? []).filter(isOpen);
  if (addresses && route !== 'review') problems.push(...addresses.missing(outputs));
  problems.push(...objections(widenings, settings, request));

  const sampleOf = ({ sheet }: Source) =>
    surveys?.get(sheet.table)?.survey.sample.map(({ values }) => values) ?? [];
  const anchors = outputs.map((output) => chooseAnchor(output, sampleOf));
  const warnings = [
    ...(destination ? destinationWarnings(destination, outputs, settings, owner?.approved) : []),
    ...news,
    ...exposureWarnings(outputs),
    ...outputs.flatMap((output) => groupWarnings(output, surveys)),
    ...anchors.flatMap((chosen) => chosen.warnings),
  ];
  const planned = outputs.map((output, index): PlannedSheet => {
    const { anchor } = at(anchors, index);
    if (route === 'review' || route === 'publish') takeHeadersNow(output, inDoubt);
    const rows = output.sources.reduce(
      (sum, { sheet }) => sum + (surveys?.get(sheet.table)?.survey.height ?? 0),
      0,
    );
    return {
      ...output,
      rows,
      anchor,
      anchorId: anchor < 0 ? '' : anchorIdOf(at(output.columns, anchor).name),
    };
  });
  const plan = {
    route,
    settings,
    names,
    outputs: planned,
    destination,
    publicKey,
    addresses,
    surveys,
    inDoubt,
    warnings,
  };
  return {
    ...plan,
    changes: [
      ...new Map([...doubts.filter(isOpen), ...widenings].map((change) => [change.id, change])).values(),
    ],
    sealedMarks: checked?.sealedMarks ?? [],
    problems: [...problems, ...limitProblems(plan)],
  };
}
