import { useSignal } from '@preact/signals';
import type { ColumnInfo, SheetDescription } from '../../../shared/contract.ts';
import { ACTIONS, type Action, type ColumnChoice } from '../../../shared/settings.ts';
import { counted, quoted } from '../../../shared/wording.ts';
import { Notice } from '../../ui/Notice.tsx';
import { choiceAt, edit, editSheet, type SheetRef } from './draft.ts';
import { matchesSearch, replaceMissing, setAction, setMatching, toSwitch } from './sheet-edits.ts';

const LABELS: Record<Action, string> = { skip: 'Skip', copy: 'Copy', encrypt: 'Encrypt' };

function flagOf(
  { alreadyEncrypted, isNew, hidden, sensitive, headerNow }: ColumnInfo,
  action: Action,
): string | undefined {
  if (alreadyEncrypted) return 'Already encrypted';
  if (headerNow !== undefined) return `Its header is now ${quoted(headerNow)}`;
  if (sensitive && action === 'copy') return `Looks like ${sensitive}`;
  if (isNew) return 'New in the master';
  return hidden ? 'Hidden in the master' : undefined;
}

function ColumnRow({ at, entry, info }: { at: SheetRef; entry: ColumnChoice; info: ColumnInfo }) {
  const flag = flagOf(info, entry.action);
  return (
    <li>
      <div class="row">
        <div class="grow">
          <div>{entry.name}</div>
          <div class="clip hint" title={info.sample}>
            {info.isEmpty ? '(empty)' : info.sample || '(starts with blanks)'}
          </div>
        </div>
        <div class="actions" role="radiogroup" aria-label={entry.name}>
          {ACTIONS.map((action) => (
            <label class={action}>
              <input
                type="radio"
                name={`column-${info.index}`}
                checked={entry.action === action}
                onChange={() => editSheet(at, (choice) => setAction(choice, entry.name, action))}
              />
              {LABELS[action]}
            </label>
          ))}
        </div>
      </div>
      {flag && <p class="flag">{flag}</p>}
    </li>
  );
}

function Missing({ at, name, present }: { at: SheetRef; name: string; present: string[] }) {
  // This is about one tab's header, so the other tabs of a stack stay as they are.
  const replace = (successor?: string) => edit((copy) => replaceMissing(choiceAt(at, copy), name, successor));
  return (
    <Notice tone="error">
      <div class="stack">
        {quoted(name)} was encrypted, and is no longer in this sheet.
        <select
          aria-label={`New column for ${name}`}
          value=""
          onChange={({ currentTarget }) => replace(currentTarget.value)}
        >
          <option value="" disabled>
            It is now called…
          </option>
          {present.map((other) => (
            <option value={other}>{other}</option>
          ))}
        </select>
        <button type="button" class="link" onClick={() => replace()}>
          It was deleted: remove it
        </button>
      </div>
    </Notice>
  );
}

function Rules({ at, patterns }: { at: SheetRef; patterns: string[] }) {
  return (
    <div>
      <p class="hint">Also encrypts new columns that match:</p>
      <ul class="chips encrypted">
        {patterns.map((pattern) => (
          <li>
            {pattern}
            <button
              type="button"
              class="icon"
              aria-label={`Remove the rule ${pattern}`}
              onClick={() =>
                editSheet(at, (choice) => (choice.encrypt = patterns.filter((other) => other !== pattern)))
              }
            >
              ×
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

function AllColumns({ at, present }: { at: SheetRef; present: string[] }) {
  const button = (label: string, action: Action, names: string[]) => (
    <button
      type="button"
      onClick={() => editSheet(at, (choice) => names.forEach((name) => setAction(choice, name, action)))}
    >
      {label}
    </button>
  );
  return (
    <div class="row all-columns" role="group" aria-label="Set all the columns">
      {button('All public', 'copy', toSwitch(choiceAt(at), 'copy', present))}
      {button('All private', 'encrypt', toSwitch(choiceAt(at), 'encrypt', present))}
      {button('Skip all', 'skip', present)}
    </div>
  );
}

export function Columns({
  at,
  description,
  onHeaderRow,
}: {
  at: SheetRef;
  description: SheetDescription;
  onHeaderRow: () => void;
}) {
  const typed = useSignal('');
  const kept = useSignal(0);
  const search = typed.value.trim();
  const { columns: entries = [], encrypt } = choiceAt(at);
  const infos = new Map(description.columns.map((info) => [info.name, info]));
  const { headerRow, headerRows } = description;
  const present = [...infos.keys()];
  const found = entries.flatMap((entry) => {
    const info = infos.get(entry.name);
    return info && matchesSearch(search, entry) ? [{ entry, info }] : [];
  });
  const setAll = (action: Action) =>
    editSheet(at, (choice) => (kept.value = setMatching(choice, search, action, present)));
  return (
    <>
      {entries
        .filter(({ name }) => !infos.has(name))
        .map(({ name }) => (
          <Missing at={at} name={name} present={present} />
        ))}
      <p class="hint">Choose Copy for what everyone may read.</p>
      <div class="column-tools stack">
        <input
          type="search"
          aria-label="Search columns"
          placeholder="Search, or a pattern such as Pay*"
          value={typed.value}
          onInput={({ currentTarget }) => {
            typed.value = currentTarget.value;
            kept.value = 0;
          }}
        />
        {search === '' ? (
          <AllColumns at={at} present={present} />
        ) : (
          <div class="row" role="group" aria-label="Set all the columns shown">
            <span class="grow hint">
              {found.length === 1 ? 'Set this one:' : `Set these ${found.length}:`}
            </span>
            {ACTIONS.map((action) => (
              <button type="button" disabled={found.length === 0} onClick={() => setAll(action)}>
                {LABELS[action]}
              </button>
            ))}
          </div>
        )}
        {kept.value > 0 && (
          <Notice>{counted(kept.value, 'column')} stayed encrypted. To copy one, change it by itself.</Notice>
        )}
      </div>
      <ul class="columns">
        {found.map(({ entry, info }) => (
          <ColumnRow key={entry.name} at={at} entry={entry} info={info} />
        ))}
      </ul>
      {found.length === 0 && <p class="hint">No column matches. In a pattern, * stands for any text.</p>}
      {encrypt && encrypt.length > 0 && <Rules at={at} patterns={encrypt} />}
      <div class="row">
        <span class="hint">
          Headers are in{' '}
          {headerRows > 1 ? `rows ${headerRow} to ${headerRow + headerRows - 1}` : `row ${headerRow}`}.
        </span>
        <button type="button" class="link" onClick={onHeaderRow}>
          Change<span class="unseen"> the header row</span>
        </button>
      </div>
    </>
  );
}
