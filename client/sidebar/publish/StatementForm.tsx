// The owner's choices for the statement that readers see and print.
import { renameOf, type Settings } from '../../../shared/settings.ts';
import { MOST_CHARACTERS, PERIODS, type Statement } from '../../../shared/statement/choices.ts';
import { Choice, Field } from '../../ui/fields.tsx';
import { edit, settings } from './draft.ts';

const WAYS = { totals: 'Add up', averages: 'Average' } as const;

/** The names that the published columns have in the clone. */
function publishedNames({ masters }: Settings): string[] {
  const names = masters
    .flatMap(({ sheets }) => sheets)
    .flatMap((sheet) => [
      ...(sheet.columns ?? []).flatMap(({ name, action }) =>
        action === 'skip' ? [] : (renameOf(sheet, name) ?? name),
      ),
      ...(sheet.originColumn === undefined ? [] : [sheet.originColumn]),
    ]);
  return [...new Set(names)];
}

/** Empty choices are dropped, and so is a statement that has no other. */
function choose(change: Statement): void {
  edit(({ clone }) => {
    const kept = Object.entries({ ...clone.statement, ...change }).filter(
      ([, value]) => value && String(value) !== '',
    );
    clone.statement = kept.length > 0 ? Object.fromEntries(kept) : undefined;
  });
}

function Totals({ way, names, chosen = [] }: { way: keyof typeof WAYS; names: string[]; chosen?: string[] }) {
  return (
    <div>
      <Field label={WAYS[way]}>
        <select
          value=""
          onChange={({ currentTarget }) => {
            choose({ [way]: [...chosen, currentTarget.value] });
            currentTarget.value = '';
          }}
        >
          <option value="">{chosen.length > 0 ? 'Another column…' : 'Choose a column…'}</option>
          {names
            .filter((name) => !chosen.includes(name))
            .map((name) => (
              <option value={name}>{name}</option>
            ))}
        </select>
      </Field>
      {chosen.map((name) => (
        <div class="row" key={name}>
          <span class="grow clip">{name}</span>
          <button
            type="button"
            class="link"
            onClick={() => choose({ [way]: chosen.filter((other) => other !== name) })}
          >
            Remove
            <span class="unseen">
              {' '}
              {name} from {WAYS[way]}
            </span>
          </button>
        </div>
      ))}
    </div>
  );
}

export function StatementForm() {
  const statement = settings.value.clone.statement ?? {};
  const { title, groupBy, period = 'month', newestFirst = false } = statement;
  const names = publishedNames(settings.value);
  const box = (field: keyof typeof MOST_CHARACTERS) => ({
    value: statement[field] ?? '',
    maxLength: MOST_CHARACTERS[field],
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) =>
      choose({ [field]: currentTarget.value }),
  });
  return (
    <details>
      <summary>{title ? `Statement: ${title}` : 'Statement: title, text and totals'}</summary>
      <div class="stack">
        <p class="hint">This heads what readers see and print. Anyone who can open the clone can read it.</p>
        <Field label="Title">
          <input placeholder="Commission statement" {...box('title')} />
        </Field>
        <Field label="Sender">
          <input placeholder="Your school or company" {...box('sender')} />
        </Field>
        <Field label="Short text">
          <textarea rows={3} placeholder="Whom to ask about it" {...box('text')} />
        </Field>
        <Totals way="totals" names={names} chosen={statement.totals} />
        <Totals way="averages" names={names} chosen={statement.averages} />
        <p class="hint">If you choose none, every column of numbers gets both.</p>
        <Field label="Group rows by">
          <select
            value={groupBy ?? ''}
            onChange={({ currentTarget }) => choose({ groupBy: currentTarget.value, period: undefined })}
          >
            <option value="">Nothing</option>
            {[...new Set([...names, groupBy ?? []].flat())].map((name) => (
              <option value={name}>{name}</option>
            ))}
          </select>
        </Field>
        {groupBy && (
          <Field label="If it holds dates, group them by">
            <select
              value={period}
              onChange={({ currentTarget }) => choose({ period: PERIODS[currentTarget.selectedIndex] })}
            >
              {PERIODS.map((one) => (
                <option value={one}>The {one}</option>
              ))}
            </select>
          </Field>
        )}
        <Choice checked={newestFirst} onChange={(checked) => choose({ newestFirst: checked })}>
          Newest first
        </Choice>
      </div>
    </details>
  );
}
