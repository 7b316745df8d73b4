import type { Input, Review, Step } from '../../shared/contract.ts';
import { Failure, throwProblems, type Problem } from '../../shared/failure.ts';
import { checkSettingsSize, type Settings } from '../../shared/settings.ts';
import { placeOf, quoted } from '../../shared/wording.ts';
import { readBook } from '../google/book.ts';
import { recallSettings } from '../memory/settings.ts';
import { isOurs } from '../publish/destination.ts';
import { tagMasterColumns } from '../publish/follow.ts';
import { createPublishJob, namedAddresses } from '../publish/job.ts';
import { NOTHING_PUBLISHED, planPublish, type Plan } from '../publish/plan.ts';
import { publicKeyFor, reviewPlan } from '../publish/review.ts';
import { beginJob } from './jobs.ts';
import type { StoredPublish } from './published.ts';

function planChecked(settings: Settings): Plan {
  checkSettingsSize(JSON.stringify(settings));
  return planPublish(settings);
}

export function review(hostId: string, settings: Settings): Review {
  const reviewed = reviewPlan(planChecked(settings));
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

function jobFor(plan: Plan, publicKey: string, confirmed: number[]) {
  plan.problems.push(...unconfirmed(plan, confirmed));
  return createPublishJob(plan, publicKey, (column) =>
    namedAddresses(plan.settings, publicKey, column, plan.problems),
  );
}

export const beginPublish = (
  hostId: string,
  { settings, publicKey, replace, newKeys }: Input<'publish'>,
): Step =>
  beginJob(hostId, 'publish', () => {
    if (settings.masters.some(({ sheets }) => sheets.some(({ columns }) => !columns))) {
      throw new Failure('unconfirmed', `These settings have not been reviewed. ${NOTHING_PUBLISHED}`);
    }
    const plan = planChecked(settings);
    throwProblems([...plan.problems, ...unconfirmed(plan, replace)], NOTHING_PUBLISHED);
    const tagged = tagMasterColumns(plan);
    const job = jobFor(plan, publicKeyFor(plan, publicKey === '' ? undefined : () => publicKey), replace);
    return { kind: 'publish', job, settings: tagged, by: 'review', startedAt: Date.now(), newKeys };
  });

/** Publishes again from the saved settings. It needs addresses only, and never replaces a sheet that the add-on did not make. */
export const beginRefresh = (hostId: string, by: StoredPublish['by']): Step =>
  beginJob(hostId, 'publish', () => {
    const { published: settings, rejected } = recallSettings(readBook({ id: hostId }));
    if (!settings) {
      const why = rejected
        ? 'Your saved choices were changed by someone else, or came from another file, so they were not used.'
        : 'You have no saved choices in this spreadsheet.';
      throw new Failure('not-saved', `${why} Set up the publish again in the sidebar.`);
    }
    const plan = planPublish(settings);
    return {
      kind: 'publish',
      job: jobFor(plan, publicKeyFor(plan), []),
      settings,
      by,
      startedAt: Date.now(),
      newKeys: [],
    };
  });
