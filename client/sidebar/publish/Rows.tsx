import { useSignal } from '@preact/signals';
import { clockToSerial } from '../../../shared/cells.ts';
import type { ColumnInfo, SheetDescription } from '../../../shared/contract.ts';
import { collecting } from '../../../shared/failure.ts';
import { compileCondition, readCondition } from '../../../shared/plan/conditions.ts';
import { TESTS, type Condition } from '../../../shared/settings.ts';
import { counted } from '../../../shared/wording.ts';
import { Choice, Field, submitting } from '../../ui/fields.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { choiceAt, editSheet, type SheetRef } from './draft.ts';
import { HiddenRows } from './HiddenRows.tsx';

const MOST_OFFERED = 12;

/** By the browser's clock, which is good enough for counting the first rows. */
const today = () => Math.floor(clockToSerial(Date.now() - new Date().getTimezoneOffset() * 60_000));

const TEST_LABELS: Record<Condition['test'], string> = {
  is: 'is',
  isNot: 'is not',
  contains: 'contains',
  greater: 'is greater than',
  less: 'is less than',
  blank: 'is blank',
  notBlank: 'is not blank',
  oneOf: 'is one of',
  noneOf: 'is none of',
};

export function ValueList({
  offered,
  values,
  onChange,
}: {
  offered: string[];
  values: string[];
  onChange: (values: string[]) => void;
}) {
  const other = useSignal('');
  const add = () => {
    onChange([...new Set([...values, other.value.trim()])]);
    other.value = '';
  };
  return (
    <>
      <div role="group" aria-label="Values">
        {[...new Set([...offered.slice(0, MOST_OFFERED), ...values])].map((value) => (
          <Choice
            checked={values.includes(value)}
            onChange={(ticked) =>
              onChange(ticked ? [...values, value] : values.filter((one) => one !== value))
            }
          >
            {value}
          </Choice>
        ))}
      </div>
      <form class="row" onSubmit={submitting(add)}>
        <input
          aria-label="Another value"
          placeholder="Another value"
          value={other.value}
          onInput={({ currentTarget }) => (other.value = currentTarget.value)}
        />
        <button disabled={other.value.trim() === ''}>Add</button>
      </form>
    </>
  );
}

function ConditionRow({
  at,
  columns,
  condition,
  index,
}: {
  at: SheetRef;
  columns: ColumnInfo[];
  condition: Condition;
  index: number;
}) {
  const { column, test, value = '', values } = condition;
  const isList = test === 'oneOf' || test === 'noneOf';
  const offered = [
    ...new Set(columns.find(({ name }) => name === column)?.cells.map(({ shown }) => shown)),
  ].filter((shown) => shown !== '');
  const change = (changed: Partial<Condition>) =>
    editSheet(at, ({ where }) => where?.splice(index, 1, { column, test, value, values, ...changed }));
  const isEncrypted = choiceAt(at).columns?.some(
    ({ name, action }) => name === column && action === 'encrypt',
  );
  return (
    <li class="card stack" aria-label={`Condition ${index + 1}`}>
      <div class="row">
        <select
          aria-label="Column"
          value={column}
          onChange={({ currentTarget }) => change({ column: currentTarget.value })}
        >
          {[...new Set([...columns.map(({ name }) => name), column])].map((name) => (
            <option value={name}>{name}</option>
          ))}
        </select>
        <button
          type="button"
          class="icon"
          aria-label={`Remove condition ${index + 1}`}
          onClick={() => editSheet(at, ({ where }) => where?.splice(index, 1))}
        >
          ×
        </button>
      </div>
      <div class="row">
        <select
          aria-label="Test"
          value={test}
          onChange={({ currentTarget }) =>
            change({
              test: TESTS[currentTarget.selectedIndex],
              values: /^n?oneOf$/.test(currentTarget.value) ? values : undefined,
            })
          }
        >
          {TESTS.map((name) => (
            <option value={name}>{TEST_LABELS[name]}</option>
          ))}
        </select>
        {!isList && test !== 'blank' && test !== 'notBlank' && (
          <input
            aria-label="Value"
            list={`values-${index}`}
            value={String(value)}
            onInput={({ currentTarget }) => change({ value: currentTarget.value })}
          />
        )}
      </div>
      <datalist id={`values-${index}`}>
        {offered.map((shown) => (
          <option value={shown} />
        ))}
      </datalist>
      {isList && (
        <ValueList
          offered={offered}
          values={(values ?? []).map(String)}
          onChange={(chosen) => change({ values: chosen })}
        />
      )}
      {isEncrypted && (
        <Notice tone="warning">
          This column is private. Which rows appear will tell every reader something about it.
        </Notice>
      )}
    </li>
  );
}

