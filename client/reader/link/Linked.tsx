// The screens of a visit by link.
import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { FailureCode, Problem } from '../../../shared/failure.ts';
import { labels } from '../../../shared/language/words.ts';
import { FileSteps } from '../FileSteps.tsx';
import { Opened } from '../Opened.tsx';
import { goBack, goTo, screen } from '../screens.ts';
import { Title } from '../Title.tsx';
import { Card } from './Card.tsx';
import { reportToCheck } from './check.ts';
import { KeyForm } from './KeyForm.tsx';
import { OtherRows } from './OtherRows.tsx';
import { api } from './sheets-api.ts';
import { lock, type Visit } from './visit.ts';
import { Waiting } from './Waiting.tsx';

const TROUBLES: Partial<Record<FailureCode, 'gone' | 'offline' | 'busy' | 'updating' | 'pageKey'>> = {
  'not-found': 'gone',
  offline: 'offline',
  busy: 'busy',
  updating: 'updating',
  refused: 'pageKey',
};

function Trouble({ visit, problem: { code, message } }: { visit: Visit; problem: Problem }) {
  const kind = TROUBLES[code];
  const { title, text } = kind ? labels.link[kind] : { title: labels.link.otherTitle, text: message };
  useEffect(() => {
    if (kind !== 'offline') return;
    addEventListener('online', visit.tryAgain);
    return () => removeEventListener('online', visit.tryAgain);
  }, [kind, visit]);
  const passes = kind === 'offline' || kind === 'busy' || kind === 'updating';
  return (
    <Card sign={passes ? 'clock' : 'alert'} title={title} text={text}>
      <button type="button" class={passes ? 'primary' : ''} onClick={visit.tryAgain}>
        {labels.link.tryAgain}
      </button>
      {kind !== 'gone' && kind !== 'updating' && kind !== 'offline' && (
        <button type="button" class={kind === 'pageKey' ? 'primary' : 'link'} onClick={visit.download}>
          {labels.link.byFile}
        </button>
      )}
    </Card>
  );
}

function AskForKey({ visit }: { visit: Visit }) {
  const { link } = labels;
  const refusal = visit.refusal.value;
  const ofLink = visit.isLinksOwnKey.value && refusal;
  if (ofLink && (ofLink.code === 'wrong-key' || ofLink.code === 'mistyped-key'))
    return (
      <Card sign="alert" {...(ofLink.code === 'wrong-key' ? link.replaced : link.cut)}>
        <KeyForm visit={visit} />
      </Card>
    );
  const words = visit.isLocked
    ? { title: link.lockedTitle, text: link.locked }
    : { title: link.askTitle, text: visit.linked.value?.title.value };
  return (
    <Card sign="lock" {...words}>
      <KeyForm visit={visit} error={refusal?.message} />
    </Card>
  );
}

function ByFile({ visit, why }: { visit: Visit; why: string }) {
  const [open, refusal] = [visit.file.value, visit.refusal.value];
  return (
    <main class="start stack">
      <header class="stack">
        <p class="brand">ColumnSeal</p>
        <Title>{labels.link.fileTitle}</Title>
        {why && <p>{why}</p>}
        <div class="row">
          <p class="grow">{labels.keyKept}</p>
          <button type="button" onClick={() => lock(visit)}>
            {labels.lock}
          </button>
        </div>
      </header>
      <ol class="stack">
        <FileSteps
          first={1}
          cloneId={visit.cloneId}
          open={open}
          mayBeOld={refusal?.code === 'wrong-key'}
          onFile={visit.takeFile}
          onCancel={visit.closeFile}
        />
      </ol>
      {refusal && (
        <div class="step">
          <KeyForm visit={visit} error={refusal.message} />
        </div>
      )}
      {api && (
        <button type="button" class="link" onClick={visit.tryAgain}>
          {labels.link.tryAgain}
        </button>
      )}
    </main>
  );
}

function AddKey({ visit, keys }: { visit: Visit; keys: string[] }) {
  // The keys are replaced once another has worked.
  useEffect(() => visit.source.value?.keys.subscribe((now) => now !== keys && goBack()), []);
  return (
    <Card sign="lock" title={labels.addKey}>
      <KeyForm visit={visit} error={visit.refusal.value?.message} />
      <button type="button" class="link" onClick={goBack}>
        ← {labels.backToTable}
      </button>
    </Card>
  );
}

export function Linked({ visit }: { visit: Visit }) {
  useEffect(() => reportToCheck(visit), [visit]);
  const open = visit.source.value;
  const [view, keys = []] = [open?.view.value, open?.keys.value];
  const [trouble, byFile] = [visit.trouble.value, visit.byFile.value];
  // The history may hold that screen from before a Lock.
  const mayAdd = useSignal(false);
  function addKey() {
    mayAdd.value = true;
    visit.refusal.value = undefined;
    goTo('add-key');
  }
  if (open && view && keys.length > 0)
    return screen.value === 'add-key' && mayAdd.value ? (
      <AddKey visit={visit} keys={keys} />
    ) : (
      <Opened
        open={open}
        view={view}
        onLock={() => lock(visit)}
        onAddKey={addKey}
        footer={(table, sheet) => <OtherRows visit={visit} table={table} sheet={sheet} />}
      />
    );
  if (trouble) return <Trouble visit={visit} problem={trouble} />;
  if (byFile && visit.hasKey.value) return <ByFile visit={visit} why={byFile.why} />;
  if (visit.isBusy.value && visit.isLinksOwnKey.value && !byFile)
    return (
      <main class="start stack alone opening">
        <h1 class="brand">ColumnSeal</h1>
        <Waiting visit={visit} doing={labels.link.opening} />
      </main>
    );
  return <AskForKey visit={visit} />;
}
