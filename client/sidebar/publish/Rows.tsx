import { MOST_HEADER_ROWS, TESTS, type Condition } from '../../../shared/settings.ts';
import { counted } from '../../../shared/wording.ts';
import { Field } from '../../ui/fields.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { choiceAt, editSheet, type SheetRef } from './draft.ts';

const TEST_LABELS: Record<Condition['test'], string> = {
  is: 'is',
  isNot: 'is not',
  contains: 'contains',
  greater: 'is greater than',
  less: 'is less than',
  blank: 'is blank',
  notBlank: 'is not blank',
};

export function HeaderRow({
  row,
  rows = 1,
  isFixed,
  onChange,
  onRowsChange,
}: {
  row?: number;
  rows?: number;
  isFixed: boolean;
  onChange: (row?: number) => void;
  onRowsChange: (rows: number) => void;
}) {
  return (
    <div class="stack">
      <Field
        label="Header row"
        hint="Rows above it are left out. Everyone can read this row, even over encrypted columns."
      >
        <input
          type="number"
          min={1}
          step={1}
          value={row}
          onChange={({ currentTarget }) =>
            currentTarget.reportValidity() && onChange(currentTarget.valueAsNumber || undefined)
          }
        />
      </Field>
      {(isFixed || row !== undefined) && (
        <button type="button" class="link" onClick={() => onChange(isFixed ? undefined : row)}>
          {isFixed ? 'Find it automatically' : `Always use row ${row}`}
        </button>
      )}
      <Field
        label="The header takes"
        hint={rows > 1 && 'Its rows are joined: Q1 over Salary becomes "Q1 Salary".'}
      >
        <select value={rows} onChange={({ currentTarget }) => onRowsChange(Number(currentTarget.value))}>
          {Array.from({ length: MOST_HEADER_ROWS }, (_, index) => (
            <option value={index + 1}>{counted(index + 1, 'row')}</option>
          ))}
        </select>
      </Field>
    </div>
  );
}

function ConditionRow({
  at,
  names,
  condition,
  index,
}: {
  at: SheetRef;
  names: string[];
  condition: Condition;
  index: number;
}) {
  const { column, test, value = '' } = condition;
  const change = (changed: Partial<Condition>) =>
    editSheet(at, ({ where }) => where?.splice(index, 1, { ...condition, ...changed }));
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
          {[...new Set([...names, column])].map((name) => (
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
          onChange={({ currentTarget }) => change({ test: TESTS[currentTarget.selectedIndex] })}
        >
          {TESTS.map((name) => (
            <option value={name}>{TEST_LABELS[name]}</option>
          ))}
        </select>
        {test !== 'blank' && test !== 'notBlank' && (
          <input
            aria-label="Value"
            value={String(value)}
            onInput={({ currentTarget }) => change({ value: currentTarget.value })}
          />
        )}
      </div>
      {isEncrypted && (
        <Notice tone="warning">
          This column is encrypted. Which rows appear will tell every reader something about it.
        </Notice>
      )}
    </li>
  );
}

export function Rows({ at, names }: { at: SheetRef; names: string[] }) {
  const { where = [] } = choiceAt(at);
  return (
    <section class="stack">
      <h2>Keep only rows where</h2>
      {where.length === 0 ? (
        <p class="hint">There are no conditions, so every row is published, hidden and filtered ones too.</p>
      ) : (
        <>
          <ul class="stack">
            {where.map((condition, index) => (
              <ConditionRow at={at} names={names} condition={condition} index={index} />
            ))}
          </ul>
          <p class="hint">A row must meet them all. Write dates as 2026-03-31.</p>
        </>
      )}
      <button
        type="button"
        onClick={() =>
          editSheet(
            at,
            (choice) => (choice.where = [...where, { column: names[0] ?? '', test: 'is', value: '' }]),
          )
        }
      >
        Add a condition
      </button>
    </section>
  );
}
