import { useSignal } from '@preact/signals';
import { useEffect, useMemo } from 'preact/hooks';
import { changesIn } from '../../../shared/history/timeline.ts';
import { timeOf } from '../../../shared/reveal/freshness.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { Screen } from '../Screen.tsx';
import './history.css';
import { OnADate } from './OnADate.tsx';
import { OnePerson } from './OnePerson.tsx';
import { madeBy, openHistory, type OpenHistory } from './past.ts';

const CHANGES_A_PAGE = 30;

function Changes({ history }: { history: OpenHistory }) {
  const task = useTask();
  const most = useSignal(CHANGES_A_PAGE);
  const [past, from] = [history.past.value, history.from.value];
  const changes = useMemo(() => changesIn(past, from === 0), [past, from]);
  async function showMore() {
    if (changes.length <= most.value) await history.reach(from - 1);
    most.value += CHANGES_A_PAGE;
  }
  return (
    <>
      <ol class="history-list" aria-label="Changes">
        {changes.slice(0, most.value).map((change) => (
          <li>
            <h2>{timeOf(change.at)}</h2>
            <p class="hint">{madeBy(history.authorOf(change), change.how)}</p>
            {change.lines.map((line) => (
              <p>{line}</p>
            ))}
          </li>
        ))}
      </ol>
      {(changes.length > most.value || from > 0) && (
        <LinkButton disabled={task.busy.value} onClick={() => task.run(showMore)}>
          Show earlier changes
        </LinkButton>
      )}
      <TaskStatus task={task} doing="Reading the history…" />
    </>
  );
}

const VIEWS = { Changes, 'By date': OnADate, 'By person': OnePerson };

export function History({ onBack }: { onBack: () => void }) {
  const task = useTask();
  const opened = useSignal<{ history?: OpenHistory }>();
  const view = useSignal<keyof typeof VIEWS>('Changes');
  useEffect(() => void task.run(async () => (opened.value = { history: await openHistory() })), []);
  const [history, View] = [opened.value?.history, VIEWS[view.value]];
  return (
    <Screen title="History" onBack={onBack}>
      <TaskStatus task={task} doing="Reading the history…" />
      {opened.value && !history && <Notice>The history begins with the next refresh.</Notice>}
      {history && (
        <>
          <nav class="tabs" aria-label="History">
            {(Object.keys(VIEWS) as (keyof typeof VIEWS)[]).map((name) => (
              <button type="button" aria-current={name === view.value} onClick={() => (view.value = name)}>
                {name}
              </button>
            ))}
          </nav>
          <View history={history} />
        </>
      )}
    </Screen>
  );
}
