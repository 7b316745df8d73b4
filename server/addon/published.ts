// What follows the commit of a publish from the sidebar or the schedule. All of it is safe to repeat.
import type { FileRef, Published } from '../../shared/contract.ts';
import type { Warning } from '../../shared/plan/warnings.ts';
import type { Settings } from '../../shared/settings.ts';
import { counted, quoted } from '../../shared/wording.ts';
import { savePublished } from '../memory/settings.ts';
import { scopeOf, type Setup } from '../memory/setups.ts';
import { saveSketches, type Sketches } from '../memory/sketches.ts';
import { lastRunOf, readStatus, updateStatus } from '../memory/status.ts';
import { catchUp } from '../memory/withdrawn.ts';
import { recordGroups, type Groups } from '../publish/groups.ts';
import { warningsOf, type PublishJob } from '../publish/job.ts';
import { saveTabNames, type TabNames } from './tab-names.ts';

export interface StoredPublish {
  kind: 'publish';
  job: PublishJob;
  settings: Settings;
  by: 'review' | 'refresh' | 'schedule';
  startedAt: number;
  /** The names of the keys that only the owner's browser knows so far. */
  newKeys: string[];
  sketches?: Sketches;
  checksum?: string;
  tabNames?: TabNames;
}

/** The part that a job stored by the first release has too. */
type Finished = Omit<StoredPublish, 'job'> & {
  job: Pick<PublishJob, 'lineage' | 'errorCells' | 'warnings'> & {
    staging: { file: FileRef; stages: { written: number }[] };
    sheets: { name: string; encryptedColumns: { header: string; addresses: string[] }[]; groups?: Groups }[];
  };
};

/** The owner has seen all other warnings in the review. */
const FOUND_WHILE_RUNNING: Warning['code'][] = [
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
];

const NOT_REMEMBERED: Warning = {
  code: 'not-remembered',
  message:
    'Your choices could not be saved in this spreadsheet, which has room for 30,000 characters, shared by all its setups. Refresh will not work. Delete a setup and publish again, or export the settings to a file, and import them next time.',
};

function columnsByKey({ sheets }: Finished['job'], { keys = [] }: Settings): Published['keys'] {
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

export function finishPublish(
  setup: Setup,
  { job, settings: given, by, startedAt, newKeys, sketches = {}, checksum, tabNames }: Finished,
): Published {
  const clone = job.staging.file;
  const settings = { ...given, clone: { ...given.clone, ...clone } };
  const reviewed = by === 'review';
  const warnings = warningsOf(job).filter(({ code }) =>
    (reviewed ? FOUND_WHILE_RUNNING : FOUND_SINCE_REVIEW).includes(code),
  );
  const groups = recordGroups(clone.id, job.sheets);
  for (const { column, waiting } of reviewed ? [] : groups.filter(({ waiting }) => waiting > 0)) {
    const message = `${counted(waiting, 'group')} of ${quoted(column)} ${waiting === 1 ? 'has a new key, and waits for its note' : 'have new keys, and wait for their notes'}. Hand notes out under Keys.`;
    warnings.push({ code: 'new-groups', message });
  }
  saveSketches(clone.id, sketches);
  saveTabNames(setup, tabNames);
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
    ['error-cells', 'uncompared', 'new-groups'].includes(warnings[index]?.code ?? ''),
  );
  updateStatus(setup, {
    lastRun,
    publishedAt: startedAt,
    checkedAt: startedAt,
    checksum,
    isBehind: undefined,
    found,
    unsavedKeys,
  });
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
