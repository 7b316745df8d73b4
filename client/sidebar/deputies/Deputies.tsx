import { signal, useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Deputies as Listed, Deputy } from '../../../shared/contract.ts';
import { failedWith, Failure } from '../../../shared/failure.ts';
import { linkTo } from '../../../shared/links.ts';
import { timeOf } from '../../../shared/reveal/freshness.ts';
import { call } from '../../bridge.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { CopyButton } from '../../ui/CopyButton.tsx';
import { Field, submitting } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { newTask } from '../../ui/task.ts';
import { runJob, running } from '../job.ts';
import { flushDraft, restoreDraft } from '../publish/draft.ts';
import { refresh } from '../publish/flow.ts';
import { Screen } from '../Screen.tsx';
import { changing, session } from '../session.ts';
import './deputies.css';
import { Files } from './Files.tsx';
import { Removal } from './Removal.tsx';

const STATES: Record<Deputy['state'], string> = {
  owner: 'Owner',
  deputy: 'Deputy',
  invited: 'Invited, and has not accepted yet',
  left: 'Has left. Remove them to shut them out',
};

const invitationText = () =>
  `I have made you a deputy in ColumnSeal. Open ${linkTo(session.value.host.id)}, choose Extensions > ColumnSeal > Open, and then Accept.`;

function Members({ members, onRemove }: { members: Deputy[]; onRemove: (deputy: Deputy) => void }) {
  return (
    <ul class="members" aria-label="Who runs this setup">
      {members.map((member) => (
        <li class="row" key={member.address}>
          <div class="grow">
            <b>{member.address}</b>
            <p class="hint">
              {STATES[member.state]}
              {member.isYou && ' (you)'}
            </p>
            {member.mustWait?.until && (
              <p class="hint">Can be removed from {timeOf(member.mustWait.until)}</p>
            )}
          </div>
          {!member.isYou && (
            <LinkButton of={member.address} onClick={() => onRemove(member)}>
              Remove
            </LinkButton>
          )}
        </li>
      ))}
    </ul>
  );
}

function Leave({ onLeave }: { onLeave: () => unknown }) {
  const isAsking = useSignal(false);
  if (!isAsking.value)
    return <LinkButton onClick={() => (isAsking.value = true)}>Stop running this setup</LinkButton>;
  return (
    <div class="card stack">
      <p>The others keep it, and readers notice nothing. To come back, you need a new invitation.</p>
      <div class="row">
        <button type="button" onClick={onLeave}>
          Leave
        </button>
        <LinkButton onClick={() => (isAsking.value = false)}>Cancel</LinkButton>
      </div>
    </div>
  );
}

async function leave(): Promise<void> {
  await flushDraft();
  await call('deleteSetup', {});
  await call('openSetup', {}, { setup: '' });
}

// These outlast the screen, which gives way to the progress of a refresh.
const task = newTask();
const listed = signal<Listed>();
const typed = signal('');
const outcome = signal<ComponentChildren>();

