import { PEOPLE } from '../../../shared/contract/people.ts';
import type { Aim } from '../../../shared/contract/screens.ts';
import type { Settings } from '../../../shared/settings.ts';
import { counted, listed } from '../../../shared/wording.ts';
import { call } from '../../bridge.ts';
import { LinkButton, RowButton } from '../../ui/buttons.tsx';
import { FileButton } from '../../ui/fields.tsx';
import { TaskStatus } from '../../ui/Notice.tsx';
import { peopleCounted } from '../../ui/readers.ts';
import { useTask } from '../../ui/task.ts';
import { Invitations } from '../deputies/Invitations.tsx';
import { LaterFiles } from '../deputies/LaterFiles.tsx';
import { ForgetLink } from '../Forget.tsx';
import { Screen } from '../Screen.tsx';
import { session } from '../session.ts';
import { AddNextFile } from './AddNextFile.tsx';
import { Attention } from './Attention.tsx';
import { aim, exportSettings, settings } from './draft.ts';
import { columnsOpenedBy } from './key-edits.ts';
import { go, goToStep } from './place.ts';
import { RefreshCard } from './RefreshCard.tsx';
import { importSettings } from './reviewing.ts';
import { rowKeySets } from './row-key-edits.ts';
import { Schedule } from './Schedule.tsx';
import { Setups } from './Setups.tsx';
import { sheetsIn, tablesIn } from './tables.ts';

function Jobs() {
  const opening = useTask();
  const titles = settings.value.masters.map(({ id, title = id }) => title);
  const begin = (chosen: Aim) => () => {
    aim.value = chosen;
    goToStep('data');
  };
  return (
    <>
      {titles.length > 0 && (
        <div class="list">
          <RowButton
            icon="table"
            title="Carry on"
            hint={`With ${listed(titles, 3)}`}
            onClick={() => goToStep('data')}
          />
        </div>
      )}
      <section class="stack">
        <h2 class="lead">What would you like to do?</h2>
        <div class="stack jobs">
          <RowButton
            icon="person"
            title="Give each person their own rows"
            hint="Marks for each student, or pay for each employee and their managers."
            onClick={begin('own-rows')}
          />
          <RowButton
            icon="lock"
            title="Hide some columns from some people"
            hint="Everyone sees the names, and only HR sees the salaries."
            onClick={begin('hide-columns')}
          />
          <RowButton
            icon="stack"
            title="Combine sheets"
            hint="Several files or tabs become one table, which stays up to date."
            onClick={begin('combine')}
          />
        </div>
        <p class="hint">
          ColumnSeal makes a clone: a second spreadsheet that is safe to share. Your own stays private.
        </p>
      </section>
      {/* The sample goes into the first setup. */}
      {titles.length === 0 && !session.value.setup && (
        <button type="button" onClick={() => opening.run(() => call('openSample', {}))}>
          Try with sample data
        </button>
      )}
      <TaskStatus task={opening} doing="Opening…" />
    </>
  );
}

function Readers({ published }: { published: Settings }) {
  const countOf = (wanted: string) => session.value.readerSets?.find(({ set }) => set === wanted)?.count;
  const people = countOf(PEOPLE);
  const hasPeople = people !== undefined || sheetsIn(published).some(({ readers }) => readers?.length);
  const keys =
    published.keys?.flatMap(({ name }) => (columnsOpenedBy(published, name).length > 0 ? name : [])) ?? [];
  return (
    <section class="stack" aria-label="Readers">
      <h2>Readers</h2>
      <div class="list">
        {hasPeople && (
          <RowButton
            icon="people"
            title="People"
            hint={people === undefined ? undefined : `The clone opens for ${peopleCounted(people)}.`}
            onClick={() => go({ name: 'people' })}
          />
        )}
        {rowKeySets(published).map(({ set, column }) => {
          const count = countOf(set);
          return (
            <RowButton
              icon="key"
              title={`Keys for each ${column}`}
              hint={count === undefined ? undefined : counted(count, 'key')}
              onClick={() => go({ name: 'groups', set })}
            />
          );
        })}
        {keys.length > 0 && (
          <RowButton
            icon="key"
            title="Named keys"
            hint={listed(keys, 4)}
            onClick={() => goToStep('access')}
          />
        )}
        <RowButton icon="send" title="Share and send" onClick={() => goToStep('send')} />
        <RowButton
          icon="clock"
          title="History"
          hint="Who could read what, and when"
          onClick={() => go({ name: 'history' })}
        />
      </div>
    </section>
  );
}

function DeputiesRow() {
  const { colleagues } = session.value;
  const hint = colleagues
    ? `You run this with ${counted(colleagues, 'colleague')}.`
    : 'Let a colleague run this with you';
  return <RowButton icon="person" title="Deputies" hint={hint} onClick={() => go({ name: 'deputies' })} />;
}

function Choices() {
  const names = tablesIn(settings.value).map(({ name }) => name);
  return (
    <section class="stack" aria-label="Your choices">
      <h2>Your choices</h2>
      <div class="list">
        <RowButton icon="table" title="Data" hint={listed(names, 4)} onClick={() => goToStep('data')} />
        <RowButton
          icon="eye"
          title="Who sees what"
          onClick={() => goToStep(names.length > 0 ? 'access' : 'data')}
        />
        <DeputiesRow />
      </div>
    </section>
  );
}

/** It is also shown when the saved choices are gone, so that the schedule can still be turned off. */
function Updating() {
  const { published, jobs } = session.value;
  return (
    <section class="stack" aria-label="Keeping it up to date">
      <h2>Keeping it up to date</h2>
      <Schedule />
      {published && !jobs.some(({ kind }) => kind === 'publish') && <AddNextFile />}
    </section>
  );
}

export function Home() {
  const task = useTask();
  const { published, colleagues, schedule, lastCell, setups = [] } = session.value;
  return (
    <Screen title="Home" quietTitle>
      <Invitations />
      {setups.length > 1 && <Setups />}
      {(published ?? schedule) && <RefreshCard clone={published?.clone} />}
      <Attention />
      <LaterFiles />
      {!published && schedule && <Updating />}
      {published ? (
        <>
          <Readers published={published} />
          <Updating />
          <Choices />
        </>
      ) : (
        <Jobs />
      )}
      {/* An editor may have deleted the saved choices, and it must still be possible to remove them. */}
      {!published && colleagues !== undefined && <DeputiesRow />}
      {setups.length <= 1 && <Setups />}
      <TaskStatus task={task} doing="Working…" />
      <div class="row wrap small-print">
        <FileButton accept=".json,application/json" onFile={(file) => task.run(() => importSettings(file))}>
          Import settings
        </FileButton>
        {settings.value.masters.length > 0 && (
          <LinkButton onClick={exportSettings}>Export settings</LinkButton>
        )}
        {lastCell && (
          <LinkButton onClick={() => task.run(() => call('goToLastCell', {}))}>
            Go to where you were: {lastCell}
          </LinkButton>
        )}
        <ForgetLink />
      </div>
    </Screen>
  );
}
