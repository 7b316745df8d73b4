import { useSignal } from '@preact/signals';
import { MOST_NAME_CHARACTERS } from '../../../shared/contract/setups.ts';
import { Failure } from '../../../shared/failure.ts';
import { listedNames, quoted } from '../../../shared/wording.ts';
import { call } from '../../bridge.ts';
import { Field, submitting } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { changing, session } from '../session.ts';
import { flushDraft, isDraft, saveProblem, settings } from './draft.ts';

let warnedOf: unknown;

/**
 * Saves the draft before the sidebar is replaced. If it cannot be saved, the first try to leave throws a warning, and
 * the second goes ahead.
 */
async function saveBeforeLeaving(): Promise<void> {
  await flushDraft();
  if (!isDraft.value || !saveProblem.value || warnedOf === settings.value) return;
  warnedOf = settings.value;
  throw new Failure(
    'not-saved',
    'Your choices here are not saved, and would be lost. Export the settings to keep them, then try again.',
  );
}

/**
 * Opens a new sidebar for the setup. Starting afresh means that no password, key, review or late reply carries over
 * from this one.
 */
async function open(id: string): Promise<void> {
  await saveBeforeLeaving();
  await call('openSetup', {}, { setup: id });
}

async function add(name: string): Promise<void> {
  await saveBeforeLeaving();
  await open((await call('addSetup', { name })).id);
}

const rename = (name: string) => changing(() => call('renameSetup', { name }));

async function remove(): Promise<void> {
  await flushDraft();
  await call('deleteSetup', {});
  await call('openSetup', {}, { setup: '' });
}

/** Switches between the setups of this spreadsheet. It stays out of sight until there is a use for a second. */
export function Setups() {
  const task = useTask();
  const asking = useSignal<'add' | 'rename' | 'delete'>();
  const typed = useSignal('');
  const { setups = [], setup = '', published } = session.value;
  const isOnly = setups.length < 2;
  if (isOnly && !published) return null;
  const name = setups.find(({ id }) => id === setup)?.name ?? '';
  const troubled = setups.filter(({ id, needsAttention }) => needsAttention && id !== setup);
  const removal = setup === '' ? 'Empty' : 'Delete';
  const link = (label: string, question: typeof asking.value) => (
    <button
      type="button"
      class="link"
      onClick={() => {
        asking.value = question;
        typed.value = question === 'rename' ? name : '';
        task.error.value = undefined;
      }}
    >
      {label}
    </button>
  );
  async function confirm() {
    if (asking.value === 'delete') await remove();
    else await (asking.value === 'add' ? add : rename)(typed.value.trim());
    asking.value = undefined;
  }
  return (
    <section class="stack">
      {!isOnly && (
        <Field label="Setup">
          <select
            value={task.busy.value ? undefined : setup}
            disabled={task.busy.value}
            onChange={({ currentTarget: { value } }) => task.run(() => open(value))}
          >
            {setups.map((entry) => (
              <option value={entry.id}>{entry.name}</option>
            ))}
          </select>
        </Field>
      )}
      {asking.value ? (
        <form class="card stack" onSubmit={submitting(() => task.run(confirm))}>
          {asking.value === 'delete' ? (
            <p>
              {removal} {quoted(name)}?{' '}
              {session.value.colleagues
                ? 'It goes only for you, as long as a colleague runs it too. If none does, its clone is no longer refreshed.'
                : 'Its choices and its schedule go, and links and keys can no longer be handed out. Its clone stays as it is, and is no longer refreshed.'}
            </p>
          ) : (
            <Field
              label="Name of the setup"
              hint={asking.value === 'add' && 'Each setup has its own clone, keys and schedule.'}
            >
              <input
                type="text"
                maxLength={MOST_NAME_CHARACTERS}
                value={typed.value}
                onInput={({ currentTarget }) => (typed.value = currentTarget.value)}
              />
            </Field>
          )}
          <div class="row">
            <button
              type="submit"
              disabled={task.busy.value || (asking.value !== 'delete' && typed.value.trim() === '')}
            >
              {{ add: 'Add setup', rename: 'Rename', delete: `${removal} setup` }[asking.value]}
            </button>
            {link('Cancel', undefined)}
          </div>
        </form>
      ) : (
        <div class="row wrap">
          {link(isOnly ? 'Set up another clone' : 'New setup', 'add')}
          {!isOnly && link('Rename', 'rename')}
          {!isOnly && link(removal, 'delete')}
        </div>
      )}
      <TaskStatus task={task} doing="Working…" />
      {troubled.length > 0 && (
        <Notice tone="warning">
          A refresh failed or is overdue in {listedNames(troubled.map((entry) => entry.name))}. Switch to it
          to see why.
        </Notice>
      )}
    </section>
  );
}
