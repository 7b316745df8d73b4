// The sidebar's and the schedule's ways through the engine: read, plan, approve, and begin to write.
import { problemOfChange } from '../../shared/check/changes.ts';
import { twinKeyProblems } from '../../shared/check/twin-keys.ts';
import { hiddenAsIn } from '../../shared/check/withdrawals.ts';
import type { Group, Input, Review, SheetDescription, Step, ViewedSheet } from '../../shared/contract.ts';
import { PEOPLE } from '../../shared/contract/people.ts';
import { collecting, Failure, throwProblems } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { personOf } from '../../shared/plan/addresses.ts';
import { fileNameWarnings } from '../../shared/plan/origin.ts';
import { keysUsed } from '../../shared/plan/outputs.ts';
import { checkSettingsSize, type MasterChoice, type Settings } from '../../shared/settings.ts';
import { quoted } from '../../shared/wording.ts';
import { readBook } from '../google/book.ts';
import { cached, dropCached, keepCached } from '../memory/cache.ts';
import { groupIdOf, GroupSet } from '../memory/groups.ts';
import { withRemembered } from '../memory/keys.ts';
import type { Author } from '../memory/ledger.ts';
import { migrateSettings } from '../memory/migration.ts';
import { lastChoice, setAside } from '../memory/set-aside.ts';
import { recallSettings, savedLineage } from '../memory/settings.ts';
import { scopeOf, type Setup } from '../memory/setups.ts';
import { readStatus } from '../memory/status.ts';
import { noteMadeKeys } from '../memory/team.ts';
import { publisherId } from '../memory/user.ts';
import { approve, type Approved } from '../publish/approve/approve.ts';
import { reviewedConsent, standingConsent } from '../publish/approve/consent.ts';
import { NOTHING_PUBLISHED, plan, type Plan } from '../publish/plan/plan.ts';
import { readingStartedAt } from '../publish/read/pausing.ts';
import { read, recall } from '../publish/read/snapshot.ts';
import { describeSheet } from '../publish/show/describe.ts';
import { listGroups, narrowedTo } from '../publish/show/groups.ts';
import { planSpeltOut, reviewPlan } from '../publish/show/review.ts';
import { serve, viewAs, viewsOf, type Views } from '../publish/show/view-as.ts';
import { begin } from '../publish/write/begin.ts';
import { checksumOf } from '../publish/write/revision.ts';
import { displacedBy, takeoverWarning } from './displaced.ts';
import { fixedDueAt } from './due.ts';
import { beginJob, isUnfinishedReview, refuseOutdated } from './jobs.ts';
import { linkChanges } from './link-review.ts';
import { addressMeant } from './person-search.ts';
import type { StoredPublish } from './published.ts';

const recallSaved = (setup: Setup) => recallSettings(readBook({ id: setup.hostId }), setup);

export const authorOf = (setup: Setup, published = recallSaved(setup).published): Author => ({
  id: scopeOf(setup),
  setup: {
    published,
    lineage: savedLineage(setup),
    lineagePrefix: digestOf(publisherId() + scopeOf(setup), 6),
  },
  rememberedKeys: withRemembered([]),
});

function savedWithDraft(setup: Setup): { published: Settings; draft?: Settings } {
  const { published, draft, rejected } = migrateSettings(readBook({ id: setup.hostId }), setup);
  if (published) return { published, draft };
  const why = rejected
    ? 'Your saved choices were changed by someone else, or came from another file, so they were not used.'
    : 'You have no saved choices in this spreadsheet.';
  throw new Failure('not-saved', `${why} Set up the publish again in the sidebar.`);
}

export const savedSettings = (setup: Setup): Settings => savedWithDraft(setup).published;

export function savedMaster(setup: Setup, id: string): MasterChoice | undefined {
  const { draft, published } = collecting([], () => recallSaved(setup)) ?? {};
  return (draft ?? published)?.masters.find((master) => master.id === id);
}

export const describe = (setup: Setup, input: Input<'describeSheet'>): SheetDescription =>
  describeSheet(input, (tab) =>
    lastChoice(setup, collecting([], () => recallSaved(setup))?.published, input.masterId, tab),
  );

const viewsName = (setup: Setup) => `views:${scopeOf(setup)}`;

/** Publishing gives settings their markers, and changes nothing else of what a key would see. */
const viewsPurpose = ({ masters }: Settings) =>
  digestOf(
    JSON.stringify(masters, (name, value: unknown) => {
      if (name === 'tag') return undefined;
      const isRecord = typeof value === 'object' && value !== null && !Array.isArray(value);
      return isRecord
        ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
        : value;
    }),
  );

export function review(setup: Setup, settings: Settings): Review {
  checkSettingsSize(JSON.stringify(settings));
  const author = authorOf(setup);
  const planned = planSpeltOut(read(settings, author));
  const reviewed = reviewPlan(planned);
  reviewed.changes.push(...linkChanges(planned));
  if (planned.problems.length === 0)
    keepCached(viewsName(setup), viewsPurpose(planned.settings), viewsOf(planned));
  const earlier = author.setup?.published?.clone;
  if (earlier && earlier.id !== settings.clone.id) {
    const message = `From now on, Refresh and any schedule here update this destination, and no longer ${quoted(earlier.title ?? 'the earlier one')}. To keep both, undo your changes and set up another clone.`;
    reviewed.warnings.push({ code: 'replaces-settings', message });
  }
  for (const output of planned.outputs)
    reviewed.warnings.push(...fileNameWarnings(output, author.setup?.published));
  const takesOver = takeoverWarning(setup, planned);
  if (takesOver) reviewed.warnings.push({ code: 'replaces-settings', message: takesOver });
  return {
    ...reviewed,
    problems: [...reviewed.problems, ...twinKeyProblems(planned.settings, keysUsed(planned.outputs))],
    makesRecord: !earlier || earlier.id !== settings.clone.id,
    takesOver,
  };
}

