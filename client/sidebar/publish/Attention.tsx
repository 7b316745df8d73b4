// All that waits for the owner. It is drawn from what the server says, so it is the same after the sidebar is reopened.
import type { ComponentChildren } from 'preact';
import { PEOPLE } from '../../../shared/contract/people.ts';
import type { ReaderSet, RunNotice } from '../../../shared/contract/screens.ts';
import { timeOf } from '../../../shared/reveal/freshness.ts';
import { counted, listed, listedNames, quoted } from '../../../shared/wording.ts';
import { call } from '../../bridge.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { Linked } from '../../ui/Linked.tsx';
import { MasterLink } from '../../ui/MasterLink.tsx';
import { Notice, Problems, TaskStatus } from '../../ui/Notice.tsx';
import { peopleCounted } from '../../ui/readers.ts';
import { useTask } from '../../ui/task.ts';
import { Unfinished } from '../Running.tsx';
import { changing, isStale, session, sync } from '../session.ts';
import { discardDraft, editReaders, isDraft, saveProblem } from './draft.ts';
import { confirmSaved, lostKeys, publishing, refresh, resume } from './flow.ts';
import { go, goToStep } from './place.ts';
import { startReview } from './reviewing.ts';
import { SaveProblem } from './Step.tsx';

/** Makes new keys, at the next publish, in place of ones that were never saved. */
async function replaceLostKeys(): Promise<void> {
  await editReaders(({ keys = [] }) =>
    keys.filter(({ name }) => lostKeys.value.includes(name)).forEach((key) => delete key.address),
  );
  return startReview();
}

export function LostKeys() {
  const task = useTask();
  const names = lostKeys.value;
  if (names.length === 0) return null;
  return (
    <Notice tone="warning">
      The sidebar closed before you saved the {names.length === 1 ? 'key' : 'keys'} {listedNames(names)}. A
      key cannot be shown twice, but you can make a new one.
      <LinkButton onClick={replaceLostKeys}>Make new keys</LinkButton>
      <LinkButton onClick={() => task.run(() => confirmSaved(names))}>I have them</LinkButton>
      <TaskStatus task={task} />
    </Notice>
  );
}

/** Says so for as long as the clone opens for a key that the owner has taken away. */
export function Behind() {
  const { isBehind, withdrawn = [], jobs, published } = session.value;
  const names = [...new Set(withdrawn.flatMap(({ name, inForce }) => (inForce ? [] : name)))];
  if (!published || (!isBehind && names.length === 0)) return null;
  return (
    <Notice tone="warning">
      The clone has not caught up yet.{' '}
      {names.length > 0
        ? `Until the next refresh, what you took away can still be opened by: ${listed(names)}.`
        : 'Until the next refresh, it opens for the same keys as before your last change.'}
      {!jobs.some(({ kind }) => kind === 'publish') && (
        <LinkButton onClick={refresh}>Refresh it now</LinkButton>
      )}
    </Notice>
  );
}

export function FailedRun() {
  const { lastRun, published } = session.value;
  if (lastRun?.outcome !== 'failed') return null;
  return (
    <Notice tone="error">
      <Problems lines={lastRun.messages} />
      {lastRun.master && (
        <p>
          <MasterLink cells={lastRun.master} />
        </p>
      )}
      {published && <LinkButton onClick={startReview}>Review and publish</LinkButton>}
    </Notice>
  );
}

function Unsent({ waiting, queued = 0 }: ReaderSet) {
  const unasked = waiting - queued;
  return (
    <>
      {queued > 0 && (
        <Notice>
          Google allows you no more mails today. Sending goes on by itself tomorrow, for{' '}
          {peopleCounted(Math.min(queued, waiting))}.
        </Notice>
      )}
      {unasked > 0 && (
        <Notice>
          {peopleCounted(unasked)} {unasked === 1 ? 'has' : 'have'} not been sent their link yet.
          <LinkButton onClick={() => goToStep('send')}>Send links</LinkButton>
        </Notice>
      )}
    </>
  );
}

function Waiting(readers: ReaderSet) {
  const { set, column, waiting } = readers;
  return set === PEOPLE ? (
    <Unsent {...readers} />
  ) : (
    <Notice>
      Of the keys for each value of {quoted(column)}, you have {counted(waiting, 'key')} still to hand out.
      <LinkButton onClick={() => go({ name: 'groups', set })}>Hand out keys</LinkButton>
    </Notice>
  );
}

function Kept({ id, at, message }: RunNotice) {
  const task = useTask();
  return (
    <Notice tone="warning">
      <b>{timeOf(at)}</b>
      <p>
        <Linked text={message} />
      </p>
      <LinkButton onClick={() => task.run(() => changing(() => call('dismissNotice', { notice: id })))}>
        Dismiss
      </LinkButton>
      <TaskStatus task={task} />
    </Notice>
  );
}

function Unpublished() {
  const task = useTask();
  return (
    <Notice>
      You have changes that are not published. A refresh goes by the choices that you last published, less the
      readers and public columns that you took away.
      <LinkButton onClick={startReview}>Review the changes</LinkButton>
      <LinkButton onClick={() => task.run(discardDraft)}>Undo unpublished changes</LinkButton>
    </Notice>
  );
}

export function Attention() {
  const {
    published,
    rejected,
    overdueSince,
    isSilent,
    lastRun,
    notices = [],
    readerSets = [],
    countedMessages = [],
  } = session.value;
  const shownApart = [...notices.map(({ message }) => message), ...countedMessages];
  const standing = lastRun?.outcome === 'failed' ? [] : (lastRun?.messages ?? []);
  const warning = (text: ComponentChildren) => <Notice tone="warning">{text}</Notice>;
  // The heading is hidden by CSS while nothing follows it.
  return (
    <section class="stack attention" aria-label="Needs your attention">
      <h2>Needs your attention</h2>
      {isStale.value && (
        <Notice tone="warning">
          ColumnSeal could not reach Google just now, so this screen may be out of date.
          <LinkButton onClick={sync}>Try again</LinkButton>
        </Notice>
      )}
      <TaskStatus task={publishing} />
      <Unfinished kind="publish" onResume={resume} />
      <FailedRun />
      <Behind />
      <LostKeys />
      {rejected &&
        warning(
          'Choices saved here were changed by someone else, or came with a copy of the file, so they are not used. Set them up again, or import them.',
        )}
      {overdueSince !== undefined &&
        warning(
          <>
            The clone is out of date: a refresh was due {timeOf(overdueSince)}.
            {isSilent &&
              ' Google may have stopped the schedule. Refresh now, then turn every schedule here off, and on again.'}
          </>,
        )}
      {saveProblem.value && <SaveProblem />}
      {notices.map((notice) => (
        <Kept key={notice.id} {...notice} />
      ))}
      {standing.filter((text) => !shownApart.includes(text)).map(warning)}
      {published && readerSets.filter(({ waiting }) => waiting > 0).map((set) => <Waiting {...set} />)}
      {published && isDraft.value && <Unpublished />}
    </section>
  );
}
