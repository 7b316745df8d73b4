// Publishing and refreshing, and the keys that exist only here until the owner saves them.
import { computed, signal } from '@preact/signals';
import type { Input, Published, Review, Step } from '../../../shared/contract.ts';
import { addressOf, generateKey, parseKey } from '../../../shared/format/keys.ts';
import { explainError } from '../../../shared/platform-errors.ts';
import type { Key } from '../../../shared/settings.ts';
import { call, random } from '../../bridge.ts';
import { newTask } from '../../ui/task.ts';
import { runJob } from '../job.ts';
import { changing, session } from '../session.ts';
import { endDraft, nextTurn, settleDraft } from './draft.ts';
import { usedKeys, withPasswords } from './passwords.ts';
import { goToStep } from './place.ts';

export const publishing = newTask();
/** The reviewed publish that has just ended, for as long as its Send step is up. */
export const outcome = signal<Published>();

/** Private keys by their address, so that one is only ever shown beside settings that really use it. */
export const newKeys = signal(new Map<string, string>());
export const savedKeys = signal(new Set<string>());
export const hasUnsavedKeys = computed(() =>
  [...newKeys.value.keys()].some((address) => !savedKeys.value.has(address)),
);

/** The published keys that nobody saved, and that this page does not have either. */
export const lostKeys = computed(() => {
  const { unsavedKeys, published } = session.value;
  return unsavedKeys.filter(
    (name) => !newKeys.value.has(published?.keys?.find((key) => key.name === name)?.address ?? ''),
  );
});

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

/** A refresh leaves the owner where they were, since the server's account of it is on the home screen. */
function conclude(result: Step['result'], generated = new Map<string, string>()): void {
  if (result?.kind !== 'publish' || !result.reviewed) return;
  const addresses = result.settings.keys?.map(({ address }) => address) ?? [];
  newKeys.value = new Map([...generated].filter(([address]) => addresses.includes(address)));
  savedKeys.value = new Set();
  endDraft(result.warnings.some(({ code }) => code === 'not-remembered') ? result.settings : undefined);
  outcome.value = result;
  goToStep('send');
}

export const publish = (
  reviewed: Review,
  consent: Pick<Input<'publish'>, 'replace' | 'confirmed' | 'remove' | 'keep' | 'seen'>,
): Promise<void> =>
  publishing.run(async () => {
    const generated = new Map<string, string>();
    const result = await runJob('publish', [], async (options) => {
      const [keys] = await Promise.all([withAddresses(reviewed, generated), settleDraft()]);
      const fresh = keys.filter(({ address = '' }) => generated.has(address)).map(({ name }) => name);
      return call(
        'publish',
        {
          settings: { ...reviewed.settings, keys },
          publicKey: reviewed.publicKey,
          ...consent,
          newKeys: fresh,
          turn: nextTurn(),
        },
        options,
      );
    });
    conclude(result, generated);
  });

/** The server keeps a failure as the last run, which the screens show. Only one that it never heard of is thrown. */
const unlessRecorded = (error: unknown): undefined => {
  const { lastRun } = session.value;
  const said = explainError(error).message.slice(0, 80).split('\n')[0] ?? '';
  if (lastRun?.outcome !== 'failed' || !lastRun.messages[0]?.startsWith(said)) throw error;
};

export const refresh = (): Promise<void> =>
  publishing.run(async () =>
    conclude(
      await runJob('publish', [], (options) => settleDraft().then(() => call('refresh', {}, options))).catch(
        unlessRecorded,
      ),
    ),
  );

export const resume = (): Promise<void> =>
  publishing.run(async () => conclude(await runJob('publish', []).catch(unlessRecorded)));

export const confirmSaved = (names: string[]): Promise<unknown> =>
  changing(() => call('confirmKeysSaved', { names }));

export function markSaved(addresses: string[]): void {
  savedKeys.value = new Set([...savedKeys.value, ...addresses]);
  const names = (outcome.value?.settings.keys ?? [])
    .filter(({ address = '' }) => newKeys.value.has(address) && savedKeys.value.has(address))
    .map(({ name }) => name);
  // A failure is ignored, because it only causes a needless reminder.
  if (names.length > 0) confirmSaved(names).catch(() => undefined);
}
