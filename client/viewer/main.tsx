import { signal } from '@preact/signals';
import type { CloneView, ViewerData } from '../../shared/contract.ts';
import { deletedBeside } from '../../shared/reveal/deleted.ts';
import { call } from '../bridge.ts';
import { onLock } from '../lock-signal.ts';
import { mount, takePageData } from '../page.tsx';
import { SheetChoice } from '../table/SheetChoice.tsx';
import { SheetView } from '../table/SheetView.tsx';
import { Letterhead } from '../table/statement/Letterhead.tsx';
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

function tableFor(sheet: CloneView['sheets'][number], locale: string): Table {
  const { sheetId } = sheet;
  const cursor = first?.sheetId === sheetId ? first.cursor : undefined;
  const table = tables.get(sheetId) ?? createTable(access, sheet, locale, cursor);
  tables.set(sheetId, table);
  return table;
}

function Sheets(whole: CloneView) {
  const { title, sheets, locale } = whole;
  const open = sheets.filter(({ columns }) => columns.some((column) => column.open));
  const sheet = open[chosen.value];
  const warnings = [
    ...sheets.flatMap(({ problem }) => problem?.message ?? []),
    ...deletedBeside(whole, open),
  ];
  const notices = warnings.map((message) => <Notice tone="warning">{message}</Notice>);
  if (!sheet && notices.length > 0) return <>{notices}</>;
  if (!sheet)
    return (
      <Notice tone="error">
        Your keys no longer open anything here. Ask the owner for the current ones.
      </Notice>
    );
  return (
    <>
      {notices}
      {sheet.statement && (
        <Letterhead statement={sheet.statement}>
          {sheet.statement.title && <h2 dir="auto">{sheet.statement.title}</h2>}
        </Letterhead>
      )}
      <FreshnessNote freshness={sheet.freshness} />
      <SheetView
        table={tableFor(sheet, locale)}
        source={{ ...sheet, title, isOneOfSeveral: open.length > 1 }}
      >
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
