import { PEOPLE } from '../../shared/contract/people.ts';
import { at, failedWith, Failure, messageOf } from '../../shared/failure.ts';
import {
  addressOf,
  checkedAddress,
  generateKey,
  looksLikeAddress,
  parseAddress,
  secretOf,
} from '../../shared/format/keys.ts';
import type { Output, OutputColumn } from '../../shared/plan/outputs.ts';
import { figure, quoted } from '../../shared/wording.ts';
import type { MetadataNames } from '../clone/metadata.ts';
import { deleteCopies } from '../google/copies.ts';
import { random, WORK_DEADLINE } from '../google/execution.ts';
import { advance, jobProgress, tookEffect, unfinishedWarning, type Work } from '../jobs/job.ts';
import { discardStaging } from '../jobs/staging.ts';
import type { Author } from '../memory/ledger.ts';
import { approve } from '../publish/approve/approve.ts';
import { scriptConsent } from '../publish/approve/consent.ts';
import type { OwnKeys } from '../publish/check/addresses.ts';
import { plan } from '../publish/plan/plan.ts';
import { read } from '../publish/read/snapshot.ts';
import { begin } from '../publish/write/begin.ts';
import type { OwnKeyOf } from '../publish/write/boxes.ts';
import { jobWarnings, type PublishJob } from '../publish/write/job.ts';
import { dropRevision, settleRevision } from '../publish/write/revision.ts';
import { publishWork } from '../publish/write/work.ts';
import { scriptGroups, scriptPeople } from './group-keys.ts';
import { hinting, withHints } from './hints.ts';
import { defaultMetaDataSettings, flushScriptChanges, namesFrom, warnOfUnknown } from './options.ts';
import { keyFrom, readScriptSettings, strayProperties, type ScriptSettings } from './script-settings.ts';

/** The keys that the script's `generatePrivateKey` gives for a column: one for each master sheet that is stacked. */
function scriptKeys(
  { keyMakers }: ScriptSettings,
  { sources }: Output,
  column: OutputColumn,
): (string | undefined)[] {
  const makers = sources.map(({ sheet }, position) => {
    // An empty sheet has no column to pick. We ask for its key anyway, so that emptying it does not change the keys.
    const label = column.picks[position]?.label ?? (sheet.isEmpty ? column.name : undefined);
    const make = keyMakers.get(sheet.given);
    return label !== undefined && make
      ? () =>
          keyFrom(
            make(sheet.masterId, sheet.given.name, label),
            `generatePrivateKey, for ${quoted(label)} in ${sheet.place},`,
            sheet.choice.keysByRow !== undefined || Boolean(sheet.choice.readers?.length),
          )
      : undefined;
  });
  const keys = makers.map((make) => make?.());
  const first = keys.findIndex(Boolean);
  const differing = keys.findIndex((key) => key !== undefined && key !== keys[first]);
  if (differing < 0 || keys[differing] === makers[differing]?.()) return keys;
  // We asked one sheet twice and got two keys, so its function makes a new key at every call. The sheets are then not
  // meant to have different keys, and the first sheet's serves for all. We ask for that one again, because a script may
  // keep only the last key that it made.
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
      `Stopped after ${figure(done)} of ${figure(total)} rows, before Apps Script's six-minute limit. The clone is unchanged. Publish fewer sheets in one run, or use the sidebar, which can go on for longer.`,
    );
  } catch (error) {
    // The commit may have succeeded although its reply was lost. The clone is then encrypted with the new keys, so we
    // must return them to the script and not throw.
    if (tookEffect(job)) {
      if (job.phase === 'paste')
        job.warnings.push(unfinishedWarning(job, failedWith(error, 'out-of-time') ? '' : messageOf(error)));
      return;
    }
    discardStaging(job.staging);
    dropRevision(job);
    throw error;
  }
}

/** Notes in `privateKeys` the key of each column as it is asked for its address. */
function ownKeysOf(given: ScriptSettings, privateKeys: Map<OutputColumn, string>): OwnKeys {
  const { generatePublicKey } = given;
  const addresses = new Map<string, string>();
  return {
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
  };
}

