import { useSignal } from '@preact/signals';
import type { Aim } from '../../../shared/contract/screens.ts';
import { DEFAULT_TITLE } from '../../../shared/settings.ts';
import { pickSpreadsheets } from '../../picking.ts';
import { LinkButton, RowButton } from '../../ui/buttons.tsx';
import { Loading, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { FileChooser } from '../FileChooser.tsx';
import { session } from '../session.ts';
import { CombineProposal } from './CombineProposal.tsx';
import { useDescriptions } from './descriptions.ts';
import { aim, settings } from './draft.ts';
import { addMasters, sheetLists } from './masters.ts';
import { MasterTabs } from './MasterTabs.tsx';
import { go, goToStep } from './place.ts';
import { ReadFailures } from './ProblemNotice.tsx';
import { Step } from './Step.tsx';
import { TableCard } from './TableCard.tsx';
import { tablesIn } from './tables.ts';

const INTRODUCTIONS: Record<Aim, string> = {
  'own-rows': "Choose the sheet with the rows. It works best with a column of each person's e-mail address.",
  'hide-columns': 'Choose the sheet that you want to share. Every column starts as private.',
  combine: 'Choose all the files. Sheets with the same columns can be stacked, and others matched by an id.',
};

function AddData({ isFirst }: { isFirst: boolean }) {
  const adding = useTask();
  const { host } = session.value;
  return (
    <>
      {!settings.value.masters.some(({ id }) => id === host.id) && (
        <button
          type="button"
          class={isFirst ? 'primary' : ''}
          disabled={adding.busy.value}
          onClick={() => adding.run(() => addMasters([{ id: host.id }]))}
        >
          Use this spreadsheet
        </button>
      )}
      <TaskStatus task={adding} doing="Reading…" />
      <FileChooser
        what="a spreadsheet"
        pickLabel="Choose files from Drive"
        submitLabel="Add"
        pick={pickSpreadsheets}
        onChoose={addMasters}
      />
    </>
  );
}

export function DataStep() {
  const { masters, clone } = settings.value;
  const tables = tablesIn(settings.value);
  const { isReading, failures } = useDescriptions(tables);
  const showsFiles = useSignal(false);
  const isEmpty = masters.length === 0;
  const footer = tables.length > 0 && (
    <button type="button" class="primary" onClick={() => goToStep('access')}>
      Next
    </button>
  );
  return (
    <Step name="data" title={isEmpty ? 'Where is your data?' : 'Your data'} footer={footer}>
      {isEmpty && <p>{INTRODUCTIONS[aim.value ?? 'hide-columns']}</p>}
      {!isReading && <CombineProposal tables={tables} />}
      <ReadFailures failures={failures} />
      {tables.length > 0 && (
        <ul class="stack" aria-label="Sheets of the clone">
          {tables.map((table) => (
            <TableCard table={table} />
          ))}
        </ul>
      )}
      {isReading && <Loading>Reading…</Loading>}
      <section class="stack">
        {!isEmpty && <h2>Add more</h2>}
        {masters.map((master, index) => (
          <MasterTabs key={`${master.id} ${index}`} master={master} isAsked={showsFiles.value} />
        ))}
        {!isEmpty && !showsFiles.value && masters.some(({ id }) => !sheetLists.value.has(id)) && (
          <LinkButton onClick={() => (showsFiles.value = true)}>Other tabs of these files</LinkButton>
        )}
        <AddData isFirst={isEmpty} />
      </section>
      {!isEmpty && (
        <div class="list">
          <RowButton
            icon="table"
            title="Name and place of the clone"
            hint={clone.title?.trim() || DEFAULT_TITLE}
            onClick={() => go({ name: 'destination' })}
          />
        </div>
      )}
    </Step>
  );
}
