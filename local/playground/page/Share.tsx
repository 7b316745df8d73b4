import { useSignal } from '@preact/signals';
import type { OpenFile } from '../contract.ts';
import { Icon } from './Icon.tsx';
import { attempt } from './notice.ts';
import { Popup } from './Popup.tsx';
import { canEdit, share, USER_NAMES } from './session.ts';

function Access({ user, role, least }: OpenFile['sharing'][number]) {
  const choose = (value: string) =>
    attempt(share(user, value === 'editor' || value === 'viewer' ? value : null));
  return (
    <div class="access">
      <span>{USER_NAMES[user]}</span>
      {role === 'owner' ? (
        <span class="quiet">Owns it</span>
      ) : (
        <select
          aria-label={`Access for ${USER_NAMES[user]}`}
          value={role ?? 'none'}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          <option value="none" disabled={least !== null}>
            No access
          </option>
          <option value="viewer" disabled={least !== null && least !== 'viewer'}>
            May view
          </option>
          <option value="editor">May edit</option>
        </select>
      )}
    </div>
  );
}

export function Share({ file }: { file: OpenFile }) {
  const isOpen = useSignal(false);
  const close = () => (isOpen.value = false);
  return (
    <>
      <button class="pill accent" disabled={!canEdit.value} onClick={() => (isOpen.value = true)}>
        <Icon name="people" /> Share
      </button>
      {isOpen.value && (
        <Popup title={`Share "${file.title}"`} onClose={close}>
          {file.sharing.map((access) => (
            <Access key={access.user} {...access} />
          ))}
          {file.folder && <p class="quiet">Everyone keeps the access that the folder gives them.</p>}
          <div class="actions">
            <button class="pill accent" onClick={close}>
              Done
            </button>
          </div>
        </Popup>
      )}
    </>
  );
}
