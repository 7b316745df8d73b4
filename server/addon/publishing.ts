import type { Input, Review, Step } from '../../shared/contract.ts';
import { Failure, throwProblems, type Problem } from '../../shared/failure.ts';
import { checkSettingsSize, type Settings } from '../../shared/settings.ts';
import { placeOf, quoted } from '../../shared/wording.ts';
import { readBook } from '../google/book.ts';
import { recallSettings, savedLineage } from '../memory/settings.ts';
import { isOurs } from '../publish/destination.ts';
import { createPublishJob, namedAddresses } from '../publish/job.ts';
import { newerPublishes } from '../publish/lineage.ts';
import { NOTHING_PUBLISHED, planPublish, publicKeyFor, type Plan } from '../publish/plan.ts';
import { doubtfulRenames } from '../publish/renames.ts';
import { reviewPlan } from '../publish/review.ts';
import { tagMasterColumns } from '../publish/tag-masters.ts';
import { beginJob, isUnfinishedReview } from './jobs.ts';
import type { StoredPublish } from './published.ts';

function planChecked(settings: Settings, reviewing: boolean): Plan {
  checkSettingsSize(JSON.stringify(settings));
  return planPublish(settings, { reviewing });
}

export function review(hostId: string, settings: Settings): Review {
  const reviewed = reviewPlan(planChecked(settings, true));
  const earlier = recallSettings(readBook({ id: hostId })).published?.clone;
  if (earlier && earlier.id !== settings.clone.id) {
    const message = `From now on, Refresh and any schedule here update this destination, and no longer ${quoted(earlier.title ?? 'the earlier one')}.`;
    reviewed.warnings.push({ code: 'replaces-settings', message });
  }
  return reviewed;
}

function unconfirmed({ destination }: Plan, confirmed: number[]): Problem[] {
  return (destination?.replaced ?? []).flatMap((layout) => {
    if (!destination || !layout || isOurs(layout.sheet) || confirmed.includes(layout.sheet.sheetId))
      return [];
    const message = `${placeOf(destination.book.title, layout.sheet.title)} was not made by ColumnSeal. Review the publish and confirm that it may be replaced, or use another name.`;
    return [{ code: 'unconfirmed' as const, message }];
  });
}

const jobFor = (plan: Plan, publicKey: string) =>
  createPublishJob(plan, publicKey, (column) =>
    namedAddresses(plan.settings, publicKey, column, plan.problems),
  );

export function beginPublish(
  hostId: string,
  { settings, publicKey, replace, newKeys }: Input<'publish'>,
): Step {
  if (settings.masters.some(({ sheets }) => sheets.some(({ columns }) => !columns))) {
    throw new Failure('unconfirmed', `These settings have not been reviewed. ${NOTHING_PUBLISHED}`);
  }
  return beginJob(hostId, 'publish', settings.clone.id, () => {
    const plan = planChecked(settings, false);
    throwProblems(
      [...plan.problems, ...unconfirmed(plan, replace), ...doubtfulRenames(plan)],
      NOTHING_PUBLISHED,
    );
    const tagged = tagMasterColumns(plan);
    const job = jobFor(plan, publicKeyFor(plan, publicKey === '' ? undefined : () => publicKey));
    return { kind: 'publish', job, settings: tagged, by: 'review', startedAt: Date.now(), newKeys };
  });
}

function savedSettings(hostId: string): Settings {
  const { published, rejected } = recallSettings(readBook({ id: hostId }));
  if (published) return published;
  const why = rejected
    ? 'Your saved choices were changed by someone else, or came from another file, so they were not used.'
    : 'You have no saved choices in this spreadsheet.';
  throw new Failure('not-saved', `${why} Set up the publish again in the sidebar.`);
}

/** Publishes again from the saved settings. It needs addresses only, and replaces only the sheets that those settings made. */
export function beginRefresh(hostId: string, by: StoredPublish['by']): Step {
  // The unfinished publish may encrypt more, or remove a key, and the saved settings would go on without that.
  if (isUnfinishedReview(hostId)) {
    throw new Failure(
      'unconfirmed',
      'A publish that you started is unfinished. Resume or discard it in the sidebar. Until then nothing is refreshed.',
    );
  }
  return beginJob(hostId, 'publish', undefined, () => {
    const settings = savedSettings(hostId);
    const lineage = savedLineage(hostId);
    const plan = planPublish(settings);
    plan.problems.push(...newerPublishes(plan, lineage), ...doubtfulRenames(plan));
    const job = { ...jobFor(plan, publicKeyFor(plan)), lineage };
    return { kind: 'publish', job, settings, by, startedAt: Date.now(), newKeys: [] };
  });
}
