import { signal } from '@preact/signals';
import { call } from '../bridge.ts';
import { mount, takePageData } from '../page.tsx';
import { TaskStatus } from '../ui/Notice.tsx';
import { newTask } from '../ui/task.ts';
import { running } from './job.ts';
import { restoreDraft } from './publish/draft.ts';
import { hasUnsavedKeys } from './publish/flow.ts';
import { Publish } from './publish/Publish.tsx';
import { Reveal } from './reveal/Reveal.tsx';
import { clone } from './reveal/state.ts';
import { Running } from './Running.tsx';
import { Screen } from './Screen.tsx';
import { session, tab, type Tab } from './session.ts';
import './sidebar.css';

const TABS: [Tab, string][] = [
  ['publish', 'Publish'],
  ['reveal', 'Reveal'],
];

const asked = takePageData<'sidebar'>();
const starting = newTask();
const started = signal(false);

const start = () =>
  starting.run(async () => {
    session.value = await call('start', {});
    restoreDraft();
    clone.value = session.value.clone;
    tab.value = asked.tab ?? (clone.value ? 'reveal' : 'publish');
    started.value = true;
  });

function Starting() {
  const retry = starting.error.value && (
    <button type="button" class="primary" onClick={start}>
      Try again
    </button>
  );
  return (
    <Screen title="ColumnSeal" quietTitle footer={retry}>
      <TaskStatus task={starting} doing="Opening…" />
    </Screen>
  );
}

function Sidebar() {
  if (!started.value) return <Starting />;
  const held = running.value !== undefined || hasUnsavedKeys.value;
  return (
    <>
      <nav class="tabs" aria-label="Main">
        {TABS.map(([name, label]) => (
          <button
            type="button"
            aria-current={tab.value === name}
            disabled={held && tab.value !== name}
            onClick={() => (tab.value = name)}
          >
            {label}
          </button>
        ))}
      </nav>
      {running.value ? <Running job={running.value} /> : tab.value === 'publish' ? <Publish /> : <Reveal />}
    </>
  );
}

addEventListener('beforeunload', (event) => {
  if (running.value || hasUnsavedKeys.value) event.preventDefault();
});
void start();
mount(<Sidebar />);
