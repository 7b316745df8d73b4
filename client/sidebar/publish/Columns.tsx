// Whether each column of a table is skipped, public or private. A choice holds for all the sheets of a stack.
import { useSignal } from '@preact/signals';
import { ACTIONS, type Action, type SheetChoice } from '../../../shared/settings.ts';
import { counted, listed, quoted } from '../../../shared/wording.ts';
import { Notice } from '../../ui/Notice.tsx';
import { descriptionOf, infosOf } from './descriptions.ts';
import { edit } from './draft.ts';
import { Missing } from './Missing.tsx';
import { dropUnencrypted, setColumn } from './rule-edits.ts';
import { matchesSearch, setAction, setMatching, toSwitch } from './sheet-edits.ts';
import { columnsOf, isJoinId, partsOf, tableIn, type Part, type Table, type TableColumn } from './tables.ts';

const LABELS: Record<Action, string> = { skip: 'Skip', copy: 'Public', encrypt: 'Private' };

/** With fewer columns than this, they are all in sight, and a search box is only in the way. */
const SEARCH_FROM = 9;

const editTable = (table: Table, change: (own: Table) => void) =>
  edit((copy) => {
    const own = tableIn(copy, table);
    if (own) change(own);
  });

/** The columns that a sheet still has, as far as is known. */
function presentIn(part: Part): string[] {
  const described = descriptionOf(part)?.columns;
  return (part.choice.columns ?? [])
    .filter(
      (entry) =>
        !isJoinId(part.choice, entry) && (described?.some(({ name }) => name === entry.name) ?? true),
    )
    .map(({ name }) => name);
}

const editEach = (table: Table, change: (choice: SheetChoice, present: string[]) => unknown) =>
  editTable(table, (own) => {
    for (const part of partsOf(own)) change(part.choice, presentIn(part));
    dropUnencrypted(own);
  });

function flagOf(column: TableColumn): string | undefined {
  const [info] = infosOf(column);
  const skipping = column.places.flatMap(({ part, entry }) =>
    entry.action === 'skip' ? part.choice.name : [],
  );
  if (info?.alreadyEncrypted) return 'Already encrypted';
  if (info?.headerNow !== undefined) return `Its header is now ${quoted(info.headerNow)}`;
  if (info?.sensitive && column.action === 'copy') return `Looks like ${info.sensitive}`;
  if (column.action !== 'skip' && skipping.length > 0) return `Skipped in ${listed(skipping, 3)}`;
  if (info?.isNew) return 'New in the master';
  return info?.hidden ? 'Hidden in the master' : undefined;
}

function ColumnRow({ table, column }: { table: Table; column: TableColumn }) {
  const flag = flagOf(column);
  const [info] = infosOf(column);
  return (
    <li>
      <div class="row">
        <div class="grow">
          <div>{column.name}</div>
          <div class="clip hint" title={info?.sample}>
            {info && (info.isEmpty ? '(empty)' : info.sample || '(starts with blanks)')}
          </div>
        </div>
        <div class="actions" role="radiogroup" aria-label={column.name}>
          {ACTIONS.map((action) => (
            <label class={action}>
              <input
                type="radio"
                name={`column ${column.name}`}
                checked={column.action === action}
                onClick={() => editTable(table, (own) => setColumn(own, column.name, action))}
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

function Patterns({ table }: { table: Table }) {
  const patterns = [...new Set(partsOf(table).flatMap(({ choice }) => choice.encrypt ?? []))];
  const remove = (pattern: string) =>
    editEach(table, (choice) => (choice.encrypt = choice.encrypt?.filter((other) => other !== pattern)));
  if (patterns.length === 0) return null;
  return (
    <div>
      <p class="hint">Later columns like these are published as private:</p>
      <ul class="chips encrypted">
        {patterns.map((pattern) => (
          <li>
            {pattern}
            <button
              type="button"
              class="icon"
              aria-label={`Remove the pattern ${pattern}`}
              onClick={() => remove(pattern)}
            >
              ×
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

function AllColumns({ table }: { table: Table }) {
  const setAll = (action: Action) =>
    editEach(table, (choice, present) => {
      for (const name of action === 'skip' ? present : toSwitch(choice, action, present))
        setAction(choice, name, action);
    });
  const button = (label: string, action: Action) => (
    <button type="button" onClick={() => setAll(action)}>
      {label}
    </button>
  );
  return (
    <div class="row all-columns" role="group" aria-label="Set all the columns">
      {button('Skip all', 'skip')}
      {button('All public', 'copy')}
      {button('All private', 'encrypt')}
    </div>
  );
}

export function Columns({ table }: { table: Table }) {
  const typed = useSignal('');
  const kept = useSignal(0);
  const search = typed.value.trim();
  const columns = columnsOf(table).filter(({ places }) =>
    places.some(({ part, entry }) => presentIn(part).includes(entry.name)),
  );
  const found = columns.filter(({ places }) => places.some(({ entry }) => matchesSearch(search, entry)));
  const origin = table.members.find(({ choice }) => choice.originColumn)?.choice.originColumn;
  function setFound(action: Action) {
    kept.value = 0;
    const rules = partsOf(table).flatMap(({ choice }) => choice.readers ?? []);
    editEach(
      table,
      (choice, present) =>
        (kept.value = Math.max(kept.value, setMatching(choice, search, action, present, rules))),
    );
  }
  return (
    <section class="stack" aria-label="Columns">
      <div>
        <h2>Columns</h2>
        <p class="hint">Anyone who can open the clone sees a public column. A skipped one is left out.</p>
      </div>
      {partsOf(table).map((part) => {
        const description = descriptionOf(part);
        return description && <Missing at={part.ref} description={description} />;
      })}
      <div class="column-tools stack">
        {columns.length >= SEARCH_FROM && (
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
        )}
        {search === '' ? (
          <AllColumns table={table} />
        ) : (
          <div class="row" role="group" aria-label="Set all the columns shown">
            <span class="grow hint">{found.length === 1 ? 'This one:' : `These ${found.length}:`}</span>
            {ACTIONS.map((action) => (
              <button type="button" disabled={found.length === 0} onClick={() => setFound(action)}>
                {LABELS[action]}
              </button>
            ))}
          </div>
        )}
        {kept.value > 0 && (
          <Notice>
            {counted(kept.value, 'column')} stayed private. To make one public, change it by itself.
          </Notice>
        )}
      </div>
      <ul class="columns">
        {found.map((column) => (
          <ColumnRow key={column.name} table={table} column={column} />
        ))}
      </ul>
      {found.length === 0 && search !== '' && (
        <p class="hint">No column matches. In a pattern, * stands for any text.</p>
      )}
      <Patterns table={table} />
      {origin && (
        <p class="hint">
          The column {quoted(origin)} says where each row came from, and is public. To remove it, open the
          sheet's Options, under Layout.
        </p>
      )}
    </section>
  );
}
