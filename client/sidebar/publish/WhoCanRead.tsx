import { useSignal } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import type { Input, ViewedSheet } from '../../../shared/contract.ts';
import { at } from '../../../shared/failure.ts';
import { outputNameOf, type Settings } from '../../../shared/settings.ts';
import { listed, quoted } from '../../../shared/wording.ts';
import { call } from '../../bridge.ts';
import { Field, submitting } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { Preview } from '../../ui/Preview.tsx';
import { useTask } from '../../ui/task.ts';
import { columnsOpenedBy, type EncryptedColumn } from './key-edits.ts';
import { rowKeySets } from './row-key-edits.ts';

interface Reader {
  name: string;
  columns: EncryptedColumn[];
  key?: string;
  /** For a set of row keys. */
  rows?: { set: string; column: string };
}

const readersIn = (settings: Settings): Reader[] =>
  [
    ...(settings.keys ?? []).map(({ name }) => ({
      name,
      key: name,
      columns: columnsOpenedBy(settings, name),
    })),
    ...rowKeySets(settings).map(({ set, column, opens }) => ({
      name: `Each ${column}`,
      columns: opens,
      rows: { set, column },
    })),
  ].filter(({ columns }) => columns.length > 0);

/**
 * The sidebar is narrow, so the columns that matter come right after the first: the encrypted ones that this reader
 * can read, and then the other encrypted ones.
 */
function encryptedFirst({ name, headers, rows }: ViewedSheet, readers: Reader[]) {
  const encrypted = readers.flatMap(({ columns }) => columns).filter(({ sheet }) => sheet === name);
  function rank(column: number): number {
    if (column === 0) return 0;
    if (!encrypted.some((other) => other.name === headers[column])) return 3;
    return rows.some((row) => row[column] !== null) ? 1 : 2;
  }
  const order = [...headers.keys()].sort((a, b) => rank(a) - rank(b));
  const inOrder = <T,>(cells: T[]) => order.map((column) => at(cells, column));
  return { headers: inOrder(headers), rows: rows.map(inOrder) };
}

function ViewAs({ settings, readers }: { settings: Settings; readers: Reader[] }) {
  const loading = useTask();
  const chosen = useSignal('');
  const value = useSignal('');
  const view = useSignal<{ sheets: ViewedSheet[]; group?: string }>();
  // "View as" is at the foot of a long screen, so we scroll to bring its preview into sight.
  const top = useRef<HTMLDivElement>(null);
  useEffect(() => void (view.value && top.current?.scrollIntoView({ block: 'start' })), [view.value]);
  const rows = chosen.value === '' ? undefined : readers[Number(chosen.value)]?.rows;
  const show = (as: Omit<Input<'viewAs'>, 'settings'>) =>
    loading.run(async () => {
      const asked = chosen.value;
      const { sheets } = await call('viewAs', { settings, ...as });
      if (chosen.value === asked) view.value = { sheets, group: as.group?.value };
    });
  function choose(position: string) {
    chosen.value = position;
    view.value = undefined;
    const reader = readers[Number(position)];
    if (position !== '' && !reader?.rows) void show({ key: reader?.key });
  }
  return (
    <div ref={top} class="stack">
      <Field label="View as">
        <select value={chosen.value} onChange={({ currentTarget }) => choose(currentTarget.value)}>
          <option value="">Choose a reader</option>
          <option value="-1">Someone with no key</option>
          {readers.map((reader, position) => (
            <option value={position}>{reader.rows ? `One ${reader.rows.column}` : reader.name}</option>
          ))}
        </select>
      </Field>
      {rows && (
        <form class="row" onSubmit={submitting(() => show({ group: { set: rows.set, value: value.value } }))}>
          <input
            aria-label={`Which ${rows.column}`}
            placeholder={`Which ${rows.column}?`}
            value={value.value}
            onInput={({ currentTarget }) => (value.value = currentTarget.value)}
          />
          <button disabled={value.value.trim() === ''}>Show</button>
        </form>
      )}
      <TaskStatus task={loading} doing="Reading the masters…" />
      {view.value?.group !== undefined && view.value.sheets.every(({ ownRows }) => ownRows === 0) && (
        <Notice tone="warning">
          No row has {quoted(view.value.group)}. Type it exactly as the master does.
        </Notice>
      )}
      {view.value?.sheets.map((sheet) => (
        <div>
          <p class="hint">{sheet.name}</p>
          <Preview label={`View of ${sheet.name}`} {...encryptedFirst(sheet, readers)} />
        </div>
      ))}
    </div>
  );
}

export function WhoCanRead({ settings }: { settings: Settings }) {
  const readers = readersIn(settings);
  if (readers.length === 0) return null;
  const severalSheets = new Set(settings.masters.flatMap(({ sheets }) => sheets.map(outputNameOf))).size > 1;
  const describe = (columns: EncryptedColumn[]) =>
    [...new Set(columns.map(({ sheet }) => sheet))]
      .map(
        (sheet) =>
          listed(
            columns.filter((column) => column.sheet === sheet).map(({ name }) => name),
            30,
          ) + (severalSheets ? ` in ${sheet}` : ''),
      )
      .map((line) => <p>{line}</p>);
  return (
    <section class="stack" aria-label="Who can read what">
      <h2>Who can read what</h2>
      <table class="readers">
        <thead>
          <tr>
            <th scope="col">Key</th>
            <th scope="col">Columns</th>
            <th scope="col">Rows</th>
          </tr>
        </thead>
        <tbody>
          <tr>
            <th scope="row">No key</th>
            <td>The copied ones</td>
            <td>All</td>
          </tr>
          {readers.map(({ name, columns, rows }) => (
            <tr>
              <th scope="row">{name}</th>
              <td>{describe(columns)}</td>
              <td>{rows ? 'Its own' : 'All'}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <ViewAs settings={settings} readers={readers} />
    </section>
  );
}
