// What follows the commit of a publish from the sidebar or the schedule. All of it is safe to repeat.
import type { Published } from '../../shared/contract.ts';
import { PEOPLE } from '../../shared/contract/people.ts';
import type { Warning } from '../../shared/plan/warnings.ts';
import type { Settings } from '../../shared/settings.ts';
import { counted, quoted } from '../../shared/wording.ts';
import { GroupSet } from '../memory/groups.ts';
import type { GroupKey } from '../memory/ledger.ts';
import { readRevision } from '../memory/record.ts';
import { keepNotices } from '../memory/notices.ts';
import { savePublished } from '../memory/settings.ts';
import { scopeOf, type Setup } from '../memory/setups.ts';
import { lastRunOf, readStatus, updateStatus } from '../memory/status.ts';
import { catchUp } from '../memory/withdrawn.ts';
import { jobWarnings, type PublishJob } from '../publish/write/job.ts';
import { settleRevision } from '../publish/write/revision.ts';
import { readChoices } from '../send/choices.ts';
import { standDown } from './displaced.ts';

export interface StoredPublish {
  kind: 'publish';
  job: PublishJob;
  settings: Settings;
  by: 'review' | 'refresh' | 'schedule';
  startedAt: number;
  /** The names of the keys that only the owner's browser knows so far. */
  newKeys: string[];
  checksum?: string;
  /** The user's other setups, whose sheets it replaces. */
  displaced?: Setup[];
}

/** The owner has seen all other warnings in the review. A mistyped address stays in sight, since no link goes to it. */
const FOUND_WHILE_RUNNING: Warning['code'][] = [
  'no-address',
  'error-cells',
  'uncompared',
  'no-key',
  'sheet-unfinished',
  'set-aside',
];
export const FOUND_SINCE_REVIEW: Warning['code'][] = [
  ...FOUND_WHILE_RUNNING,
  'new-column',
  'column-gone',
  'column-renamed',
  'new-tab',
  'near-miss',
  'no-rows',
  'no-baseline',
  'people',
];

/** These tell of what one run did. The others tell of how things are, and every run repeats them. */
const SAID_ONCE: Warning['code'][] = ['set-aside', 'people', 'no-baseline'];

const NOT_REMEMBERED: Warning = {
  code: 'not-remembered',
  message:
    'Your choices could not be saved in this spreadsheet, which you may not edit, or which has no room left for them. Refresh will not work. Export the settings to a file, and import them next time.',
};

function columnsByKey({ sheets }: PublishJob, { keys = [] }: Settings): Published['keys'] {
  const encryptedColumns = sheets.flatMap((sheet) => sheet.encryptedColumns);
  return keys
    .map(({ name, address = '' }) => ({
      name,
      columns: encryptedColumns
        .filter(({ addresses }) => addresses.includes(address))
        .map(({ header }) => header),
    }))
    .filter(({ columns }) => columns.length > 0);
}

/** For each set, how many readers it has, and how many of them wait for their keys. */
function publishedGroups({ staging, sheets }: PublishJob): NonNullable<Published['groups']> {
  const sets = new Map(sheets.flatMap((sheet) => sheet.sets.map(({ set, column }) => [set, column])));
  const groups = sets.size > 0 ? readRevision(staging.file.id).ledger.groups : {};
  return [...sets].map(([set, column]) => {
    const keys = Object.entries(groups[set] ?? {}).flatMap(([id, key]): [string, GroupKey['counter']][] =>
      key.sheets.length > 0 ? [[id, key.counter]] : [],
    );
    return { set, column, count: keys.length, waiting: new GroupSet(staging.file.id, set).published(keys) };
  });
}

export function finishPublish(
  setup: Setup,
  { job, settings: given, by, startedAt, newKeys, displaced = [], checksum }: StoredPublish,
): Published {
  const clone = job.staging.file;
  const settings = { ...given, clone: { ...given.clone, ...clone } };
  settleRevision(job);
  const reviewed = by === 'review';
  const warnings = jobWarnings(job).filter(({ code }) =>
    (reviewed ? FOUND_WHILE_RUNNING : FOUND_SINCE_REVIEW).includes(code),
  );
  const groups = publishedGroups(job);
  // Links that are mailed by themselves go straight after this. The home screen counts any that are left.
  const { sendsToNew, addressColumns = [] } = readChoices(setup, clone.id);
  const isByHand = (set: string) =>
    set !== PEOPLE && !(sendsToNew && addressColumns.some((one) => one.set === set));
  for (const { column, waiting } of reviewed
    ? []
    : groups.filter(({ set, waiting }) => isByHand(set) && waiting > 0)) {
    const message = `${counted(waiting, 'group')} of ${quoted(column)} ${waiting === 1 ? 'still waits for its note' : 'still wait for their notes'}. Hand notes out under Readers.`;
    warnings.push({ code: 'new-groups', message });
  }
  if (reviewed && !savePublished(setup, settings, job.lineage)) warnings.push(NOT_REMEMBERED);
  catchUp(clone.id, scopeOf(setup), reviewed);
  const stillUnsaved = (readStatus(setup).unsavedKeys ?? []).filter((name) =>
    settings.keys?.some((key) => key.name === name && key.kind === 'generated'),
  );
  const unsavedKeys = [...new Set([...stillUnsaved, ...newKeys])];
  const lastRun = lastRunOf(
    'published',
    by === 'schedule',
    warnings.map(({ message }) => message),
  );
  const found = lastRun.messages.filter((_, index) =>
    ['error-cells', 'uncompared', 'new-groups', 'no-address'].includes(warnings[index]?.code ?? ''),
  );
  updateStatus(setup, {
    lastRun,
    publishedAt: startedAt,
    checkedAt: startedAt,
    checksum: job.hasDrifted ? undefined : checksum,
    isBehind: undefined,
    found,
    unsavedKeys,
    readers: {
      cloneId: clone.id,
      sets: groups.map(({ set, column, count }) => ({ set, column, count })),
      messages: warnings.flatMap(({ code, message }) => (code === 'new-groups' ? message : [])),
    },
  });
  keepNotices(
    setup,
    warnings.filter(({ code }) => SAID_ONCE.includes(code)),
  );
  for (const other of displaced) standDown(other, clone.title);
  const sheets = job.sheets.map(({ name }, index) => ({
    name,
    rows: (job.staging.stages[index]?.written ?? 1) - 1,
  }));
  return {
    kind: 'publish',
    clone,
    settings,
    reviewed,
    sheets,
    keys: columnsByKey(job, settings),
    ...(groups.length > 0 ? { groups } : {}),
    unsavedKeys,
    warnings,
  };
}
