// The planner. Every publish starts here, and so goes through the access check.
import { basedOn } from '../../shared/access/based-on.ts';
import { isLasting, type Change } from '../../shared/access/changes.ts';
import { at, collecting, type Problem } from '../../shared/failure.ts';
import { anchorIdOf } from '../../shared/format/anchor.ts';
import { chooseAnchor } from '../../shared/plan/anchor.ts';
import type { Decision } from '../../shared/plan/columns.ts';
import { exposureWarnings } from '../../shared/plan/exposure.ts';
import { givesRows } from '../../shared/plan/joins.ts';
import { supersededRows } from '../../shared/plan/latest.ts';
import { newsOf } from '../../shared/plan/news.ts';
import { nameApart, type Output } from '../../shared/plan/outputs.ts';
import type { Source } from '../../shared/plan/source.ts';
import { spellOut } from '../../shared/plan/spell-out.ts';
import type { Column } from '../../shared/plan/table.ts';
import type { Warning } from '../../shared/plan/warnings.ts';
import { linkNameOf, renameOf, type Settings } from '../../shared/settings.ts';
import { publicKeyOf, randomString, STANDARD_NAMES, type MetadataNames } from '../clone/metadata.ts';
import { checkLease } from '../jobs/lease.ts';
import { checkPlan, newerPublishes, objections } from './access.ts';
import { Addresses } from './addresses.ts';
import { destinationProblems, destinationWarnings, type Destination } from './destination.ts';
import { findDoubts, masterProblems } from './doubts.ts';
import { groupWarnings } from './groups.ts';
import { limitProblems } from './limits.ts';
import type { ReadSheet } from './masters.ts';
import { layOut, readAll, sourcesIn } from './read-all.ts';
import type { PlanRequest } from './request.ts';
import type { Surveys } from './survey.ts';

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
  /** A script has so many masters that reads are saved where possible, to stay within Google's quota. */
  isLean: boolean;
  changes: Change[];
  sealedMarks: string[];
  problems: Problem[];
  warnings: Warning[];
}

/** A column whose doubt the owner ticks is published under its present header, instead of the reviewed one. */
function takeHeadersNow({ sources, columns }: Output<ReadSheet>, inDoubt: Set<Column>): void {
  for (const column of columns) {
    const position = column.picks.findIndex(Boolean);
    const [pick, choice] = [column.picks[position], sources[position]?.sheet.choice];
    if (
      !pick ||
      !choice ||
      choice.stack ||
      !inDoubt.has(pick.column) ||
      renameOf(choice, pick.label) !== undefined
    )
      continue;
    column.name = column.linksOf ? linkNameOf(pick.column.name) : pick.column.name;
  }
  nameApart(columns);
}

/** In a stack, the last row for a value is the last in any of its sheets. */
function noteSuperseded({ sources }: Output, surveys: Surveys | undefined): void {
  const lastRowsOf = ({ sheet }: Source) => surveys?.get(sheet.table)?.lastRows ?? [];
  sources.forEach((source, position) => {
    const [own] = source.lastFor === undefined ? [] : [lastRowsOf(source)].flat();
    const later = source.joinedOn
      ? []
      : sources
          .slice(position + 1)
          .filter(givesRows)
          .flatMap(lastRowsOf);
    if (own) source.superseded = supersededRows(own, later);
  });
}

/**
 * A clone with no public key yet takes the one that the settings' passwords were salted with, so they need not be typed
 * again.
 */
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

  let { outputs, settings } = read;
  let { doubts, inDoubt } = findDoubts(outputs, surveys);
  const held = ({ column }: Decision) => inDoubt.has(column);
  const news = sourcesIn(outputs).flatMap(({ source }) => newsOf(source, held));
  problems.push(...sourcesIn(outputs).flatMap(({ source }) => masterProblems(source, surveys, route)));
  if (route === 'review') {
    // The review judges the settings that it hands back, so that the publish which follows finds the same changes.
    const spelt = spellOut({ ...settings, basedOn: basedOn(given) }, outputs, held);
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

  // Settings can be imported, so outside scripts `accepted` covers only lasting doubts. Any other change needs a tick
  // in this publish.
  const isOpen = (change: Change) =>
    !(settings.accepted?.includes(change.id) && (route === 'script' || isLasting(change)));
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
    ...read.warnings,
    ...news,
    ...exposureWarnings(outputs),
    ...outputs.flatMap((output) => groupWarnings(output, surveys)),
    ...anchors.flatMap((chosen) => chosen.warnings),
  ];
  const planned = outputs.map((output, index): PlannedSheet => {
    const { anchor } = at(anchors, index);
    if (route === 'review' || route === 'publish') takeHeadersNow(output, inDoubt);
    noteSuperseded(output, surveys);
    const rows = output.sources
      .filter(givesRows)
      .reduce((sum, { sheet }) => sum + (surveys?.get(sheet.table)?.survey.height ?? 0), 0);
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
    isLean: read.isLean,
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
