// From review to published: which screen is up, and the keys that exist only here until the owner saves them.
import { computed, signal } from '@preact/signals';
import type { Input, Published, Review, Step } from '../../../shared/contract.ts';
import { addressOf, generateKey, parseKey, secretOfAsync } from '../../../shared/format/keys.ts';
import { explainError } from '../../../shared/platform-errors.ts';
import { parseSettings, type Key } from '../../../shared/settings.ts';
import { call, random } from '../../bridge.ts';
import { newTask } from '../../ui/task.ts';
import { runJob } from '../job.ts';
import { session, updateSession } from '../session.ts';
import {
  edit,
  flushDraft,
  isDraft,
  passwords,
  replaceSettings,
  saveProblem,
  settings,
  type SheetRef,
} from './draft.ts';

export type Place =
  | { name: 'home' | 'keys' | 'review' }
  | { name: 'sheet'; ref: SheetRef }
  | { name: 'groups'; set: string; back: Place }
  | { name: 'done'; result: Published };

export const place = signal<Place>({ name: 'home' });
export const review = signal<Review>();
export const reviewing = newTask();
export const publishing = newTask();
/** The settings came from a file, and have not been published since. */
export const imported = signal(false);

/** Private keys by their address, so that one is only ever shown beside settings that really use it. */
export const newKeys = signal(new Map<string, string>());
export const savedKeys = signal(new Set<string>());
export const hasUnsavedKeys = computed(() =>
  [...newKeys.value.keys()].some((address) => !savedKeys.value.has(address)),
);

/** Where the master is to be corrected, if that is why the last refresh stopped. */
export const stoppedAt = computed(() => session.value.lastRun?.master);

/** Whether the review is the next step: there are choices to publish, or the last refresh failed for another reason. */
export const needsReview = computed(() => {
  const { published, lastRun } = session.value;
  const hasFailed = lastRun?.outcome === 'failed' || publishing.error.value !== undefined;
  return isDraft.value || !published || (hasFailed && !stoppedAt.value);
});

export function goHome(): void {
  publishing.error.value = undefined;
  place.value = { name: 'home' };
}

export function startReview(): Promise<void> {
  place.value = { name: 'review' };
  review.value = undefined;
  publishing.error.value = undefined;
  const asked = settings.value;
  return reviewing.run(async () => {
    let answer = await call('review', { settings: asked });
    // A password's address depends on the clone's public key, which the first review gives us. Review again with those
    // addresses, so that the list of changes is right.
    if (passwords.size > 0 && asked.clone.id !== undefined && answer.problems.length === 0) {
      const keys = await withPasswords(asked.keys ?? [], answer.publicKey);
      answer = await call('review', { settings: { ...asked, basedOn: answer.settings.basedOn, keys } });
    }
    if (settings.value === asked) review.value = answer;
  });
}

export async function importSettings(file: File): Promise<void> {
  replaceSettings(parseSettings(await file.slice(0, 1_000_000).text()));
  passwords.clear();
  imported.value = true;
  await startReview();
}

const usedKeys = ({ settings: { keys = [] }, sheets }: Review): Key[] =>
  keys.filter(({ name }) =>
    sheets.some(({ columns }) => columns.some((column) => column.keys.includes(name))),
  );

/**
 * Passwords are not kept, so one that was typed before the sidebar closed, or for another clone, must be typed again.
 */
export const missingPasswords = (reviewed: Review): string[] =>
  usedKeys(reviewed)
    .filter(
      ({ kind, name, salt }) => kind === 'password' && salt !== reviewed.publicKey && !passwords.has(name),
    )
    .map(({ name }) => name);

async function withPasswords(keys: Key[], salt: string): Promise<Key[]> {
  const made = [];
  for (const key of keys) {
    const password = key.kind === 'password' && key.salt !== salt ? passwords.get(key.name) : undefined;
    made.push(
      password === undefined
        ? key
        : { ...key, address: addressOf(await secretOfAsync(password, salt)), salt },
    );
  }
  return made;
}

