import { TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { session } from '../session.ts';
import { clone, forget, locked, openClone } from './state.ts';

export function RememberedKeys() {
  const task = useTask();
  const { rememberedKeys } = session.value;
  const view = clone.value;
  if (rememberedKeys.length === 0) return null;
  return (
    <div class="stack">
      {locked.value && view && (
        <button type="button" onClick={() => task.run(() => openClone(view.id))}>
          Unlock with remembered keys
        </button>
      )}
      <details>
        <summary>Remembered keys ({rememberedKeys.length})</summary>
        <ul>
          {rememberedKeys.map(({ id, label }) => (
            <li class="row">
              <span class="grow">{label}</span>
              <button type="button" class="link" onClick={() => task.run(() => forget([id]))}>
                Forget<span class="unseen"> {label}</span>
              </button>
            </li>
          ))}
        </ul>
        {rememberedKeys.length > 1 && (
          <button
            type="button"
            class="link"
            onClick={() => task.run(() => forget(rememberedKeys.map(({ id }) => id)))}
          >
            Forget all
          </button>
        )}
      </details>
      <TaskStatus task={task} doing="Working…" />
    </div>
  );
}
