import { signal } from '@preact/signals';
import { Field } from '../../ui/fields.tsx';
import { Loading } from '../../ui/Notice.tsx';
import { Behind } from './Attention.tsx';
import { Columns } from './Columns.tsx';
import { samplesOf, useDescriptions } from './descriptions.ts';
import { aim, settings } from './draft.ts';
import { ReadFailures } from './ProblemNotice.tsx';
import { holdsAddresses } from './proposals.ts';
import { ReaderCards } from './ReaderCards.tsx';
import { startReview } from './reviewing.ts';
import { Step } from './Step.tsx';
import { columnsOf, tablesIn, type Table } from './tables.ts';

/** It outlasts a visit to one of the forms. */
const chosen = signal(0);

const WORDS = { copy: 'public', encrypt: 'private', skip: 'skipped' };

function summaryOf(table: Table): string {
  const actions = columnsOf(table).map(({ action }) => action);
  return Object.entries(WORDS)
    .map(([action, word]) => ({ count: actions.filter((one) => one === action).length, word }))
    .flatMap(({ count, word }) => (count > 0 ? `${count} ${word}` : []))
    .join(', ');
}

export function AccessStep() {
  const tables = tablesIn(settings.value);
  const table = tables[chosen.value] ?? tables[0];
  const { isReading, failures } = useDescriptions(table ? [table] : []);
  const footer = table && (
    <div class="row">
      <p class="grow hint" role="status">
        {summaryOf(table)}
      </p>
      <button type="button" class="primary" onClick={startReview}>
        Review
      </button>
    </div>
  );
  const parts =
    table && !isReading ? [<ReaderCards table={table} />, <Columns key={table.name} table={table} />] : [];
  const isReadersFirst =
    aim.value === 'combine' ? table && samplesOf(table).some(holdsAddresses) : aim.value !== 'hide-columns';
  return (
    <Step name="access" title="Who sees what" footer={footer}>
      <Behind />
      {tables.length > 1 && table && (
        <Field label={`Sheet ${tables.indexOf(table) + 1} of ${tables.length}`}>
          <select
            value={tables.indexOf(table)}
            onChange={({ currentTarget }) => (chosen.value = currentTarget.selectedIndex)}
          >
            {tables.map(({ name }, index) => (
              <option value={index}>{name}</option>
            ))}
          </select>
        </Field>
      )}
      {isReading && <Loading>Reading the sheet…</Loading>}
      <ReadFailures failures={failures} />
      {isReadersFirst ? parts : parts.reverse()}
    </Step>
  );
}
