import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { unpackCell } from '../../../shared/cells.ts';
import type { SelectedRow as Selection } from '../../../shared/contract.ts';
import { display } from '../../../shared/display.ts';
import { explainError } from '../../../shared/platform-errors.ts';
import { call, pause } from '../../bridge.ts';
import { Notice } from '../../ui/Notice.tsx';
import { nextWait } from './polling.ts';
import { keys } from './state.ts';

const SIGNS_OF_LIFE = ['pointermove', 'pointerdown', 'keydown', 'focus'] as const;

function useSelection() {
  const selection = useSignal<Selection>();
  const error = useSignal<string>();
  const paused = useSignal(false);

  useEffect(() => {
    let mounted = true;
    let idleMs = 0;

    async function ask(known: string): Promise<string> {
      try {
        const now = await call('readSelectedRow', { keys: keys.value, known });
        if (mounted && now.at !== known) {
          selection.value = now;
          idleMs = 0;
        }
        error.value = undefined;
        return now.at;
      } catch (thrown) {
        error.value = explainError(thrown).message;
        return known;
      }
    }

    async function watch() {
      paused.value = false;
      for (let known = ''; mounted;) {
        if (!document.hidden) known = await ask(known);
        const wait = nextWait(idleMs, error.value !== undefined);
        if (wait === undefined) {
          // Hide the row while paused, because the reader may select another and mistake these values for its own.
          selection.value = undefined;
          paused.value = true;
          return;
        }
        idleMs += wait;
        await pause(wait);
      }
    }

    function wake() {
      idleMs = 0;
      if (paused.value) void watch();
    }

    for (const sign of SIGNS_OF_LIFE) addEventListener(sign, wake);
    void watch();
    return () => {
      mounted = false;
      for (const sign of SIGNS_OF_LIFE) removeEventListener(sign, wake);
    };
  }, [keys.value]);

  return { row: selection.value?.row, error: error.value, paused: paused.value };
}

export function SelectedRow({ locale }: { locale: string }) {
  const { row, error, paused } = useSelection();
  return (
    <section class="selected-row stack" aria-label="Selected row" aria-live="polite">
      <h2>{row && !error ? `Row ${row.number} of ${row.sheet}` : 'Selected row'}</h2>
      {paused ? (
        <p class="hint">Paused while you were away. Move the pointer here to go on.</p>
      ) : error ? (
        <Notice tone="error">{error}</Notice>
      ) : row ? (
        <dl>
          {row.cells.map(({ name, cell, note, locked }) => (
            <>
              <dt class="hint">{name}</dt>
              <dd>
                {locked ? (
                  <span class="hint">Locked: not one of your rows</span>
                ) : (
                  display(unpackCell(cell), locale)
                )}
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
