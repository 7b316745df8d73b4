// The fourth step: holds a plan to the consent that came with it. Only what comes out of here can be written.
import { problemOfChange, type Change } from '../../../shared/check/changes.ts';
import { at, throwProblems, type Problem } from '../../../shared/failure.ts';
import { disputeIn, newsOf } from '../../../shared/plan/news.ts';
import type { Warning } from '../../../shared/plan/warnings.ts';
import { placeOf } from '../../../shared/wording.ts';
import { isOurs, lineageOf } from '../../clone/metadata.ts';
import type { Sheet } from '../../google/book.ts';
import { checkPlannedAccess, type CheckedAccess } from '../check/access.ts';
import { Addresses } from '../check/addresses.ts';
import { check, type Checked } from '../check/check.ts';
import { hiddenRowProblems } from '../check/hidden-rows.ts';
import { withRetired } from '../plan/destination.ts';
import { NOTHING_PUBLISHED, sourcesIn, type Plan } from '../plan/plan.ts';
import { adopt, headersOf, type Adoption } from './adoption.ts';
import type { Consent } from './consent.ts';

const approval = Symbol();

export interface Approved extends Checked {
  /** Nothing else can make this type. */
  readonly [approval]: true;
  consent: Consent;
  addresses: Addresses;
  access: CheckedAccess;
  /** For each sheet of the clone. */
  headers: string[][];
  adoption?: Adoption;
  /**
   * The ids of left-over sheets: to delete as asked, to delete for what they show, to keep in spite of that, and to look
   * over as readers' sheets.
   */
  leftOver: Record<'ticked' | 'withdrawn' | 'kept' | 'duplicates', number[]>;
}

/** The sheets of the clone that the consent does not cover. */
function sheetProblems({ outputs, destination }: Plan, { lineage, mayReplace }: Consent): Problem[] {
  if (!destination) return [];
  return outputs.flatMap(({ name }, index): Problem[] => {
    const sheet = destination.replaced[index]?.sheet;
    const place = placeOf(destination.book.title, sheet?.title ?? name);
    // A refresh must not undo a newer publish, from another spreadsheet, person or script, that published less.
    const what = sheet
      ? 'has been replaced since you last published it from here'
      : 'has been deleted or renamed';
    if (lineage !== undefined && lineage !== (sheet && lineageOf(sheet)))
      return [{ code: 'unconfirmed', message: `${place} ${what}. Review and publish if you want it back.` }];
    const message = `${place} was not made by ColumnSeal. Review the publish and confirm that it may be replaced, or use another name.`;
    return sheet && !isOurs(sheet) && !mayReplace(sheet.sheetId) ? [{ code: 'unconfirmed', message }] : [];
  });
}

/** Headers and markers that disagree are pointed out in a review, and nothing else may decide between them. */
const disputes = (plan: Plan): Problem[] =>
  sourcesIn(plan)
    .filter(({ source }) =>
      source.disputed.some(({ entry, rival }) => entry.action !== 'skip' || rival?.action !== 'skip'),
    )
    .map(({ source }) => ({
      code: 'unconfirmed',
      message: `${disputeIn(source)} Review and publish to confirm who may read each.`,
    }));

/** With nobody to ask, only the author's own left-over sheets are removed. */
function decideLeftOver(plan: Plan, consent: Consent, warnings: Warning[]): Approved['leftOver'] {
  const { destination, memory, author } = plan;
  const isOwn = (sheet: Sheet) =>
    author.setup
      ? lineageOf(sheet)?.startsWith(author.setup.lineagePrefix)
      : memory.approval?.grants.some((grant) => grant.sheet.toLowerCase() === sheet.title.toLowerCase());
  const readable = warnings.flatMap(({ code, sheets = [], wasSealed }) =>
    code === 'still-readable' ? sheets.map((sheet) => ({ ...sheet, wasSealed })) : [],
  );
  const decided: Approved['leftOver'] = { ticked: [], withdrawn: [], kept: [], duplicates: [] };
  for (const { sheet } of destination?.leftOver ?? []) {
    const { sheetId } = sheet;
    const named = readable.find((one) => one.sheetId === sheetId);
    const wasKept = memory.approval?.keptSheets?.includes(sheetId) ?? false;
    if (consent.review?.remove.includes(sheetId)) decided.ticked.push(sheetId);
    // A script publishes a sheet at a time. One that it wrote in clear after it encrypted the column elsewhere is meant.
    else if (named?.wasSealed && !author.setup && !wasKept) continue;
    else if (named && (consent.review || isOwn(sheet)))
      decided[consent.keeps(named, wasKept) ? 'kept' : 'withdrawn'].push(sheetId);
    // A reader's key is retired only once, and the tick must still stand when the next one is.
    else if (!named && wasKept) decided.kept.push(sheetId);
    else if (isOwn(sheet) && !memory.ledger.written[sheet.title.toLowerCase()])
      decided.duplicates.push(sheetId);
  }
  return decided;
}

/** Throws all that stands in the way, as one failure. */
export function approve(plan: Plan, consent: Consent): Approved {
  function objections(changes: Change[]): Problem[] {
    const refused = changes.filter((change) => !consent.accepts(change));
    const cures = refused.map((change) => consent.cureFor(change));
    // A cure that serves several of them is said once.
    return refused.map((change, index) =>
      problemOfChange(change, cures.indexOf(at(cures, index)) === index ? at(cures, index) : ''),
    );
  }
  const unsettled = [...(consent.review ? [] : disputes(plan)), ...sheetProblems(plan, consent)];
  if (plan.problems.length > 0) throwProblems([...plan.problems, ...unsettled], NOTHING_PUBLISHED);
  const checked = check(plan);
  throwProblems([...unsettled, ...objections(checked.changes)], NOTHING_PUBLISHED);
  if (consent.lineage !== undefined)
    throwProblems(hiddenRowProblems(plan, checked.lineups), NOTHING_PUBLISHED);
  // A script's functions for keys are called only now, when its masters are in order.
  const addresses = new Addresses(plan, consent);
  const access = checkPlannedAccess(checked, addresses);
  throwProblems([...addresses.missing(), ...objections(access.changes)], NOTHING_PUBLISHED);

  const changes = [...checked.changes, ...access.changes];
  const news = sourcesIn(plan).flatMap(({ source }) => {
    const published = checked.lineups
      .get(source)
      ?.before?.columns.filter(({ readers }) => readers.length > 0);
    return newsOf(
      source,
      ({ column }) => checked.unproven.has(column),
      ({ label, action }) => action === 'encrypt' && Boolean(published?.some((one) => one.label === label)),
    );
  });
  const warnings: Warning[] = [
    ...withRetired(plan.warnings, access.openToRetired),
    ...news,
    ...checked.warnings,
  ];
  const leftOver = decideLeftOver(plan, consent, warnings);
  return {
    ...checked,
    [approval]: true,
    changes,
    // The commit says which sheets it removed.
    warnings: warnings.filter(
      ({ sheets }) => !sheets?.every(({ sheetId }) => leftOver.withdrawn.includes(sheetId)),
    ),
    leftOver,
    consent,
    addresses,
    access,
    headers: plan.outputs.map((output) => headersOf(output, consent.review ? checked.unproven : new Set())),
    adoption: consent.review && adopt(checked, changes),
  };
}
