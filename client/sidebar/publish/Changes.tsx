// The parts of the review that ask for the owner's consent.
import type { Signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { TICKS, type Change, type TickedKind } from '../../../shared/check/changes.ts';
import type { MasterCells } from '../../../shared/failure.ts';
import { linkToCells } from '../../../shared/links.ts';
import type { Warning } from '../../../shared/plan/warnings.ts';
import { DEFAULT_TITLE } from '../../../shared/settings.ts';
import { quoted } from '../../../shared/wording.ts';
import { Choice } from '../../ui/fields.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { setDestination } from './Destination.tsx';
import { settings } from './draft.ts';
import { startReview } from './flow.ts';

/** What the owner has ticked: sheets to replace, changes, and sheets to delete. */
export interface Consent {
  replace: Signal<number[]>;
  confirmed: Signal<string[]>;
  remove: Signal<number[]>;
}

export function Tick<T>({
  item,
  list,
  children,
}: {
  item: T;
  list: Signal<T[]>;
  children: ComponentChildren;
}) {
  const toggle = (ticked: boolean) =>
    (list.value = ticked ? [...list.value, item] : list.value.filter((other) => other !== item));
  return (
    <Choice checked={list.value.includes(item)} onChange={toggle}>
      {children}
    </Choice>
  );
}

export const MasterLink = ({ cells }: { cells: MasterCells }) => (
  <a href={linkToCells(cells)} target="_blank" rel="noreferrer">
    {cells.range ? `Open ${cells.range} in the master` : 'Open the master'}
  </a>
);

export function Changes({ changes, confirmed }: { changes: Change[]; confirmed: Consent['confirmed'] }) {
  if (changes.length === 0) return null;
  const listed = changes.filter(({ needsTick }) => !needsTick);
  return (
    <section class="stack" aria-label="What changes">
      <h2>What changes</h2>
      {changes
        .filter(({ needsTick }) => needsTick)
        .map(({ id, kind, message, master }) => (
          <div key={id} class="notice warning change" role="group" aria-labelledby={`change-${id}`}>
            <p id={`change-${id}`}>{message}</p>
            {master && (
              <p>
                <MasterLink cells={master} />
              </p>
            )}
            <Tick item={id} list={confirmed}>
              {TICKS[kind as TickedKind]}
            </Tick>
          </div>
        ))}
      {listed.length > 0 && (
        <ul class="changes">
          {listed.map(({ message }) => (
            <li>{message}</li>
          ))}
        </ul>
      )}
    </section>
  );
}

export function WarningNotice({
  warning: { code, message, sheets = [] },
  remove,
}: {
  warning: Warning;
  remove: Consent['remove'];
}) {
  const useNew = () => {
    setDestination({ title: `${settings.value.clone.title ?? DEFAULT_TITLE} (new)` });
    return startReview();
  };
  return (
    <Notice tone="warning">
      {message}
      {sheets.map(({ sheetId, name }) => (
        <Tick item={sheetId} list={remove}>
          Remove {quoted(name)} when I publish
        </Tick>
      ))}
      {(code === 'was-clear' || code === 'holds-master') && (
        <button type="button" class="link" onClick={useNew}>
          Publish to a new spreadsheet instead
        </button>
      )}
    </Notice>
  );
}
