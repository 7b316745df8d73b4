import type { ReaderRule } from '../../../shared/settings.ts';
import { RowButton } from '../../ui/buttons.tsx';
import { Screen } from '../Screen.tsx';
import { samplesOf } from './descriptions.ts';
import { goBack, goOn } from './place.ts';
import { proposeReaders } from './proposals.ts';
import { rulesOf } from './rule-edits.ts';
import type { Table } from './tables.ts';

export function ReaderKinds({ table }: { table: Table }) {
  const rules = rulesOf(table);
  const proposed = proposeReaders(samplesOf(table)).filter(
    ({ column }) => !rules.some((rule) => rule.column === column),
  );
  const add = (rule: ReaderRule) => () => goOn({ name: 'rule', table, rule, isNew: true });
  const hasOwnRows =
    rules.some(({ column }) => column) || table.members.some(({ choice }) => choice.keysByRow);
  return (
    <Screen title="Who may read this?" onBack={goBack}>
      <div class="list">
        <RowButton
          icon="people"
          title="Certain people"
          hint="You list their e-mail addresses. They read every row."
          onClick={add({ people: [], opens: [] })}
        />
        <RowButton
          icon="person"
          title="The people named in a column"
          hint="Each reads only the rows that have their address."
          onClick={add(proposed.find(({ above }) => !above) ?? { column: '', opens: [] })}
        />
        <RowButton
          icon="above"
          title="Managers, and everyone above them"
          hint="Each reads the rows of all the people below them."
          onClick={add(proposed.find(({ above }) => above) ?? { column: '', above: '', opens: [] })}
        />
        {hasOwnRows && (
          <RowButton
            icon="eye"
            title="Rows for every reader"
            hint="Such as the class average, beside each person's own row."
            onClick={() => goOn({ name: 'every-reader', table })}
          />
        )}
      </div>
      <section class="stack">
        <h2>Readers with no e-mail address</h2>
        <div class="list">
          <RowButton
            icon="key"
            title="A key or a password"
            hint="Whoever you give it to reads every row."
            onClick={() => goOn({ name: 'key' })}
          />
          <RowButton
            icon="key"
            title="A key for each value of a column"
            hint="Such as each team. A key opens only its own rows."
            onClick={() => goOn({ name: 'row-keys' })}
          />
        </div>
      </section>
    </Screen>
  );
}
