// The people of the published clone, as the server lists them.
import { signal, useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { PEOPLE_A_PAGE, type PeopleOutputs } from '../../../shared/contract/people.ts';
import { figure } from '../../../shared/wording.ts';
import { call } from '../../bridge.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { TaskStatus } from '../../ui/Notice.tsx';
import { peopleCounted } from '../../ui/readers.ts';
import { useTask } from '../../ui/task.ts';
import { Behind, FailedRun } from '../publish/Attention.tsx';
import { publishing } from '../publish/flow.ts';
import { goBack } from '../publish/place.ts';
import { Screen } from '../Screen.tsx';
import { session } from '../session.ts';
import { PersonCard } from './PersonCard.tsx';

const AFTER_TYPING_MS = 300;

// These outlast the refresh that follows a change, which takes the screen away for a while.
const search = signal('');
const opened = signal<string>();

export function People() {
  const loading = useTask();
  const from = useSignal(0);
  const page = useSignal<PeopleOutputs['listPeople'] & { from: number }>();
  const asked = { search: search.value.trim(), from: from.value };
  useEffect(() => {
    let isCurrent = true;
    const load = async () => {
      const listed = await call('listPeople', asked);
      if (isCurrent) page.value = { ...listed, from: asked.from };
    };
    const timer = setTimeout(() => loading.run(load), page.value ? AFTER_TYPING_MS : 0);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [asked.search, asked.from, session.value.stamp]);
  function leave() {
    search.value = '';
    opened.value = undefined;
    goBack();
  }
  const { people = [], total = 0, from: first = 0 } = page.value ?? {};
  return (
    <Screen title="People" onBack={leave}>
      <TaskStatus task={publishing} />
      <FailedRun />
      <Behind />
      <input
        type="search"
        aria-label="Search people"
        placeholder="Search by name or address"
        value={search.value}
        onInput={({ currentTarget }) => {
          search.value = currentTarget.value;
          from.value = 0;
        }}
      />
      <TaskStatus task={loading} doing={page.value ? undefined : 'Reading…'} />
      {page.value && (
        <div class="row wrap">
          <p class="hint grow" role="status">
            {total === 0
              ? 'Nobody matches.'
              : total > people.length
                ? `${figure(first + 1)} to ${figure(first + people.length)} of ${peopleCounted(total)}`
                : peopleCounted(total)}
          </p>
          {first > 0 && (
            <LinkButton onClick={() => (from.value = Math.max(0, first - PEOPLE_A_PAGE))}>
              Previous
            </LinkButton>
          )}
          {first + people.length < total && (
            <LinkButton onClick={() => (from.value = first + PEOPLE_A_PAGE)}>Next</LinkButton>
          )}
        </div>
      )}
      {people.length > 0 && (
        <ul class="list">
          {people.map((person) => (
            <PersonCard
              key={person.id}
              person={person}
              isOpen={opened.value === person.id || total === 1}
              onToggle={() => (opened.value = opened.value === person.id ? undefined : person.id)}
            />
          ))}
        </ul>
      )}
    </Screen>
  );
}