export function Deputies({ onBack }: { onBack: () => void }) {
  const removing = useSignal<string>();
  const needsRefresh = useSignal(false);
  const load = async () => (listed.value = await call('listDeputies', {}));
  useEffect(() => {
    void task.run(load);
    return () => {
      if (!running.value) [listed.value, typed.value, outcome.value] = [undefined, '', undefined];
    };
  }, []);

  const change = (action: () => Promise<ComponentChildren>) =>
    task.run(async () => {
      outcome.value = undefined;
      await flushDraft();
      const said = await changing(action);
      // Replacing named keys changes the saved choices.
      restoreDraft();
      await load();
      [outcome.value, removing.value] = [said, undefined];
    });

  async function add() {
    const address = typed.value.trim();
    needsRefresh.value = false;
    const { byHand } = await call('addDeputy', { address }).catch((error: unknown) => {
      needsRefresh.value = failedWith(error, 'changed');
      throw error;
    });
    typed.value = '';
    return (
      <>
        <p>{address} is invited. Tell them to open ColumnSeal in this spreadsheet, and choose Accept.</p>
        <CopyButton label="Copy a message for them" text={invitationText} />
        {byHand.length > 0 && <b>Share these with them yourself, if you have not yet:</b>}
        <Files files={byHand} needs />
      </>
    );
  }

  async function refreshAndAdd() {
    await runJob('publish', [], (options) => call('refresh', {}, options));
    return add();
  }

  // The list may be hours old, and whoever has accepted since could have seen every key.
  const askToRemove = ({ address }: Deputy) =>
    task.run(async () => {
      await load();
      [outcome.value, removing.value] = [undefined, address];
    });

  async function remove({ address, mustWait, namedKeys }: Deputy, replaceKeys: boolean) {
    const now = (await load()).members.find((member) => member.address === address);
    if (!namedKeys && now?.namedKeys)
      throw new Failure('changed', `${address} has just accepted, and is not removed yet. Choose again.`);
    const { byHand } = await call('removeDeputy', { address, replaceKeys });
    return (
      <>
        <p>
          {mustWait ? `You have asked to remove ${address}.` : `${address} is removed.`}{' '}
          {replaceKeys && 'Refresh now, to stop the old keys, and then send the new ones.'}
        </p>
        {replaceKeys && (
          <button type="button" onClick={() => (onBack(), refresh())}>
            Refresh now
          </button>
        )}
        {byHand.length > 0 && <b>They may still have access to these. Check their sharing:</b>}
        <Files files={byHand} />
      </>
    );
  }

  async function restart() {
    await call('restartRecord', {});
    return <p>Review and publish to start the new record. Every reader then gets a new key.</p>;
  }

  const { members = [], derivedKeys = [], files = [], recordProblem } = listed.value ?? {};
  const deputy = members.find(({ address }) => address === removing.value);
  if (deputy)
    return (
      <Removal
        key={deputy.state}
        deputy={deputy}
        derivedKeys={derivedKeys}
        task={task}
        onRemove={(replaceKeys) => change(() => remove(deputy, replaceKeys))}
        onBack={() => (removing.value = undefined)}
      />
    );
  return (
    <Screen title="Deputies" onBack={onBack}>
      <p>
        A deputy can review, refresh, schedule and hand out keys, as you can. Readers keep the keys that they
        have.
      </p>
      {outcome.value && (
        <div class="notice good stack" role="status">
          {outcome.value}
        </div>
      )}
      {recordProblem && (
        <Notice tone="error">
          {recordProblem}
          <LinkButton onClick={() => change(restart)}>Start a new record, with new keys for all</LinkButton>
        </Notice>
      )}
      {members.length > 1 && <Members members={members} onRemove={askToRemove} />}
      {listed.value && (
        <form class="stack" onSubmit={submitting(() => change(add))}>
          <Field
            label="Your colleague’s e-mail address"
            hint="They will be able to read the masters in full, and to edit this spreadsheet and the clone. Your other setups stay yours."
          >
            <input
              type="text"
              inputMode="email"
              autocomplete="off"
              value={typed.value}
              onInput={({ currentTarget }) => (typed.value = currentTarget.value)}
            />
          </Field>
          <button type="submit" class="primary" disabled={task.busy.value || typed.value.trim() === ''}>
            Add deputy
          </button>
        </form>
      )}
      <TaskStatus task={task} doing="Working…" />
      {needsRefresh.value && !task.busy.value && (
        <button type="button" onClick={() => change(refreshAndAdd)}>
          Refresh, and add the deputy
        </button>
      )}
      {files.length > 0 && (
        <details>
          <summary>If the owner’s account is ever closed</summary>
          <div class="stack">
            <p>
              A deputy carries on with the same keys, as long as these files still exist. Google deletes an
              account’s files with it, so move them to a shared drive, or give them a new owner first.
            </p>
            <Files files={files} />
          </div>
        </details>
      )}
      {members.some(({ isYou, state }) => !isYou && (state === 'owner' || state === 'deputy')) && (
        <Leave onLeave={() => task.run(leave)} />
      )}
    </Screen>
  );
}
