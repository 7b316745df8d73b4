import { failedWith, Failure, messageOf } from '../../shared/failure.ts';
import {
  addressOf,
  checkedAddress,
  generateKey,
  looksLikeAddress,
  secretOf,
} from '../../shared/format/keys.ts';
import type { Output, OutputColumn } from '../../shared/plan/outputs.ts';
import { figure, quoted } from '../../shared/wording.ts';
import type { MetadataNames } from '../clone/metadata.ts';
import { random, WORK_DEADLINE } from '../google/execution.ts';
import { advance, jobProgress, tookEffect, unfinishedWarning, type Work } from '../jobs/job.ts';
import { discardStaging } from '../jobs/staging.ts';
import { saveSketches } from '../memory/sketches.ts';
import { sketchesOf } from '../publish/approval.ts';
import { createPublishJob, warningsOf, type PublishJob } from '../publish/job.ts';
import { planPublish } from '../publish/plan.ts';
import { publishWork, rowsAtHand } from '../publish/work.ts';
import { ScriptGroupKeys } from './group-keys.ts';
import { defaultMetaDataSettings, flushScriptChanges, namesFrom, warnOfUnknown } from './options.ts';
import { keyFrom, readScriptSettings, strayProperties, type ScriptSettings } from './script-settings.ts';

/** The keys that the script gives for a column, one for each sheet of its stack. */
function scriptKeys(
  { keyMakers }: ScriptSettings,
  { sources }: Output,
  column: OutputColumn,
): (string | undefined)[] {
  const makers = sources.map(({ sheet }, position) => {
    // A tab that is empty today still gives the stack its key.
    const label = column.picks[position]?.label ?? (sheet.isEmpty ? column.name : undefined);
    const make = keyMakers.get(sheet.given);
    return label !== undefined && make
      ? () =>
          keyFrom(
            make(sheet.masterId, sheet.given.name, label),
            `generatePrivateKey, for ${quoted(label)} in ${sheet.place},`,
            sheet.choice.keysByRow !== undefined,
          )
      : undefined;
  });
  const keys = makers.map((make) => make?.());
  const first = keys.findIndex(Boolean);
  const differing = keys.findIndex((key) => key !== undefined && key !== keys[first]);
  if (differing < 0 || keys[differing] === makers[differing]?.()) return keys;
  // A function that makes a new key at every call gives its sheet no key of its own, and the first sheet's serves for all.
  // That one is asked last, since a script may keep the latest key that it made.
  const key = makers[first]?.();
  return keys.map((_, position) => (position === first ? key : undefined));
}

function runToEnd(job: PublishJob, work: Work): void {
  try {
    advance(job, work, WORK_DEADLINE);
    if (job.phase === 'done') return;
    const { done, total } = jobProgress(job);
    throw new Failure(
      'out-of-time',
      `Stopped after ${figure(done)} of ${figure(total)} rows, before Apps Script's six-minute limit. The clone is unchanged. Publish fewer sheets in one run, or use the sidebar, which has no time limit.`,
    );
  } catch (error) {
    // The commit may have gone through with its reply lost, and then the keys must not be.
    if (tookEffect(job)) {
      if (job.phase === 'paste')
        job.warnings.push(unfinishedWarning(job, failedWith(error, 'out-of-time') ? '' : messageOf(error)));
      return;
    }
    discardStaging(job.staging);
    throw error;
  }
}

function publish(
  given: ScriptSettings,
  names: MetadataNames,
): { keys: ReturnType<ColumnSeal.Crypter['exec']>; warnings: string[] } {
  const { settings, generatePublicKey } = given;
  if (settings.clone.id === undefined && settings.clone.title === undefined)
    throw new Failure('bad-settings', 'settings.clone.id is missing.');
  flushScriptChanges();
  const privateKeys = new Map<OutputColumn, string>();
  const addresses = new Map<string, string>();
  const plan = planPublish(settings, {
    route: 'script',
    names,
    newPublicKey: generatePublicKey && (() => keyFrom(generatePublicKey(), 'generatePublicKey') ?? ''),
    ownAddresses(output, column, publicKey) {
      const made = scriptKeys(given, output, column);
      const first = made.find(Boolean) ?? (column.keys.length === 0 ? generateKey(random) : undefined);
      if (first !== undefined && !looksLikeAddress(first)) privateKeys.set(column, first);
      return (made.some(Boolean) ? made : made.map(() => first)).map((key) => {
        if (key === undefined || looksLikeAddress(key))
          return key && checkedAddress(key, `The key for ${quoted(column.name)}`);
        if (!addresses.has(key)) addresses.set(key, addressOf(secretOf(key, publicKey)));
        return addresses.get(key);
      });
    },
  });
  const job = createPublishJob({
    ...plan,
    problems: [...plan.problems, ...strayProperties(given, plan.outputs)],
  });
  const groupKeys = new ScriptGroupKeys(job, plan, given, new Set(privateKeys.values()));
  runToEnd(job, publishWork(job, groupKeys, rowsAtHand(plan)));
  const { id } = job.staging.file;
  try {
    saveSketches(id, sketchesOf(plan));
  } catch (error) {
    // The keys exist nowhere else, and must reach the script. With an older sketch, the next run is only more careful.
    if (!(error instanceof Failure)) throw error;
  }
  const keys = plan.outputs.flatMap(({ name, columns }, index) => {
    const place = { id, sheetName: plan.destination?.replaced[index]?.sheet.title ?? name };
    return [
      ...columns
        .filter(({ encrypted }) => encrypted)
        .map((column) => ({
          ...place,
          columnName: column.name,
          privateKey: privateKeys.get(column.linksOf ?? column) ?? null,
        })),
      ...[...(groupKeys.groups[index]?.values() ?? [])].map(({ value, key }) => ({
        ...place,
        group: value,
        privateKey: looksLikeAddress(key) ? null : key,
      })),
    ];
  });
  // A script that publishes one sheet at a time means to leave the others, and one that makes keys means to replace the old.
  const warnings = warningsOf(job).filter(({ code }) => code !== 'left-over');
  const makesKeys = privateKeys.size > 0;
  const changes = plan.changes.filter(
    ({ kind }) => !(makesKeys && (kind === 'key-shut-out' || kind === 'new-reader')),
  );
  return { keys, warnings: [...changes, ...warnings].map(({ message }) => message) };
}

export function newCrypter(options?: ColumnSeal.CrypterOptions): ColumnSeal.Crypter {
  warnOfUnknown('newCrypter', options, ['settings', 'metaDataSettings']);
  const crypter = {
    get settings() {
      return options?.settings;
    },
    get metaDataSettings() {
      return options?.metaDataSettings ?? defaultMetaDataSettings();
    },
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
