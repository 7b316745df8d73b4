import type { Input, Review, SheetDescription, Step, ViewedSheet } from '../../shared/contract.ts';
import { collecting, Failure, throwProblems, type Problem } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { checkSettingsSize, type Settings } from '../../shared/settings.ts';
import { placeOf, quoted } from '../../shared/wording.ts';
import { readBook } from '../google/book.ts';
import { deleteSheet } from '../google/requests.ts';
import { withRemembered } from '../memory/keys.ts';
import { lastChoice, setAside } from '../memory/set-aside.ts';
import { recallSettings, savedLineage } from '../memory/settings.ts';
import { scopeOf, type Setup } from '../memory/setups.ts';
import { readStatus } from '../memory/status.ts';
import { userId } from '../memory/user.ts';
import { approve, sketchesOf } from '../publish/approval.ts';
import { describeSheet } from '../publish/describe.ts';
import { isOurs } from '../publish/destination.ts';
import { createPublishJob } from '../publish/job.ts';
import { viewAs } from '../publish/look.ts';
import { NOTHING_PUBLISHED, planPublish, type Plan } from '../publish/plan.ts';
import type { Owner } from '../publish/request.ts';
import { reviewPlan } from '../publish/review.ts';
import { checksumOf } from '../publish/unchanged-masters.ts';
import { beginJob, isUnfinishedReview } from './jobs.ts';
import type { StoredPublish } from './published.ts';
import { restoreTabNames, tabNamesOf } from './tab-names.ts';

const recall = (setup: Setup) => recallSettings(readBook({ id: setup.hostId }), setup);

const ownerAt = (setup: Setup, approved = recall(setup).published): Owner => ({
  approved,
  lineage: savedLineage(setup),
  lineagePrefix: digestOf(userId() + scopeOf(setup), 6),
  rememberedKeys: withRemembered([]),
});

export function describe(setup: Setup, input: Input<'describeSheet'>): SheetDescription {
  let saved: { published?: Settings } | undefined;
  const published = () => (saved ??= collecting([], () => recall(setup)) ?? {}).published;
  return describeSheet(input, {
    choiceFor: (sheetId) => lastChoice(setup, published(), input.masterId, sheetId),
    cloneId: () => published()?.clone.id,
  });
}

export function review(setup: Setup, settings: Settings): Review {
  checkSettingsSize(JSON.stringify(settings));
  const owner = ownerAt(setup);
  const reviewed = reviewPlan(planPublish(settings, { route: 'review', owner }));
  const earlier = owner.approved?.clone;
  if (earlier && earlier.id !== settings.clone.id) {
    const message = `From now on, Refresh and any schedule here update this destination, and no longer ${quoted(earlier.title ?? 'the earlier one')}. To keep both, undo your changes and set up another clone.`;
    reviewed.warnings.push({ code: 'replaces-settings', message });
  }
  return reviewed;
}

export function preview(setup: Setup, input: Input<'viewAs'>): ViewedSheet[] {
  const plan = planPublish(input.settings, { route: 'review', owner: ownerAt(setup) });
  throwProblems(plan.problems);
  return viewAs(plan, input);
}

function unconfirmed({ destination }: Plan, confirmed: number[]): Problem[] {
  return (destination?.replaced ?? []).flatMap((layout) => {
    if (!destination || !layout || isOurs(layout.sheet) || confirmed.includes(layout.sheet.sheetId))
      return [];
    const message = `${placeOf(destination.book.title, layout.sheet.title)} was not made by ColumnSeal. Review the publish and confirm that it may be replaced, or use another name.`;
    return [{ code: 'unconfirmed' as const, message }];
  });
}

const jobAt = (setup: Setup, plan: Plan) => ({
  ...createPublishJob(plan),
  every: readStatus(setup).schedule?.every,
});

export function beginPublish(
  setup: Setup,
  { settings, publicKey, replace, newKeys, confirmed, remove = [] }: Input<'publish'>,
): Step {
  if (settings.masters.some(({ sheets }) => sheets.some(({ columns }) => !columns))) {
    throw new Failure('unconfirmed', `These settings have not been reviewed. ${NOTHING_PUBLISHED}`);
  }
  checkSettingsSize(JSON.stringify(settings));
  return beginJob(setup, 'publish', settings.clone.id, () => {
    const startedAt = Date.now();
    const owner = ownerAt(setup);
    const newPublicKey = publicKey === '' ? undefined : () => publicKey;
    const plan = planPublish(settings, { route: 'publish', owner, confirmed, newKeys, newPublicKey });
    throwProblems([...plan.problems, ...unconfirmed(plan, replace)], NOTHING_PUBLISHED);
    const approved = approve(plan);
    setAside(setup, owner.approved, approved.settings);
    const job = jobAt(setup, plan);
    job.lineage = owner.lineagePrefix + job.lineage;
    const removed = plan.destination?.leftOver.filter(({ sheet }) => remove.includes(sheet.sheetId)) ?? [];
    job.alsoAtCommit.push(...removed.map(({ sheet }) => deleteSheet(sheet.sheetId)));
    return {
      kind: 'publish',
      job,
      ...approved,
      by: 'review',
      startedAt,
      newKeys,
      checksum: checksumOf(plan),
    };
  });
}

export function savedSettings(setup: Setup): Settings {
  const { published, rejected } = recall(setup);
  if (published) return published;
  const why = rejected
    ? 'Your saved choices were changed by someone else, or came from another file, so they were not used.'
    : 'You have no saved choices in this spreadsheet.';
  throw new Failure('not-saved', `${why} Set up the publish again in the sidebar.`);
}

/**
 * Throws while a reviewed publish is unfinished. That publish may encrypt another column or remove a key, and a refresh
 * from the older saved settings would go on publishing without those changes.
 */
export function refuseWhileUnfinished(setup: Setup): void {
  if (!isUnfinishedReview(setup)) return;
  throw new Failure(
    'unconfirmed',
    'A publish that you started is unfinished. Resume or discard it in the sidebar. Until then nothing is refreshed.',
  );
}

/**
 * Plans a refresh from the saved settings. It needs no private key, and replaces only sheets that those settings made.
 */
export function planRefresh(setup: Setup, outcome = NOTHING_PUBLISHED): Plan {
  const settings = savedSettings(setup);
  const plan = planPublish(settings, { route: 'refresh', owner: ownerAt(setup, settings) });
  throwProblems(plan.problems, outcome);
  restoreTabNames(setup, plan);
  return plan;
}

export function refreshOf(
  setup: Setup,
  plan: Plan,
  by: StoredPublish['by'],
  startedAt: number,
): StoredPublish {
  const job = { ...jobAt(setup, plan), lineage: savedLineage(setup) };
  return {
    kind: 'publish',
    job,
    settings: plan.settings,
    sketches: sketchesOf(plan),
    tabNames: tabNamesOf(plan),
    by,
    startedAt,
    newKeys: [],
    checksum: checksumOf(plan),
  };
}

export function beginRefresh(setup: Setup): Step {
  refuseWhileUnfinished(setup);
  const startedAt = Date.now();
  return beginJob(setup, 'publish', undefined, () =>
    refreshOf(setup, planRefresh(setup), 'refresh', startedAt),
  );
}
