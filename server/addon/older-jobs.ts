// A job that the first release stored cannot go on, since its fields differ. This reads just enough of it to discard
// it, or to report its result if it had committed.
import * as v from 'valibot';
import type { Published, Revealed, RevealProblem } from '../../shared/contract.ts';
import type { Warning } from '../../shared/plan/warnings.ts';
import type { Settings } from '../../shared/settings.ts';
import { counted, quoted } from '../../shared/wording.ts';
import { noFormatting } from '../jobs/formatting.ts';
import type { Job } from '../jobs/job.ts';
import type { Setup } from '../memory/setups.ts';
import { finishPublish, type StoredPublish } from './published.ts';

const Texts = v.array(v.string());
const vouched = <T>() => v.custom<T>((value) => typeof value === 'object' && value !== null);

const Progress = {
  phase: v.picklist(['open', 'rows', 'commit', 'done']),
  staging: v.object({
    id: v.string(),
    file: v.object({ id: v.string(), title: v.string() }),
    placeholders: v.optional(v.array(v.number())),
    leaseId: v.number(),
    stages: v.array(v.object({ sheetId: v.number(), title: v.string(), written: v.number() })),
  }),
};

const Publish = v.object({
  kind: v.literal('publish'),
  job: v.object({
    ...Progress,
    lineage: v.string(),
    sheets: v.array(
      v.object({ name: v.string(), secrets: v.array(v.object({ header: v.string(), addresses: Texts })) }),
    ),
    errorCells: v.number(),
    warnings: vouched<Warning[]>(),
  }),
  settings: vouched<Settings>(),
  by: v.picklist(['review', 'refresh', 'schedule']),
  startedAt: v.number(),
  newKeys: Texts,
  touchedAt: v.optional(v.number()),
});

const Reading = v.object({
  sheet: v.string(),
  layoutProblems: vouched<RevealProblem[]>(),
  columns: v.array(
    v.object({
      secret: v.object({ name: v.string() }),
      faults: v.record(v.string(), v.object({ count: v.number() })),
    }),
  ),
});

const Reveal = v.object({
  kind: v.literal('reveal'),
  job: v.object({
    ...Progress,
    target: v.picklist(['private', 'beside', 'replace', 'sheets']),
    sheets: v.array(v.object({ reading: Reading })),
  }),
  touchedAt: v.optional(v.number()),
});

const FirstRelease = v.variant('kind', [Publish, Reveal]);

export interface OlderJob {
  kind: 'publish' | 'reveal';
  by?: StoredPublish['by'];
  newKeys?: string[];
  touchedAt?: number;
  job: Job;
  /** For a job that had committed. */
  finish(setup: Setup): Published | Revealed;
}

function problemsIn({ sheet, layoutProblems, columns }: v.InferOutput<typeof Reading>): RevealProblem[] {
  const faulty = columns.flatMap(({ secret: { name }, faults }): RevealProblem[] => {
    const count = Object.values(faults).reduce((sum, fault) => sum + fault.count, 0);
    const message = `${counted(count, 'cell')} of ${quoted(name)} in ${quoted(sheet)} had been changed or moved. The private view shows which.`;
    return count === 0 ? [] : [{ kind: 'damaged', sheet, column: name, cells: [], message }];
  });
  return [...layoutProblems, ...faulty];
}

function resultOf(setup: Setup, record: v.InferOutput<typeof FirstRelease>, job: Job): Published | Revealed {
  if (record.kind === 'publish') {
    const sheets = record.job.sheets.map(({ name, secrets }) => ({ name, encryptedColumns: secrets }));
    return finishPublish(setup, { ...record, job: { ...record.job, sheets } });
  }
  const readings = record.job.sheets.map(({ reading }) => reading);
  return {
    kind: 'reveal',
    target: record.job.target,
    spreadsheet: job.staging.file,
    columns: readings.flatMap(({ columns }) => columns.map(({ secret }) => secret.name)),
    problems: readings.flatMap(problemsIn),
  };
}

/** Gives nothing for a record that cannot be read. The next job then clears away its hidden sheets. */
export function olderJob(stored: unknown): OlderJob | undefined {
  const { success, output: record } = v.safeParse(FirstRelease, stored);
  if (!success) return undefined;
  const { phase, staging } = record.job;
  const job: Job = {
    phase,
    scans: [],
    workedMs: 0,
    staging: {
      ...staging,
      placeholders: staging.placeholders?.map((sheetId) => ({ sheetId })),
      renewedAt: 0,
      leftovers: [],
      stages: staging.stages.map((stage) => ({
        ...stage,
        rows: stage.written,
        formats: [],
        parts: [],
        formatting: noFormatting(),
      })),
    },
  };
  return { ...record, job, finish: (setup) => resultOf(setup, record, job) };
}
