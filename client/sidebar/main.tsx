import { signal } from '@preact/signals';
import type { StartState } from '../../shared/contract.ts';
import { catalogueFor } from '../../shared/language/catalogues.ts';
import { speak } from '../../shared/language/words.ts';
import { call, confirmFilesWith, resultOf, serveSetup } from '../bridge.ts';
import { mount, takePageData } from '../page.tsx';
import { confirmFiles } from '../picking.ts';
import '../ui/brand.css';
import { ignoreSecondClicks } from '../ui/double-click.ts';
import { Icon } from '../ui/Icon.tsx';
import { TaskStatus } from '../ui/Notice.tsx';
import { newTask } from '../ui/task.ts';
import { ConfirmHost, ConfirmHostLink } from './ConfirmHost.tsx';
import { Forget, forgetting } from './Forget.tsx';
import { Help, isHelpOpen } from './Help.tsx';
import { running } from './job.ts';
import { AccessLoss } from './publish/AccessLoss.tsx';
import { followSavedDraft, loss, restoreDraft, saveBeforeClosing, wasOvertaken } from './publish/draft.ts';
import { hasUnsavedKeys } from './publish/flow.ts';
import { Overtaken } from './publish/Overtaken.tsx';
import { closeForms, goWhereLeft } from './publish/place.ts';
import { Publish } from './publish/Publish.tsx';
import { Reveal } from './reveal/Reveal.tsx';
import { clone } from './reveal/state.ts';
import { Running } from './Running.tsx';
import { Screen } from './Screen.tsx';
import { session, tab, type Tab } from './session.ts';
import './sidebar.css';
import { watchServer } from './watch.ts';

const TABS: [Tab, string][] = [
  ['publish', 'Publish'],
  ['reveal', 'Reveal'],
];

const asked = takePageData<'sidebar'>();
const starting = newTask();
const started = signal(false);

function begin(state: StartState): void {
  session.value = state;
  restoreDraft();
  goWhereLeft();
  if (asked.tab) tab.value = asked.tab;
  // A reader may have opened another clone before confirming this spreadsheet.
  if (!clone.value && state.clone) {
    clone.value = state.clone;
    tab.value = asked.tab ?? ((state.published ?? state.draft) ? 'publish' : 'reveal');
  }
  started.value = true;
}

async function confirmHost(): Promise<void> {
  begin(await call('confirmHost', {}));
  if (asked.wantsSample) await call('openSample', {});
}

function Starting() {
  const retry = starting.error.value && (
    <button
      type="button"
      class="primary"
      onClick={() => starting.run(async () => begin(await call('start', {})))}
    >
      Try again
    </button>
  );
  return (
    <Screen title="ColumnSeal" quietTitle footer={retry}>
      <TaskStatus task={starting} doing="Opening…" />
    </Screen>
  );
}

function Content() {
  const { hostUnconfirmed } = session.value;
  if (running.value) return <Running job={running.value} />;
  if (isHelpOpen.value) return <Help />;
  if (tab.value === 'publish')
    return hostUnconfirmed ? (
      <ConfirmHost confirm={confirmHost} wantsSample={asked.wantsSample} />
    ) : (
      <Publish />
    );
  return (
    <>
      {hostUnconfirmed && !clone.value && <ConfirmHostLink confirm={confirmHost} />}
      <Reveal />
    </>
  );
}

function Sidebar() {
  if (!started.value) return <Starting />;
  if (forgetting.value) return <Forget />;
  const held = running.value !== undefined || hasUnsavedKeys.value;
  return (
    <>
      <nav class="tabs masthead" aria-label="Main">
        <span class="logo" />
        {TABS.map(([name, label]) => (
          <button
            type="button"
            aria-current={tab.value === name}
            disabled={held && tab.value !== name}
            onClick={() => {
              tab.value = name;
              isHelpOpen.value = false;
            }}
          >
            {label}
          </button>
        ))}
        <button
          type="button"
          class="icon"
          aria-label="Help"
          title="Help"
          disabled={held}
          onClick={() => (isHelpOpen.value = true)}
        >
          <Icon name="help" />
        </button>
      </nav>
      <Content />
      {loss.value && <AccessLoss losers={loss.value.losers} />}
      {wasOvertaken.value && <Overtaken />}
    </>
  );
}

addEventListener('beforeunload', (event) => {
  if (running.value || hasUnsavedKeys.value) event.preventDefault();
});
speak({ notes: catalogueFor(navigator.languages).notes });
ignoreSecondClicks();
saveBeforeClosing();
followSavedDraft(closeForms);
watchServer();
serveSetup(asked.setup ?? '');
confirmFilesWith(confirmFiles);
void starting.run(() => begin(resultOf(asked.start)));
mount(<Sidebar />);
