import { useSignal } from '@preact/signals';
import type { PickedFile } from '../../shared/contract.ts';
import { parseLink, type Link } from '../../shared/links.ts';
import { submitting } from '../ui/fields.tsx';
import { TaskStatus } from '../ui/Notice.tsx';
import { useTask } from '../ui/task.ts';
import { session } from './session.ts';

export const PICKER_OFF = 'The Drive picker is off, because this installation has no Picker key.';

interface Props {
  /** What is being chosen, such as "a spreadsheet". */
  what: string;
  pickLabel: string;
  submitLabel: string;
  pick: () => Promise<PickedFile[] | PickedFile | undefined>;
  onChoose: (links: Link[]) => Promise<void>;
}

type LinkProps = Pick<Props, 'what' | 'submitLabel' | 'onChoose'> & {
  placeholder: string;
  task: ReturnType<typeof useTask>;
};

export function LinkForm({ what, placeholder, submitLabel, task, onChoose }: LinkProps) {
  const link = useSignal('');
  async function fromLink() {
    await onChoose([parseLink(link.value)]);
    link.value = '';
  }
  return (
    <form class="row" onSubmit={submitting(() => task.run(fromLink))}>
      <input
        aria-label={`Link to ${what}`}
        placeholder={placeholder}
        value={link.value}
        onInput={({ currentTarget }) => (link.value = currentTarget.value)}
      />
      <button disabled={link.value.trim() === '' || task.busy.value}>{submitLabel}</button>
    </form>
  );
}

/** Chooses spreadsheets from Drive, or by a pasted link. */
export function FileChooser({ what, pickLabel, submitLabel, pick, onChoose }: Props) {
  const picking = useTask();
  const opening = useTask();
  const { pickerReady, hostUnconfirmed } = session.value;

  async function fromDrive() {
    const files = [(await pick()) ?? []].flat();
    if (files.length > 0) void opening.run(() => onChoose(files.map(({ id }) => ({ id }))));
  }

  return (
    <div class="stack">
      <button type="button" disabled={!pickerReady} onClick={() => picking.run(fromDrive)}>
        {pickLabel}
      </button>
      {!pickerReady && (
        <p class="hint">
          {PICKER_OFF} {!hostUnconfirmed && 'Links work all the same.'}
        </p>
      )}
      <LinkForm {...{ what, submitLabel, onChoose }} placeholder="Or paste a link" task={opening} />
      <TaskStatus task={picking} />
      <TaskStatus task={opening} doing="Opening…" />
    </div>
  );
}
