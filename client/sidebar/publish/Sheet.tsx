import { useSignal } from '@preact/signals';
import { useEffect, useMemo } from 'preact/hooks';
import type { SheetDescription } from '../../../shared/contract.ts';
import { at as item } from '../../../shared/failure.ts';
import type { ColumnChoice, SheetChoice } from '../../../shared/settings.ts';
import { call } from '../../bridge.ts';
import { TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { Screen } from '../Screen.tsx';
import { keepDescription } from './descriptions.ts';
import { choiceAt, edit, settings, type SheetRef } from './draft.ts';
import { HeaderRow } from './HeaderRow.tsx';
import { Layout } from './Layout.tsx';
import { Missing } from './Missing.tsx';
import { OtherTabs } from './OtherTabs.tsx';
import { goBack, place } from './place.ts';
import { carryOver } from './sheet-edits.ts';
import { Rows } from './Rows.tsx';

const PARTS = ['Rows', 'Layout'] as const;

export function SheetScreen({ at }: { at: SheetRef }) {
  const loading = useTask();
  const description = useSignal<SheetDescription>();
  const part = useSignal<(typeof PARTS)[number]>('Rows');
  const byPosition = useMemo(() => new Map<number, ColumnChoice>(), []);
  const choice = choiceAt(at);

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
      keepDescription(item(settings.value.masters, at.master).id, merged, described);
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
      readers,
      everyReader,
      ...kept
    } = choice;
    return describe({ ...kept, headerRow, headerRows }, (now) => carryOver(choice, was, now, byPosition));
  };
  useEffect(() => void describe(choice), []);

  const footer = (
    <button type="button" class="primary" onClick={goBack}>
      Done
    </button>
  );
  const described = description.value;
  return (
    <Screen title={choice.name} onBack={goBack} footer={footer}>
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
      {described && <Missing at={at} description={described} />}
      {(described ? part.value === 'Rows' : loading.error.value) && (
        <HeaderRow described={described} chosen={choice} onChange={setHeader} />
      )}
      {described && part.value === 'Rows' && <Rows at={at} description={described} />}
      {described && part.value === 'Layout' && <Layout at={at} description={described} />}
    </Screen>
  );
}