async function withAddresses(reviewed: Review, generated: Map<string, string>): Promise<Key[]> {
  const used = usedKeys(reviewed).map(({ name }) => name);
  const keys = await withPasswords(reviewed.settings.keys ?? [], reviewed.publicKey);
  return keys.map((key) => {
    if (key.kind !== 'generated' || key.address || !used.includes(key.name)) return key;
    const privateKey = generateKey(random);
    const address = addressOf(parseKey(privateKey));
    generated.set(address, privateKey);
    return { ...key, address };
  });
}

function conclude(result: Step['result'], generated = new Map<string, string>()): void {
  if (result?.kind !== 'publish') return;
  const remembered = !result.warnings.some(({ code }) => code === 'not-remembered');
  const addresses = result.settings.keys?.map(({ address }) => address) ?? [];
  newKeys.value = new Map([...generated].filter(([address]) => addresses.includes(address)));
  savedKeys.value = new Set();
  updateSession({
    published: remembered ? result.settings : undefined,
    rejected: false,
    withdrawn: result.reviewed ? [] : session.value.withdrawn?.map((key) => ({ ...key, inForce: true })),
    overdueSince: undefined,
    unsavedKeys: result.unsavedKeys.filter(
      (name) => !result.settings.keys?.some((key) => key.name === name && generated.has(key.address ?? '')),
    ),
    lastRun: {
      at: Date.now(),
      scheduled: false,
      outcome: 'published',
      messages: result.warnings.map(({ message }) => message),
    },
  });
  if (result.reviewed) {
    settings.value = result.settings;
    isDraft.value = !remembered;
    saveProblem.value = undefined;
    imported.value = false;
    passwords.clear();
  }
  place.value = { name: 'done', result };
}

export const publish = (
  reviewed: Review,
  consent: Pick<Input<'publish'>, 'replace' | 'confirmed' | 'remove'>,
): Promise<void> =>
  publishing.run(async () => {
    const generated = new Map<string, string>();
    const result = await runJob('publish', [], async () => {
      const [keys] = await Promise.all([withAddresses(reviewed, generated), flushDraft()]);
      const fresh = keys.filter(({ address = '' }) => generated.has(address)).map(({ name }) => name);
      return call('publish', {
        settings: { ...reviewed.settings, keys },
        publicKey: reviewed.publicKey,
        ...consent,
        newKeys: fresh,
      });
    });
    conclude(result, generated);
  });

export const refresh = (): Promise<void> =>
  publishing.run(async () => {
    try {
      conclude(await runJob('publish', [], () => flushDraft().then(() => call('refresh', {}))));
    } catch (error) {
      const { message, master } = explainError(error);
      const { lastRun } = session.value;
      // A stop is shown in the clone's card, beside the button that checks again.
      if (master)
        return updateSession({
          lastRun: { at: Date.now(), scheduled: false, outcome: 'failed', messages: [message], master },
        });
      updateSession({ lastRun: lastRun?.master ? undefined : lastRun });
      throw error;
    }
  });

export const resume = (): Promise<void> => publishing.run(async () => conclude(await runJob('publish', [])));

export function markSaved(addresses: string[]): void {
  savedKeys.value = new Set([...savedKeys.value, ...addresses]);
  const current = place.value;
  if (hasUnsavedKeys.value || current.name !== 'done') return;
  const names = (current.result.settings.keys ?? [])
    .filter(({ address = '' }) => newKeys.value.has(address))
    .map(({ name }) => name);
  // A failure is ignored, because it only causes a needless reminder when the sidebar next opens.
  call('confirmKeysSaved', { names }).catch(() => undefined);
}

/** Makes new keys, at the next publish, in place of ones that were never saved. */
export function replaceUnsavedKeys(): Promise<void> {
  edit(({ keys = [] }) =>
    keys.filter(({ name }) => session.value.unsavedKeys.includes(name)).forEach((key) => delete key.address),
  );
  return startReview();
}

export async function keepUnsavedKeys(): Promise<void> {
  await call('confirmKeysSaved', { names: session.value.unsavedKeys });
  updateSession({ unsavedKeys: [] });
}
