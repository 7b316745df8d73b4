import { signal } from '@preact/signals';
import type { CloneView, ViewerData } from '../../shared/contract.ts';
import { call } from '../bridge.ts';
import { onLock } from '../lock-signal.ts';
import { mount, takePageData } from '../page.tsx';
import { SheetChoice } from '../table/SheetChoice.tsx';
import { SheetView } from '../table/SheetView.tsx';
import { Notice, TaskStatus } from '../ui/Notice.tsx';
import { newTask } from '../ui/task.ts';
import { FreshnessNote } from './FreshnessNote.tsx';
import { createTable, type Table } from './table.ts';
import './viewer.css';

const { view, first, ...access }: ViewerData = takePageData<'viewer'>();
const locked = signal(false);
const opening = newTask();
const clone = signal(view);
const chosen = signal(0);
const tables = new Map<number, Table>();

function tableFor(sheetId: number, locale: string): Table {
  const cursor = first?.sheetId === sheetId ? first.cursor : undefined;
  const table = tables.get(sheetId) ?? createTable(access, sheetId, locale, cursor);
  tables.set(sheetId, table);
  return table;
}

function Sheets({ sheets, locale }: CloneView) {
  const open = sheets.filter(({ columns }) => columns.some((column) => column.open));
  const sheet = open[chosen.value];
  const updating = sheets.map(({ problem }) => problem && <Notice tone="warning">{problem.message}</Notice>);
  if (!sheet && updating.some(Boolean)) return <>{updating}</>;
  if (!sheet)
    return (
      <Notice tone="error">
        Your keys no longer open anything here. Ask the owner for the current ones.
      </Notice>
    );
  return (
    <>
      {updating}
      <FreshnessNote freshness={sheet.freshness} />
      <SheetView table={tableFor(sheet.sheetId, locale)} name={sheet.name}>
        <SheetChoice names={open.map(({ name }) => name)} chosen={chosen} />
      </SheetView>
    </>
  );
}

function Viewer() {
  return (
    <main class="viewer stack">
      <h1 class="unseen">Private view</h1>
      {locked.value ? (
        <p role="status">Locked.</p>
      ) : (
        <>
          <TaskStatus task={opening} doing="Opening…" />
          {clone.value && <Sheets {...clone.value} />}
        </>
      )}
    </main>
  );
}

onLock(() => {
  locked.value = true;
  tables.clear();
  google.script.host.close();
});
if (!view) void opening.run(async () => (clone.value = await call('inspectClone', access)));
mount(<Viewer />);
