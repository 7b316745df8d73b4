import { counted, listed, listedNames } from '../../../shared/wording.ts';
import { call } from '../../bridge.ts';
import { pickSpreadsheets } from '../../picking.ts';
import { FileButton } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask, type Task } from '../../ui/task.ts';
import { FileChooser } from '../FileChooser.tsx';
import { ForgetLink } from '../Forget.tsx';
import { Unfinished } from '../Running.tsx';
import { Screen } from '../Screen.tsx';
import { session } from '../session.ts';
import { Destination } from './Destination.tsx';
import { discardDraft, exportSettings, isDraft, saveProblem, settings } from './draft.ts';
import {
  importSettings,
  keepUnsavedKeys,
  needsReview,
  place,
  publishing,
  replaceUnsavedKeys,
  resume,
  startReview,
} from './flow.ts';
import { keysOf, encryptedColumns } from './key-edits.ts';
import { MasterCard } from './MasterCard.tsx';
import { addMasters } from './masters.ts';
import { RefreshCard } from './RefreshCard.tsx';
import { awaitingKey, rowKeySets } from './row-key-edits.ts';
import { Setups } from './Setups.tsx';

function Notices({ task }: { task: Task }) {
  const { rejected, unsavedKeys } = session.value;
  return (
    <>
      {rejected && (
        <Notice tone="warning">
          Choices saved here were changed by someone else, or came with a copy of the file, so they are not
          used. Set them up again, or import them.
        </Notice>
      )}
      {unsavedKeys.length > 0 && (
        <Notice tone="warning">
          The sidebar closed before you saved the {unsavedKeys.length === 1 ? 'key' : 'keys'}{' '}
          {listedNames(unsavedKeys)}. A key cannot be shown twice, but you can make a new one.
          <button type="button" class="link" onClick={replaceUnsavedKeys}>
            Make new keys
          </button>
          <button type="button" class="link" onClick={() => task.run(keepUnsavedKeys)}>
            I have them
          </button>
        </Notice>
      )}
      {saveProblem.value && (
        <Notice tone="warning">
          {saveProblem.value}
          <button type="button" class="link" onClick={exportSettings}>
            Keep them in a file
          </button>
        </Notice>
      )}
    </>
  );
}

function Welcome() {
  return (
    <section class="stack">
      <h2>Share only what each may see</h2>
      <ol class="steps">
        <li>Add your masters: the spreadsheets that hold the data.</li>
        <li>Choose the columns that everyone may read. The rest are encrypted.</li>
        <li>Publish a clone, and share that. Only people with a key can read the encrypted columns.</li>
      </ol>
    </section>
  );
}

function KeySummary() {
  const columns = encryptedColumns(settings.value);
  const named = [
    ...new Set(columns.flatMap(keysOf)),
    ...rowKeySets(settings.value).map(({ column }) => `one for each ${column}`),
  ];
  const keyless = awaitingKey(settings.value).length;
  if (columns.length === 0) return null;
  return (
    <section>
      <div class="row">
        <h2 class="grow">Keys</h2>
        <button type="button" class="link" onClick={() => (place.value = { name: 'keys' })}>
          Set up keys
        </button>
      </div>
      <p class="hint">
        {named.length > 0 && `${listed(named, 6)}. `}
        {keyless > 0 && `One new key will open ${counted(keyless, 'column')}.`}
      </p>
    </section>
  );
}

export function Home() {
  const task = useTask();
  const { masters } = settings.value;
  const { published, schedule, lastCell, host, setup } = session.value;
  const isEmpty = masters.length === 0;
  const link = (label: string, action: () => unknown) => (
    <button type="button" class="link" onClick={() => task.run(action)}>
      {label}
    </button>
  );
  const footer = !isEmpty && (
    <button type="button" class={needsReview.value ? 'primary' : ''} onClick={startReview}>
      Review and publish
    </button>
  );
  return (
    <Screen title="Publish" quietTitle footer={footer}>
      <Setups />
      <TaskStatus task={publishing} />
      <Notices task={task} />
      <Unfinished kind="publish" onResume={resume} />
      {(published ?? schedule) && <RefreshCard clone={published?.clone} />}
      {isEmpty && <Welcome />}
      <section class="stack">
        {!isEmpty && <h2>Masters</h2>}
        {masters.map((master, index) => (
          <MasterCard key={`${master.id} ${index}`} master={master} index={index} />
        ))}
        <FileChooser
          what="a master"
          pickLabel="Add masters from Drive"
          submitLabel="Add"
          primary={isEmpty}
          pick={pickSpreadsheets}
          onChoose={addMasters}
        />
        {!masters.some(({ id }) => id === host.id) &&
          link('Use this spreadsheet as a master', () => addMasters([{ id: host.id }]))}
      </section>
      {/* The sample goes into the first setup. */}
      {isEmpty && !setup && (
        <section class="card stack">
          <p>New here? See the whole job in a minute, with made-up people.</p>
          <button type="button" onClick={() => task.run(() => call('openSample', {}))}>
            Try with sample data
          </button>
        </section>
      )}
      {!isEmpty && (
        <>
          <Destination />
          <KeySummary />
        </>
      )}
      <TaskStatus task={task} doing="Working…" />
      <div class="row wrap">
        <FileButton accept=".json,application/json" onFile={(file) => task.run(() => importSettings(file))}>
          Import settings
        </FileButton>
        {!isEmpty && link('Export settings', exportSettings)}
        {isDraft.value && published && link('Undo unpublished changes', discardDraft)}
        {lastCell && link(`Go to where you were: ${lastCell}`, () => call('goToLastCell', {}))}
        <ForgetLink />
      </div>
    </Screen>
  );
}
