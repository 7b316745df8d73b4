import { useSignal } from '@preact/signals';
import type { RevealTarget } from '../../../shared/contract.ts';
import { Choice } from '../../ui/fields.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { Screen } from '../Screen.tsx';
import { clone, revealInto } from './state.ts';

const PLACES: [RevealTarget, string][] = [
  ['beside', 'Beside the encrypted columns'],
  ['replace', 'In place of the encrypted columns'],
  ['sheets', 'On new sheets'],
];

export function WriteHere({ onBack }: { onBack: () => void }) {
  const target = useSignal<RevealTarget>('beside');
  const understood = useSignal(false);
  // Other people still need a column that the keys open only in some rows.
  const canReplace = clone.value?.sheets.some(({ columns }) =>
    columns.some(({ open, ownRows }) => open && !ownRows),
  );
  const footer = (
    <button
      type="button"
      class="primary"
      disabled={!understood.value}
      onClick={() => revealInto(target.value)}
    >
      Reveal to everyone here
    </button>
  );
  return (
    <Screen title="In this spreadsheet" onBack={onBack} footer={footer}>
      <Notice tone="warning">
        <b>Everyone who can open this spreadsheet will see the values.</b> They also stay in its version
        history, where editors can read them even after you delete them.
      </Notice>
      <fieldset>
        <legend>Put the values</legend>
        {PLACES.filter(([value]) => canReplace || value !== 'replace').map(([value, label]) => (
          <Choice group="target" checked={target.value === value} onChange={() => (target.value = value)}>
            {label}
          </Choice>
        ))}
      </fieldset>
      <Choice checked={understood.value} onChange={(checked) => (understood.value = checked)}>
        I understand that this cannot be taken back
      </Choice>
    </Screen>
  );
}
