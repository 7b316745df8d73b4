// One rule: who its people are, and which private columns they see.
import { useSignal, type Signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { cellOf } from '../../../shared/cells.ts';
import { Failure } from '../../../shared/failure.ts';
import { peopleIn } from '../../../shared/plan/addresses.ts';
import { hasWildcard } from '../../../shared/plan/names.ts';
import type { ReaderRule } from '../../../shared/settings.ts';
import { quoted } from '../../../shared/wording.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { Choice, Field, submitting, Tick } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { Screen } from '../Screen.tsx';
import { session } from '../session.ts';
import { ColumnSelect } from './ColumnSelect.tsx';
import { samplesOf } from './descriptions.ts';
import { editReaders } from './draft.ts';
import { goBack } from './place.ts';
import { holdsAddresses, patternFor } from './proposals.ts';
import { isOpenedBy, namesakeLeftOut, privateNames, rulesOf, setRule, whoOf } from './rule-edits.ts';
import { columnsOf, tableIn, type Table } from './tables.ts';

const refusal = (message: string) => new Failure('bad-settings', message);

/** Addresses as people paste them from a mail program, with or without names. */
function peopleTyped(text: string): string[] {
  const lines = text.split('\n').map((line) => ({ line: line.trim(), ...peopleIn(cellOf(line)) }));
  const wrong = lines.find(({ hasOther }) => hasOther);
  if (wrong)
    throw refusal(`Something in ${quoted(wrong.line)} is not an e-mail address. Correct it, or take it out.`);
  const people = [...new Set(lines.flatMap((line) => line.people))];
  if (people.length === 0) throw refusal('Type at least one e-mail address.');
  return people;
}

function ColumnTicks({ table, opens, legend }: { table: Table; opens: Signal<string[]>; legend: string }) {
  const names = privateNames(table);
  const all = columnsOf(table).map(({ name }) => name);
  const given = opens.value.filter((one) => hasWildcard(one) && !all.includes(one));
  const patterns = [
    ...new Set([
      ...given,
      ...names.flatMap((name) => (opens.value.includes(name) && patternFor(name, all)) || []),
    ]),
  ];
  if (names.length === 0) return <Notice>No column is private yet. Go back, and set some to Private.</Notice>;
  return (
    <fieldset>
      <legend>{legend}</legend>
      {names.length > 1 && (
        <LinkButton onClick={() => (opens.value = [...new Set([...opens.value, ...names])])}>
          Tick all
        </LinkButton>
      )}
      {names.map((name) =>
        isOpenedBy(given, name) ? (
          <Choice checked disabled onChange={() => undefined}>
            {name}
          </Choice>
        ) : (
          <Tick item={name} list={opens}>
            {name}
          </Tick>
        ),
      )}
      {patterns.map((pattern) => (
        <Tick item={pattern} list={opens}>
          And later columns like this: <b>{pattern}</b>
        </Tick>
      ))}
    </fieldset>
  );
}

export function RuleForm({ table, rule, isNew }: { table: Table; rule: ReaderRule; isNew: boolean }) {
  const saving = useTask();
  const name = useSignal(rule.name ?? '');
  const people = useSignal(rule.people?.join('\n') ?? '');
  const column = useSignal(rule.column);
  const above = useSignal(rule.above);
  const opens = useSignal(rule.opens);
  // A refusal is about the form as it was.
  useEffect(() => {
    saving.error.value = undefined;
  }, [name.value, people.value, column.value, above.value, opens.value]);
  const samples = samplesOf(table);
  const names = [...new Set([...samples.filter(holdsAddresses), ...samples].map((sample) => sample.name))];
  const hintFor = (chosen: string) => {
    const sample = samples.find((one) => one.name === chosen);
    if (!sample?.values[0]) return undefined;
    return holdsAddresses(sample)
      ? `For example, ${sample.values[0]}`
      : 'Its first rows hold no e-mail addresses.';
  };

  async function finish(next?: ReaderRule) {
    await editReaders((copy) => {
      const own = tableIn(copy, table);
      if (own) setRule(own, isNew ? undefined : rule, next);
      if (next) copy.clone.portable = true;
    });
    goBack();
  }
  function save() {
    const who =
      column.value === undefined
        ? { name: name.value.trim() || 'Readers', people: peopleTyped(people.value) }
        : { name: rule.name, column: column.value, above: above.value };
    if (column.value === '' || above.value === '')
      throw refusal('Choose the column that has their addresses.');
    if (above.value !== undefined && above.value === column.value)
      throw refusal(
        "Choose two different columns: one with the manager's address, and one with the person's own.",
      );
    const others = rulesOf(table).filter((other) => isNew || whoOf(other) !== whoOf(rule));
    if (others.some((other) => whoOf(other) === whoOf(who)))
      throw refusal('These people are readers already. Go back, and choose Edit beside them.');
    if (who.people && others.some((other) => other.name === who.name))
      throw refusal(`There is already a list called ${quoted(who.name)}. Choose another name.`);
    if (!privateNames(table).some((one) => isOpenedBy(opens.value, one)))
      throw refusal('Tick at least one column for them to see.');
    const namesake = namesakeLeftOut(table, opens.value);
    if (namesake)
      throw refusal(
        `${quoted(namesake)} has the same header as a column that you ticked, so they would see it too. Tick it, skip it, or give it another header in its spreadsheet.`,
      );
    return finish({ ...who, opens: opens.value });
  }

  const [title, legend] =
    column.value === undefined
      ? ['Certain people', 'In every row, they see']
      : above.value === undefined
        ? ["Each person's own rows", 'In their own rows, they see']
        : ['Managers', 'For everyone below them, they see'];
  const footer = (
    <>
      <TaskStatus task={saving} doing="Saving…" />
      <button form="rule" class="primary" disabled={saving.busy.value}>
        Save
      </button>
    </>
  );
  return (
    <Screen title={title} onBack={goBack} footer={footer}>
      <form id="rule" class="stack roomy" onSubmit={submitting(() => saving.run(save))}>
        {column.value === undefined ? (
          <>
            <Field label="E-mail addresses" hint="Put each on its own line, or commas between them.">
              <textarea
                rows={3}
                spellcheck={false}
                value={people.value}
                onInput={({ currentTarget }) => (people.value = currentTarget.value)}
              />
            </Field>
            <Field label="A name for this list">
              <input
                placeholder="Readers"
                maxLength={60}
                value={name.value}
                onInput={({ currentTarget }) => (name.value = currentTarget.value)}
              />
            </Field>
          </>
        ) : (
          <ColumnSelect
            label={above.value === undefined ? 'Their addresses are in' : "The manager's address is in"}
            hint={hintFor(column.value)}
            names={names}
            value={column.value}
            onChange={(chosen) => (column.value = chosen)}
          />
        )}
        {above.value !== undefined && (
          <ColumnSelect
            label="Each person's own address is in"
            hint="This is how a manager's own manager is found."
            names={names}
            value={above.value}
            onChange={(chosen) => (above.value = chosen)}
          />
        )}
        <ColumnTicks table={table} opens={opens} legend={legend} />
      </form>
      {!isNew && (
        <button
          type="button"
          class="danger"
          disabled={saving.busy.value}
          onClick={() => saving.run(() => finish())}
        >
          Remove these readers
        </button>
      )}
      {!isNew && session.value.published && (
        <p class="hint">What you take away goes at the next refresh. What you add needs a review.</p>
      )}
    </Screen>
  );
}
