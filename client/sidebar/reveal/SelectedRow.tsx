import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { unpackCell } from '../../../shared/cells.ts';
import type { SelectedRow as Selection } from '../../../shared/contract.ts';
import { explainError } from '../../../shared/platform-errors.ts';
import { call, pause } from '../../bridge.ts';
import { display } from '../../display.ts';
import { Notice } from '../../ui/Notice.tsx';
import { keys } from './state.ts';

/** Sheets tells a sidebar nothing when the selection moves, so it has to ask. */
const POLL_MS = 1500;

export function SelectedRow({ locale }: { locale: string }) {
  const selection = useSignal<Selection>();
  const error = useSignal<string>();

  useEffect(() => {
    let watching = true;
    async function watch() {
      for (let known = ''; watching; await pause(error.value ? 10 * POLL_MS : POLL_MS)) {
        if (document.hidden) continue;
        try {
          const now = await call('readSelectedRow', { keys: keys.value, known });
          if (watching && now.at !== known) selection.value = now;
          known = now.at;
          error.value = undefined;
        } catch (thrown) {
          error.value = explainError(thrown).message;
        }
      }
    }
    void watch();
    return () => void (watching = false);
  }, [keys.value]);

  const row = selection.value?.row;
  return (
    <section class="selected-row stack" aria-label="Selected row" aria-live="polite">
      <h2>{row && !error.value ? `Row ${row.number} of ${row.sheet}` : 'Selected row'}</h2>
      {error.value ? (
        <Notice tone="error">{error.value}</Notice>
      ) : row ? (
        <dl>
          {row.cells.map(({ name, cell, note }) => (
            <>
              <dt class="hint">{name}</dt>
              <dd>
                {display(unpackCell(cell), locale)}
                {note && <Notice tone="warning">{note}</Notice>}
              </dd>
            </>
          ))}
        </dl>
      ) : (
        <p class="hint">Click a row in the sheet to see its values here.</p>
      )}
    </section>
  );
}
