import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { Deputies, Deputy } from '../../../shared/contract.ts';
import { OWNER_WAIT_DAYS } from '../../../shared/contract/deputies.ts';
import { counted, figure, quoted } from '../../../shared/wording.ts';
import { call } from '../../bridge.ts';
import { Choice } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import type { Task } from '../../ui/task.ts';
import { Screen } from '../Screen.tsx';

interface Props {
  deputy: Deputy;
  derivedKeys: Deputies['derivedKeys'];
  task: Task;
  onRemove: (replaceKeys: boolean) => unknown;
  onBack: () => void;
}

function keysSeen({ namedKeys }: Deputy, derivedKeys: Props['derivedKeys']): string[] {
  if (!namedKeys) return [];
  return [
    ...derivedKeys.map(({ column, count }) =>
      column === undefined
        ? `The keys of ${count === 1 ? '1 person' : `all ${figure(count)} people`}`
        : `${counted(count, 'key')} for each ${quoted(column)}`,
    ),
    ...namedKeys.map((name) => `The key ${quoted(name)}`),
  ];
}

function StillAReader({ address }: { address: string }) {
  const isReader = useSignal(false);
  useEffect(() => {
    // A lost record has no list of people, and must not keep a deputy in.
    call('listPeople', { search: address }).then(
      ({ people }) => (isReader.value = people.some((one) => one.address === address && !one.isRemoved)),
      () => undefined,
    );
  }, [address]);
  return isReader.value ? (
    <Notice tone="warning">
      They are also a reader, and stay one. To end that too, choose Remove access under People.
    </Notice>
  ) : null;
}

export function Removal({ deputy, derivedKeys, task, onRemove, onBack }: Props) {
  const seen = keysSeen(deputy, derivedKeys);
  const replace = useSignal(seen.length > 0);
  const footer = (
    <>
      <TaskStatus task={task} doing="Removing…" />
      <button
        type="button"
        class="primary"
        disabled={task.busy.value}
        onClick={() => onRemove(replace.value)}
      >
        {deputy.mustWait ? 'Ask to remove' : 'Remove'}
        {replace.value && ' and replace keys'}
      </button>
    </>
  );
  return (
    <Screen
      title={deputy.state === 'owner' ? 'Remove the owner' : 'Remove a deputy'}
      onBack={onBack}
      footer={footer}
    >
      {deputy.mustWait ? (
        <p>
          <b>{deputy.address}</b> made this setup, so you ask first. You can remove them {OWNER_WAIT_DAYS}{' '}
          days later, unless they open it meanwhile. Until then they can see new keys too, for as long as
          Drive lets them edit this spreadsheet.
        </p>
      ) : (
        <p>
          <b>{deputy.address}</b> will no longer be able to refresh this clone, or to see anyone else’s new
          keys.
        </p>
      )}
      <StillAReader address={deputy.address} />
      {seen.length === 0 ? (
        <p>They could not have seen any reader’s key here.</p>
      ) : (
        <>
          <section class="stack">
            <h2>They could have seen</h2>
            <ul class="keys-seen">
              {seen.map((line) => (
                <li key={line}>{line}</li>
              ))}
            </ul>
          </section>
          <fieldset>
            <legend>What about those keys?</legend>
            <Choice group="replace" checked={replace.value} onChange={() => (replace.value = true)}>
              Replace them all
              <p class="hint">They stop working at the next refresh. Each reader then needs their new key.</p>
            </Choice>
            <Choice group="replace" checked={!replace.value} onChange={() => (replace.value = false)}>
              Keep them
              <p class="hint">Readers notice nothing. Any key that was copied goes on working.</p>
            </Choice>
          </fieldset>
        </>
      )}
    </Screen>
  );
}