export function preview(setup: Setup, { settings, ...asked }: Input<'viewAs'>): ViewedSheet[] {
  let planned: Plan | undefined;
  const planNow = () => {
    planned ??= planSpeltOut(read(settings, authorOf(setup)));
    throwProblems(planned.problems);
    return planned;
  };
  const person = asked.person && (personOf(asked.person) ?? addressMeant(asked.person, planNow().outputs));
  const isRemoved =
    person && new GroupSet(settings.clone.id ?? '', PEOPLE).removed().includes(groupIdOf(person));
  const viewer = { ...asked, person: isRemoved ? undefined : person };
  const kept = cached<Views[]>(viewsName(setup), viewsPurpose(settings));
  if (kept && serve(kept, viewer)) return viewAs(kept, viewer);
  return viewAs(viewsOf(planNow(), viewer), viewer);
}

export function groupsOf(setup: Setup, input: Input<'listGroups'>): Group[] {
  const settings = savedSettings(setup);
  const narrowed = narrowedTo(settings, input.set);
  const hasSet = narrowed.masters.some(({ sheets }) => sheets.length > 0);
  return hasSet ? listGroups(plan(read(narrowed, authorOf(setup, settings))), input) : [];
}

/** Only a key that is in the clone counts as handed out. */
export function confirmNotesSent(setup: Setup, { set, ids }: Input<'confirmNotesSent'>): void {
  const settings = savedSettings(setup);
  const keys = recall(settings.clone.id, authorOf(setup, settings)).groupKeys(set, ids);
  new GroupSet(settings.clone.id ?? '', set).handOut(
    ids.flatMap((id) => (keys[id] ? [[id, keys[id].counter]] : [])),
  );
}

export function storedPublish(
  setup: Setup,
  approved: Approved,
  by: StoredPublish['by'],
  startedAt: number,
): StoredPublish {
  const { job, settings } = begin(approved);
  const { schedule } = readStatus(setup);
  return {
    kind: 'publish',
    job: { ...job, every: schedule?.every, dueAt: fixedDueAt({ schedule, checkedAt: startedAt }) },
    settings,
    by,
    startedAt,
    newKeys: approved.addresses.newKeys,
    checksum: checksumOf(approved.plan),
  };
}

export function beginPublish(setup: Setup, input: Input<'publish'>): Step {
  const { settings } = input;
  if (settings.masters.some(({ sheets }) => sheets.some(({ columns }) => !columns))) {
    throw new Failure('unconfirmed', `These settings have not been reviewed. ${NOTHING_PUBLISHED}`);
  }
  checkSettingsSize(JSON.stringify(settings));
  return beginJob(setup, 'publish', settings.clone.id, () => {
    const [startedAt, author] = [readingStartedAt(), authorOf(setup)];
    const [planned, consent] = [plan(read(settings, author)), reviewedConsent(input)];
    const approved = approve(planned, consent);
    const unticked = linkChanges(planned).filter((change) => !consent.accepts(change));
    throwProblems(
      unticked.map((change) => problemOfChange(change, consent.cureFor(change))),
      NOTHING_PUBLISHED,
    );
    noteMadeKeys(author.setup?.published, settings);
    throwProblems(twinKeyProblems(settings, keysUsed(approved.plan.outputs)), NOTHING_PUBLISHED);
    setAside(setup, author.setup?.published, approved.plan.settings);
    const displaced = displacedBy(setup, approved.plan);
    return { ...storedPublish(setup, approved, 'review', startedAt), displaced };
  });
}

/**
 * Throws while a reviewed publish is unfinished. That publish may encrypt another column or remove a key, and a refresh
 * from the older saved settings would go on publishing without those changes.
 */
export function refuseWhileUnfinished(setup: Setup): void {
  refuseOutdated(setup, 'publish');
  if (!isUnfinishedReview(setup)) return;
  throw new Failure(
    'unconfirmed',
    'A publish that you started is unfinished. Resume or discard it in the sidebar. Until then nothing is refreshed.',
  );
}

/** A refresh goes by the saved settings. It needs no private key, and replaces only sheets that those settings made. */
export function approveRefresh(setup: Setup): Approved {
  const { published, draft } = savedWithDraft(setup);
  // Settings that were imported over these are no edit of them.
  const settings = draft && draft.basedOn === published.basedOn ? hiddenAsIn(published, draft) : published;
  dropCached(viewsName(setup));
  return approve(
    plan(read(settings, authorOf(setup, published))),
    standingConsent(settings, savedLineage(setup)),
  );
}

export function beginRefresh(setup: Setup): Step {
  refuseWhileUnfinished(setup);
  const startedAt = readingStartedAt();
  return beginJob(setup, 'publish', undefined, () =>
    storedPublish(setup, approveRefresh(setup), 'refresh', startedAt),
  );
}
