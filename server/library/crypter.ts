import { at, Failure, throwProblems } from '../../shared/failure.ts';
import { addressOf, generateKey, looksLikeAddress, secretOf } from '../../shared/format/keys.ts';
import type { OutputColumn } from '../../shared/plan/outputs.ts';
import { figure, quoted } from '../../shared/wording.ts';
import { randomString, type MetadataNames } from '../clone/metadata.ts';
import { random, WORK_DEADLINE } from '../google/execution.ts';
import { advance, jobProgress } from '../jobs/job.ts';
import { discardStaging, hasCommitted } from '../jobs/staging.ts';
import { createPublishJob, namedAddresses, warningsOf, type PublishJob } from '../publish/job.ts';
import { NOTHING_PUBLISHED, planPublish, publicKeyFor, type Plan } from '../publish/plan.ts';
import { doubtfulRenames } from '../publish/renames.ts';
import { publishWork } from '../publish/work.ts';
import { flushScriptChanges, namesFrom } from './options.ts';
import { readScriptSettings, type ScriptSettings } from './script-settings.ts';

function textFrom(value: unknown, maker: string): string {
  if (typeof value === 'number' || (typeof value === 'string' && value.trim() !== '')) return String(value);
  throw new Failure('bad-settings', `${maker} must return text that is not empty. ${NOTHING_PUBLISHED}`);
}

/** The key that the script gives for a column. In a stack, the first sheet with a function for it decides. */
function scriptKey(
  { keyMakers }: ScriptSettings,
  { sources }: Plan['outputs'][number],
  column: OutputColumn,
): string | undefined {
  for (const [position, { sheet }] of sources.entries()) {
    const pick = column.picks[position];
    const make = keyMakers.get(sheet.choice);
    if (pick && make)
      return textFrom(
        make(sheet.masterId, sheet.choice.name, pick.label),
        `generatePrivateKey, for ${quoted(pick.label)} in ${sheet.place},`,
      );
  }
  return undefined;
}

function runToEnd(job: PublishJob): void {
  try {
    advance(job, publishWork(job), WORK_DEADLINE);
    if (job.phase === 'done') return;
    const { done, total } = jobProgress(job);
    throw new Failure(
      'out-of-time',
      `Stopped after ${figure(done)} of ${figure(total)} rows, before Apps Script's six-minute limit. The clone is unchanged. Publish fewer sheets in one run, or use the sidebar, which has no time limit.`,
    );
  } catch (error) {
    // The commit may have gone through with its reply lost, and then the keys must not be.
    if (job.phase === 'commit' && hasCommitted(job.staging)) return;
    discardStaging(job.staging);
    throw error;
  }
}

function publish(
  given: ScriptSettings,
  names: MetadataNames,
): { keys: ColumnSeal.ColumnKey[]; warnings: string[] } {
  const { settings, generatePublicKey } = given;
  if (settings.clone.id === undefined && settings.clone.title === undefined)
    throw new Failure('bad-settings', 'settings.clone.id is missing.');
  flushScriptChanges();
  const plan = planPublish(settings, { names });
  throwProblems([...plan.problems, ...doubtfulRenames(plan)], NOTHING_PUBLISHED);
  const publicKey = publicKeyFor(
    plan,
    generatePublicKey ? () => textFrom(generatePublicKey(), 'generatePublicKey') : randomString,
  );
  const addresses = new Map<string, string>();
  const keys: Omit<ColumnSeal.ColumnKey, 'id'>[] = [];
  const job = createPublishJob(plan, publicKey, (column, sheet) => {
    const output = at(plan.outputs, sheet);
    const key =
      scriptKey(given, output, column) ?? (column.keys.length === 0 ? generateKey(random) : undefined);
    const isPrivate = key !== undefined && !looksLikeAddress(key);
    keys.push({
      sheetName: plan.destination?.replaced[sheet]?.sheet.title ?? output.name,
      columnName: column.name,
      privateKey: isPrivate ? key : null,
    });
    if (key !== undefined && !addresses.has(key))
      addresses.set(key, isPrivate ? addressOf(secretOf(key, publicKey)) : key);
    return [
      ...namedAddresses(settings, publicKey, column, plan.problems),
      ...(key === undefined ? [] : [addresses.get(key) ?? key]),
    ];
  });
  runToEnd(job);
  return {
    keys: keys.map((key) => ({ id: job.staging.file.id, ...key })),
    // A script that publishes one sheet at a time means to leave the others.
    warnings: warningsOf(job)
      .filter(({ code }) => code !== 'left-over')
      .map(({ message }) => message),
  };
}

export function newCrypter(options?: ColumnSeal.CrypterOptions): ColumnSeal.Crypter {
  const crypter = {
    warnings: [] as string[],
    exec() {
      const { keys, warnings } = publish(
        readScriptSettings(options?.settings),
        namesFrom(options?.metaDataSettings),
      );
      crypter.warnings = warnings;
      for (const warning of warnings) console.warn(warning);
      return keys;
    },
  };
  return crypter;
}