/** All of a user's scripts share one approval in a clone's record. No setup has this id. */
const SCRIPTS: Author = { id: '/scripts', rememberedKeys: [] };

/** The sheets that this execution has published. The program wants each of them, whatever it publishes next. */
const written: { id: string; name: string }[] = [];

function publish(
  given: ScriptSettings,
  names: MetadataNames,
): { keys: ReturnType<ColumnSeal.Crypter['exec']>; warnings: string[] } {
  const { settings } = given;
  if (settings.clone.id === undefined && settings.clone.title === undefined)
    throw new Failure('bad-settings', 'settings.clone.id is missing.');
  flushScriptChanges();
  const privateKeys = new Map<OutputColumn, string>();
  const planned = plan(read(settings, SCRIPTS, names));
  const { outputs, destination } = planned;
  const wanted = written.flatMap(({ id, name }) => (id === settings.clone.id ? `keep:${name}` : []));
  const approved = approve(
    { ...planned, problems: [...planned.problems, ...strayProperties(given, outputs)] },
    scriptConsent(
      { ...settings, accepted: [...(settings.accepted ?? []), ...wanted] },
      ownKeysOf(given, privateKeys),
      [...given.keyMakers.keys()].some(({ keysByRow }) => keysByRow),
    ),
  );
  const groups = scriptGroups(approved, given, new Set(privateKeys.values()));
  const { job, revision } = begin(approved);
  const ownKeyOf: OwnKeyOf = (sheet, set, value) => {
    const key = set === PEOPLE ? undefined : at(groups, sheet).get(value);
    if (key === undefined) return undefined;
    return looksLikeAddress(key) ? { address: parseAddress(key) } : { secret: secretOf(key, job.publicKey) };
  };
  runToEnd(job, publishWork(job, revision, ownKeyOf));
  written.push(
    ...outputs.map(({ name }, index) => ({
      id: job.staging.file.id,
      name: destination?.replaced[index]?.sheet.title ?? name,
    })),
  );
  try {
    settleRevision(job);
  } catch (error) {
    // The clone is already published, and throwing would lose its new keys, which exist nowhere else. The next run settles.
    if (!(error instanceof Failure)) throw error;
  }
  const keys = outputs.flatMap(({ name, columns }, index) => {
    const place = { id: job.staging.file.id, sheetName: destination?.replaced[index]?.sheet.title ?? name };
    return [
      ...columns
        .filter(({ encrypted }) => encrypted)
        .map((column) => ({
          ...place,
          columnName: column.name,
          privateKey: privateKeys.get(column.linksOf ?? column) ?? null,
        })),
      ...[...at(groups, index)].map(([value, key]) => ({
        ...place,
        group: value,
        privateKey: looksLikeAddress(key) ? null : key,
      })),
    ];
  });
  // We drop the warnings that a script would get at every run. One that publishes a sheet at a time means to leave the
  // clone's other sheets, and one that makes new keys means to replace the old ones. Names of people stay out of its log.
  const warnings = jobWarnings(job).filter(({ code }) => code !== 'left-over' && code !== 'people');
  const makesKeys = privateKeys.size > 0;
  const changes = approved.changes.filter(
    ({ id, kind }) =>
      !settings.accepted?.includes(id) &&
      !(makesKeys && ['key-shut-out', 'new-reader', 'group-reassigned'].includes(kind)),
  );
  return {
    keys: [...keys, ...scriptPeople(approved, job.staging.file.id)],
    warnings: [...given.warnings, ...[...changes, ...warnings].map(({ message }) => message)],
  };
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
    exec(unused?: unknown) {
      warnOfUnknown("A crypter's exec", unused, []);
      try {
        const { keys, warnings } = hinting(() =>
          publish(readScriptSettings(options?.settings), namesFrom(options?.metaDataSettings)),
        );
        crypter.warnings = warnings.map(withHints);
        for (const warning of crypter.warnings) console.warn(warning);
        return keys;
      } finally {
        deleteCopies();
      }
    },
  };
  return crypter;
}
