import { useSignal } from '@preact/signals';
import { useEffect, useMemo } from 'preact/hooks';
import type { SheetDescription } from '../../../shared/contract.ts';
import { at as item } from '../../../shared/failure.ts';
import type { ColumnChoice, SheetChoice } from '../../../shared/settings.ts';
import { call } from '../../bridge.ts';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { Screen } from '../Screen.tsx';
import { Columns } from './Columns.tsx';
import { choiceAt, edit, settings, type SheetRef } from './draft.ts';
import { goHome, place } from './flow.ts';
import { HiddenRows } from './HiddenRows.tsx';
import { Layout } from './Layout.tsx';
import { summaryOf } from './MasterCard.tsx';
import { OtherTabs } from './OtherTabs.tsx';
import { carryOver } from './sheet-edits.ts';
import { HeaderRow, Rows } from './Rows.tsx';

const PARTS = ['Columns', 'Rows', 'Layout'] as const;

export function SheetScreen({ at }: { at: SheetRef }) {
  const loading = useTask();
  const description = useSignal<SheetDescription>();
  const part = useSignal<(typeof PARTS)[number]>('Columns');
  const byPosition = useMemo(() => new Map<number, ColumnChoice>(), []);
  const choice = choiceAt(at);
  // The question stays in place once it is answered, so that nothing jumps.
  const wasUnanswered = useMemo(() => choice.skipHidden === undefined, []);

  const describe = (asked: SheetChoice, merge = (described: SheetDescription) => described.choice) =>
    loading.run(async () => {
      const opened = place.value;
      const described = await call('describeSheet', {
        masterId: item(settings.value.masters, at.master).id,
        choice: asked,
        afresh: true,
      });
      if (place.value !== opened) return;
      const merged = merge(described);
      edit(({ masters }) => item(masters, at.master).sheets.splice(at.sheet, 1, merged));
      description.value = described;
    });
  const setHeader = ({ headerRow, headerRows }: Pick<SheetChoice, 'headerRow' | 'headerRows'>) => {
    const was = description.value;
    // The header stays in the row where it was found, so the choices are sent whole. Starting them afresh could drop a
    // doubt about that row.
    if (was && headerRow === was.headerRow && (headerRows ?? 1) === was.headerRows)
      return describe({ ...choice, headerRow, headerRows });
    const {
      columns,
      copy,
      encrypt,
      rename,
      order,
      where,
      anchor,
      lastFor,
      links,
      keysByRow,
      rowKeys,
      ...kept
    } = choice;
    return describe({ ...kept, headerRow, headerRows }, (now) => carryOver(choice, was, now, byPosition));
  };
  useEffect(() => void describe(choice), []);

  const footer = (
    <div class="row">
      <p class="grow hint" role="status">
        {summaryOf(choice)}
      </p>
      <button type="button" class="primary" onClick={goHome}>
        Done
      </button>
    </div>
  );
  const described = description.value;
  return (
    <Screen title={choice.name} onBack={goHome} footer={footer}>
      {described && (
        <nav class="tabs" aria-label="Parts of this sheet">
          {PARTS.map((name) => (
            <button type="button" aria-current={part.value === name} onClick={() => (part.value = name)}>
              {name}
            </button>
          ))}
        </nav>
      )}
      <TaskStatus task={loading} doing="Reading the sheet…" />
      {described && <OtherTabs at={at} />}
      {described?.hasHiddenRows && wasUnanswered && part.value === 'Columns' && (
        <Notice tone="warning">
          <HiddenRows at={at} />
        </Notice>
      )}
      {(described ? part.value === 'Rows' : loading.error.value) && (
        <HeaderRow
          row={described?.headerRow}
          rows={described?.headerRows}
          isFixed={choice.headerRow !== undefined}
          onChange={(headerRow) => setHeader({ headerRow, headerRows: choice.headerRows })}
          onRowsChange={(headerRows) => setHeader({ headerRow: choice.headerRow, headerRows })}
        />
      )}
      {described && part.value === 'Columns' && (
        <Columns at={at} description={described} onHeaderRow={() => (part.value = 'Rows')} />
      )}
      {described && part.value === 'Rows' && <Rows at={at} description={described} />}
      {described && part.value === 'Layout' && <Layout at={at} description={described} />}
    </Screen>
  );
}
