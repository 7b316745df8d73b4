import { useSignal } from '@preact/signals';
import type { CloneView, Revealed } from '../../../shared/contract.ts';
import { linkTo } from '../../../shared/links.ts';
import { describeFreshness } from '../../../shared/reveal/freshness.ts';
import { listed } from '../../../shared/wording.ts';
import { pickSpreadsheet } from '../../picking.ts';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { FreshnessNote } from '../../viewer/FreshnessNote.tsx';
import { FileChooser } from '../FileChooser.tsx';
import { Unfinished } from '../Running.tsx';
import { Screen } from '../Screen.tsx';
import { session } from '../session.ts';
import { KeyBox } from './KeyBox.tsx';
import { OwnKey } from './OwnKey.tsx';
import { RememberedKeys } from './RememberedKeys.tsx';
import { SelectedRow } from './SelectedRow.tsx';
import {
  clone,
  isOpen,
  leaveClone,
  lock,
  openClone,
  openViewer,
  pasteWarning,
  resumeReveal,
  revealed,
  revealing,
  revealInto,
} from './state.ts';
import { WriteHere } from './WriteHere.tsx';

function ColumnList({ view }: { view: CloneView }) {
  // Sheets are usually published together, and then one note of the time serves them all.
  const notes = view.sheets.map(({ freshness }) => freshness && describeFreshness(freshness, Date.now()));
  const sharesNote = new Set(notes.map((note) => JSON.stringify(note))).size === 1;
  return (
    <section class="card stack" aria-label="Encrypted columns">
      <div class="row">
        <h2 class="grow">{view.title}</h2>
        <button type="button" class="link" onClick={leaveClone}>
          Change<span class="unseen"> clone</span>
        </button>
      </div>
      {view.sheets.map(({ name, columns, problem, freshness }) => (
        <div>
          {view.sheets.length > 1 && <h3 class="hint">{name}</h3>}
          <ul>
            {columns.map(({ name, open, ownRows, problem }) => (
              <li>
                <div class="row">
                  <span class="grow">{name}</span>
                  {open && isOpen.value ? (
                    <b class="open">{ownRows ? 'Your rows' : 'Unlocked'}</b>
                  ) : (
                    <span class="hint">Locked</span>
                  )}
                </div>
                {problem && <Notice tone="warning">{problem.message}</Notice>}
              </li>
            ))}
          </ul>
          {problem && <Notice tone="warning">{problem.message}</Notice>}
          {!sharesNote && <FreshnessNote freshness={freshness} />}
        </div>
      ))}
      {view.deleted?.map(({ message }) => (
        <Notice tone="warning">{message}</Notice>
      ))}
      {sharesNote && <FreshnessNote freshness={view.sheets[0]?.freshness} />}
    </section>
  );
}

function ChooseClone() {
  const { clone: here } = session.value;
  return (
    <section class="stack">
      <h2>Which clone?</h2>
      <p class="hint">You only need to be able to view it. Nothing is written to it.</p>
      <FileChooser
        what="the clone"
        pickLabel="Choose from Drive"
        submitLabel="Open"
        pick={pickSpreadsheet}
        onChoose={async ([link]) => link && openClone(link.id)}
      />
      {here && (
        <button type="button" class="link" onClick={() => revealing.run(() => openClone(here.id))}>
          Use this spreadsheet
        </button>
      )}
    </section>
  );
}

function Outcome({ target, spreadsheet, columns, problems }: Revealed) {
  return (
    <>
      <Notice tone="good">
        Revealed {listed(columns)} in{' '}
        {target === 'private' ? (
          <>
            <a href={linkTo(spreadsheet.id)} target="_blank" rel="noreferrer">
              {spreadsheet.title}
            </a>
            . Only you can open it.
          </>
        ) : (
          'this spreadsheet.'
        )}
      </Notice>
      {problems.map(({ message }) => (
        <Notice tone="warning">{message}</Notice>
      ))}
    </>
  );
}

export function Reveal() {
  const detour = useSignal<'own-key' | 'write-here'>();
  const back = () => (detour.value = undefined);
  if (detour.value === 'own-key') return <OwnKey onBack={back} />;
  if (detour.value === 'write-here') return <WriteHere onBack={back} />;

  const view = clone.value;
  const isHere = view?.id === session.value.host.id;
  const footer = isOpen.value && (
    <div class="row">
      <button type="button" class="primary grow" onClick={() => revealing.run(openViewer)}>
        Open private view
      </button>
      <button type="button" onClick={lock}>
        Lock
      </button>
    </div>
  );
  return (
    <Screen title="Reveal" quietTitle footer={footer}>
      <TaskStatus task={revealing} />
      {revealed.value && <Outcome {...revealed.value} />}
      <Unfinished
        kind="reveal"
        onResume={isOpen.value ? resumeReveal : undefined}
        hint="Paste your keys again to resume it."
      />
      {view ? <ColumnList view={view} /> : <ChooseClone />}
      {pasteWarning.value && <Notice tone="warning">{pasteWarning.value}</Notice>}
      {isOpen.value && isHere && <SelectedRow locale={view.locale} />}
      {isOpen.value && (
        <section class="stack">
          <h2>Keep a revealed copy</h2>
          <button type="button" onClick={() => revealInto('private')}>
            In a new private spreadsheet
          </button>
          {isHere && (
            <button type="button" onClick={() => (detour.value = 'write-here')}>
              In this spreadsheet…
            </button>
          )}
        </section>
      )}
      <KeyBox />
      <RememberedKeys />
      <div>
        <button type="button" class="link" onClick={() => (detour.value = 'own-key')}>
          Make my own key
        </button>
      </div>
    </Screen>
  );
}
