// The clone as one reader would see it.
import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { Input, Review, ViewedSheet } from '../../shared/contract.ts';
import { at } from '../../shared/failure.ts';
import type { Settings } from '../../shared/settings.ts';
import { counted, figure, quoted } from '../../shared/wording.ts';
import { call } from '../bridge.ts';
import { Field, submitting } from '../ui/fields.tsx';
import { Notice, TaskStatus } from '../ui/Notice.tsx';
import { Preview } from '../ui/Preview.tsx';
import { useTask } from '../ui/task.ts';

type Viewer = Pick<Input<'viewAs'>, 'key' | 'group' | 'person'>;

const MOST_ROWS = 500;

/** It is keyed by its viewer, so one reader's rows never stand under another's name. */
function Tables({ settings, viewer }: { settings: Settings; viewer: Viewer }) {
  const loading = useTask();
  const view = useSignal<ViewedSheet[]>([]);
  const chosen = useSignal(0);
  async function load() {
    view.value = (await call('viewAs', { settings, ...viewer, rows: MOST_ROWS })).sheets;
    chosen.value = Math.max(
      0,
      view.value.findIndex(({ ownRows }) => ownRows > 0),
    );
  }
  useEffect(() => void loading.run(load), []);
  const sheets = view.value;
  const sheet = sheets[chosen.value];
  const sought = viewer.person ?? viewer.group?.value;
  return (
    <>
      <TaskStatus task={loading} doing="Reading your data…" />
      {sheet && sought !== undefined && sheets.every(({ ownRows }) => ownRows === 0) && (
        <Notice tone="warning">
          No row is open to {quoted(sought)}. Check how your data spells it
          {viewer.person && ', and that it has an e-mail address for them'}.
        </Notice>
      )}
      {sheets.length > 1 && (
        <nav class="tabs" aria-label="Sheets">
          {sheets.map(({ name }, index) => (
            <button
              type="button"
              aria-current={index === chosen.value}
              onClick={() => (chosen.value = index)}
            >
              {name}
            </button>
          ))}
        </nav>
      )}
      {sheet && (
        <>
          <Preview label={`View of ${sheet.name}`} headers={sheet.headers} rows={sheet.rows} />
          <p class="hint" role="status">
            {sheet.rows.length < MOST_ROWS
              ? `The sheet has ${counted(sheet.rows.length, 'row')}.`
              : `These are ${figure(MOST_ROWS)} of its rows.`}
            {sheet.ownRows > 0 &&
              sheet.ownRows < sheet.rows.length &&
              ` This reader opens ${counted(sheet.ownRows, 'row')}, shown here at the top.`}
          </p>
        </>
      )}
    </>
  );
}

interface Option {
  label: string;
  /** For a kind of reader that has many: what to type, and some who exist. */
  which?: { label: string; examples: string[] };
  viewer(typed: string): Viewer;
}

function optionsOf({ sheets }: Review): Option[] {
  const rules = sheets.flatMap((sheet) => sheet.rules);
  const keys = new Set(sheets.flatMap(({ columns }) => columns.flatMap((column) => column.keys)));
  const ofRules = rules.map(({ kind, rule, set, examples }): Option =>
    kind === 'values'
      ? {
          label: `One value of ${quoted(rule)}`,
          which: { label: 'Which value', examples },
          viewer: (value) => ({ group: { set, value } }),
        }
      : {
          label: kind === 'listed' ? `Someone on the list ${quoted(rule)}` : `Someone in ${quoted(rule)}`,
          which: { label: 'Name or e-mail address', examples },
          viewer: (person) => ({ person }),
        },
  );
  return [
    ...new Map(ofRules.map((option) => [option.label, option])).values(),
    ...[...keys].map((key) => ({ label: `The key ${quoted(key)}`, viewer: () => ({ key }) })),
    { label: 'Anyone who can open the clone', viewer: () => ({}) },
  ];
}

export function ViewAs({ review }: { review: Review }) {
  const options = optionsOf(review);
  const chosen = useSignal(0);
  const { which, viewer } = at(options, chosen.value);
  const typed = useSignal(which?.examples[0] ?? '');
  const shown = useSignal(typed.value);
  function choose(position: number) {
    chosen.value = position;
    typed.value = shown.value = at(options, position).which?.examples[0] ?? '';
  }
  return (
    <div class="view-as">
      <form class="row" onSubmit={submitting(() => (shown.value = typed.value.trim()))}>
        <Field label="Reader">
          <select value={chosen.value} onChange={({ currentTarget }) => choose(Number(currentTarget.value))}>
            {options.map(({ label }, position) => (
              <option value={position}>{label}</option>
            ))}
          </select>
        </Field>
        {which && (
          <>
            <Field label={which.label}>
              <input
                list="examples"
                value={typed.value}
                onInput={({ currentTarget }) => (typed.value = currentTarget.value)}
              />
            </Field>
            <datalist id="examples">
              {which.examples.map((example) => (
                <option value={example} />
              ))}
            </datalist>
            <button disabled={typed.value.trim() === ''}>Show</button>
          </>
        )}
      </form>
      {(!which || shown.value !== '') && shown.value === typed.value.trim() && (
        <Tables
          key={`${chosen.value} ${shown.value}`}
          settings={review.settings}
          viewer={viewer(shown.value)}
        />
      )}
    </div>
  );
}

export function PersonView({ settings, person }: { settings: Settings; person: string }) {
  return (
    <main class="review">
      <h1 class="unseen">View as</h1>
      <div class="view-as">
        <p>
          With your data as it is now, this is what <b>{person}</b> sees.
        </p>
        <Tables settings={settings} viewer={{ person }} />
      </div>
    </main>
  );
}