/** How many of the sampled rows meet every condition. Nothing while one of them is unfinished. */
function countPassing({ columns, locale }: SheetDescription, where: Condition[]): string | undefined {
  const tests = collecting([], () =>
    where.map((condition) => {
      const cells = columns.find(({ name }) => name === condition.column)?.cells ?? [];
      return cells.map(compileCondition(readCondition(condition, cells, locale, today())));
    }),
  );
  const rows = [...(columns[0]?.cells.keys() ?? [])].map(
    (row) => tests?.map((verdicts) => verdicts[row]) ?? [],
  );
  if (!tests || rows.length === 0) return undefined;
  const passing = rows.filter((verdicts) => verdicts.every(Boolean)).length;
  const unknown = rows.filter((verdicts) => verdicts.includes(undefined)).length;
  const rest =
    unknown > 0 ? ` ${unknown} cannot be compared, and ${unknown === 1 ? 'is' : 'are'} left out.` : '';
  return `${passing} of the first ${counted(rows.length, 'row')} ${passing === 1 ? 'passes' : 'pass'}.${rest}`;
}

export function Rows({ at, description }: { at: SheetRef; description: SheetDescription }) {
  const { where = [], checkboxes = true, skipTotals = true, lastFor = '' } = choiceAt(at);
  const { columns } = description;
  const addCondition = () =>
    editSheet(
      at,
      (choice) => (choice.where = [...where, { column: columns[0]?.name ?? '', test: 'is', value: '' }]),
    );
  return (
    <>
      <section class="stack">
        <h2>Keep only rows where</h2>
        {where.length === 0 ? (
          <p class="hint">There are no conditions.</p>
        ) : (
          <>
            <ul class="stack">
              {where.map((condition, index) => (
                <ConditionRow at={at} columns={columns} condition={condition} index={index} />
              ))}
            </ul>
            <p role="status">{countPassing(description, where)}</p>
            <p class="hint">
              A row must meet them all. Type values as the sheet shows them. A date can be today, or today -
              30.
            </p>
          </>
        )}
        <button type="button" onClick={addCondition}>
          Add a condition
        </button>
      </section>
      <Field
        label="Keep only the last row for each"
        hint={lastFor && 'Such as the latest form response. The conditions then apply to that row.'}
      >
        <select
          value={lastFor}
          onChange={({ currentTarget }) =>
            editSheet(at, (choice) => (choice.lastFor = currentTarget.value || undefined))
          }
        >
          <option value="">No, keep every row</option>
          {columns.map(({ name }) => (
            <option value={name}>{name}</option>
          ))}
        </select>
      </Field>
      <HiddenRows at={at} />
      <Choice
        checked={skipTotals}
        onChange={(checked) => editSheet(at, (choice) => (choice.skipTotals = checked))}
      >
        Leave out rows that total others
      </Choice>
      {columns.some(({ hasCheckboxes }) => hasCheckboxes) && (
        <Choice
          checked={checkboxes}
          onChange={(checked) => editSheet(at, (choice) => (choice.checkboxes = checked))}
        >
          Leave out rows with only unticked boxes, and show checkboxes
        </Choice>
      )}
    </>
  );
}
