import { useSignal } from '@preact/signals';
import { noteFor } from '../../../shared/keys/note.ts';
import type { Key } from '../../../shared/settings.ts';
import { listed } from '../../../shared/wording.ts';
import { CopyButton } from '../../ui/CopyButton.tsx';
import { Screen } from '../Screen.tsx';
import { session } from '../session.ts';
import { settings } from './draft.ts';
import { goHome } from './flow.ts';
import { columnsOpenedBy } from './key-edits.ts';
import { KeyForm } from './KeyForm.tsx';
import { ReaderPage } from './ReaderPage.tsx';
import { awaitingKey, rowKeySets, type RowKeySet } from './row-key-edits.ts';
import { RowKeyCard, RowKeyForm } from './RowKeys.tsx';
import { Withdrawn } from './Withdrawn.tsx';

const KINDS = { generated: 'Generated key', password: 'Password', address: "Reader's own key" };

function KeyCard({ item, onEdit }: { item: Key; onEdit: () => void }) {
  const columns = columnsOpenedBy(settings.value, item.name).map(({ name }) => name);
  const { published, readerUrl } = session.value;
  const isPublished =
    item.address !== undefined && published?.keys?.some(({ address }) => address === item.address);
  const clone = {
    id: published?.clone.id ?? '',
    title: published?.clone.title ?? '',
    portable: published?.clone.portable,
    readerUrl,
  };
  return (
    <li class="card">
      <div class="row">
        <h2 class="grow clip">{item.name}</h2>
        <button type="button" class="link" onClick={onEdit}>
          Edit<span class="unseen"> {item.name}</span>
        </button>
      </div>
      <p class="hint">
        {KINDS[item.kind]}
        {!isPublished && ', not yet published'}
      </p>
      <p>{columns.length > 0 ? `Opens ${listed(columns)}` : 'Opens nothing'}</p>
      {isPublished && columns.length > 0 && (
        <CopyButton
          class="link"
          label="Copy note"
          of={item.name}
          text={() => noteFor({ ...item, columns }, clone)}
        />
      )}
    </li>
  );
}

export function Keys() {
  const editing = useSignal<Key | 'new'>();
  const editingRows = useSignal<RowKeySet | 'new'>();
  const { keys = [] } = settings.value;
  const sets = rowKeySets(settings.value);
  const keyless = awaitingKey(settings.value);
  if (editing.value)
    return (
      <KeyForm
        earlier={editing.value === 'new' ? undefined : editing.value}
        onClose={() => (editing.value = undefined)}
      />
    );
  if (editingRows.value)
    return (
      <RowKeyForm
        earlier={editingRows.value === 'new' ? undefined : editingRows.value}
        onClose={() => (editingRows.value = undefined)}
      />
    );
  const footer = (
    <button type="button" class="primary" onClick={goHome}>
      Done
    </button>
  );
  return (
    <Screen title="Keys" onBack={goHome} footer={footer}>
      <p>Make a key for each group of readers, such as HR, and choose the columns that it opens.</p>
      {keys.some(({ kind, address }) => kind === 'generated' && address) && (
        <p class="hint">
          A generated key is shown only once, so the note that you copy here leaves it out. If it is lost,
          choose Edit and replace it.
        </p>
      )}
      <Withdrawn />
      {keys.length + sets.length > 0 && (
        <ul class="stack">
          {keys.map((key) => (
            <KeyCard item={key} onEdit={() => (editing.value = key)} />
          ))}
          {sets.map((set) => (
            <RowKeyCard item={set} onEdit={() => (editingRows.value = set)} />
          ))}
        </ul>
      )}
      <button type="button" onClick={() => (editing.value = 'new')}>
        Add a key
      </button>
      <div class="stack">
        <button type="button" onClick={() => (editingRows.value = 'new')}>
          A key for each…
        </button>
        <p class="hint">Gives each team or person a key to only their own rows.</p>
      </div>
      {keyless.length > 0 && (
        <p class="hint">
          When you publish, one new key is made for the columns that have none:{' '}
          {listed(keyless.map(({ name }) => name))}.
        </p>
      )}
      {session.value.published?.clone.portable && <ReaderPage />}
    </Screen>
  );
}
