import { useSignal } from '@preact/signals';
import { messageOf } from '../../../shared/failure.ts';
import type { Edit, OpenFile, Tab } from '../contract.ts';
import { Icon } from './Icon.tsx';
import { Menu } from './Menu.tsx';
import { attempt } from './notice.ts';
import { Popup } from './Popup.tsx';
import { editSelection, selectedRange } from './selection.ts';
import { applyEdit, canEdit, select, tab } from './session.ts';

type Question = 'Rename' | 'Delete';

/** Stays open when the change is refused, and says why. */
function TabDialog({ question, about, onClose }: { question: Question; about: Tab; onClose: () => void }) {
  const refusal = useSignal('');
  function onSubmit(event: SubmitEvent & { currentTarget: HTMLFormElement }): void {
    event.preventDefault();
    const title = String(new FormData(event.currentTarget).get('title'));
    const edit: Edit = question === 'Rename' ? { kind: 'renameTab', title } : { kind: 'deleteTab' };
    applyEdit({ ...selectedRange(), sheetId: about.id }, edit).then(
      onClose,
      (error: unknown) => (refusal.value = messageOf(error)),
    );
  }
  return (
    <Popup title={`${question} "${about.title}"`} onClose={onClose}>
      <form onSubmit={onSubmit}>
        {question === 'Rename' ? (
          <input name="title" aria-label="Name" defaultValue={about.title} autofocus />
        ) : (
          <p>The playground has no undo, so its cells cannot be brought back.</p>
        )}
        {refusal.value && <p role="alert">{refusal}</p>}
        <div class="actions">
          <button class="pill accent">{question}</button>
        </div>
      </form>
    </Popup>
  );
}

export function Tabs({ file }: { file: OpenFile }) {
  const asked = useSignal<{ question: Question; about: Tab } | null>(null);
  const current = tab.value;
  const ask = (question: Question) => {
    if (current && canEdit.value) asked.value = { question, about: current };
  };
  return (
    <div class="tab-bar">
      {canEdit.value && (
        <>
          <button
            class="icon-button"
            aria-label="Add a tab"
            onClick={() => editSelection({ kind: 'addTab' })}
          >
            <Icon name="add" />
          </button>
          <Menu
            name="This tab"
            items={[
              { label: 'Rename', action: () => ask('Rename') },
              { label: 'Delete', action: file.tabs.length > 1 ? () => ask('Delete') : undefined },
            ]}
          />
        </>
      )}
      <div class="tabs" role="tablist" aria-label="Sheets">
        {file.tabs.map(({ id, title }) => (
          <button
            key={id}
            role="tab"
            aria-selected={id === current?.id}
            onClick={() => attempt(select({ sheetId: id, row: 0, column: 0 }))}
            onDblClick={() => ask('Rename')}
          >
            {title}
          </button>
        ))}
      </div>
      {asked.value && <TabDialog {...asked.value} onClose={() => (asked.value = null)} />}
    </div>
  );
}
