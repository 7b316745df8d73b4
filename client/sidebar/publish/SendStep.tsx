import { useMemo } from 'preact/hooks';
import { linkTo } from '../../../shared/links.ts';
import { counted, listed } from '../../../shared/wording.ts';
import { LinkButton, RowButton } from '../../ui/buttons.tsx';
import { Choice } from '../../ui/fields.tsx';
import { Linked } from '../../ui/Linked.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { openClone, unlocking } from '../reveal/state.ts';
import { Outbox } from '../send/outbox.ts';
import { SendButtons } from '../send/SendButtons.tsx';
import { SendLinks } from '../send/SendLinks.tsx';
import { session, tab, type Tab } from '../session.ts';
import { Behind, LostKeys } from './Attention.tsx';
import { exportSettings } from './draft.ts';
import { hasUnsavedKeys, outcome } from './flow.ts';
import { downloadKeys, KeyNotes, markAllSaved, notesOf } from './KeyNotes.tsx';
import { go, goHome } from './place.ts';
import { ReaderPage } from './ReaderPage.tsx';
import { rowKeySets } from './row-key-edits.ts';
import { Step } from './Step.tsx';

export function SendStep() {
  const outbox = useMemo(() => new Outbox(), []);
  const result = outcome.value;
  const { readerSets = [] } = session.value;
  const published = session.value.published ?? result?.settings;
  if (!published)
    return (
      <Step name="send" title="Send">
        Nothing is published yet.
      </Step>
    );
  const { id = '', title, portable } = published.clone;
  const hasKeys = notesOf(published).length > 0;
  const sets = rowKeySets(published);
  const leave = (next: Tab) => {
    // Load the clone again for the Reveal tab, whose columns and keys may be out of date after this publish.
    if (hasKeys && (result ?? next === 'reveal')) void unlocking.run(() => openClone(id));
    goHome();
    tab.value = next;
  };
  const footer = hasUnsavedKeys.value ? (
    <>
      <button type="button" class="primary" onClick={() => downloadKeys(published)}>
        Download all keys
      </button>
      <Choice checked={false} onChange={markAllSaved}>
        I have saved them some other way
      </Choice>
    </>
  ) : (
    <SendButtons outbox={outbox}>
      {hasKeys && (
        <button type="button" class="grow" onClick={() => leave('reveal')}>
          Try revealing
        </button>
      )}
      <button type="button" class="grow" onClick={() => leave('publish')}>
        Done
      </button>
    </SendButtons>
  );
  return (
    <Step name="send" title={result ? 'Published' : 'Share and send'} footer={footer}>
      {result && (
        <Notice tone="good">
          <a href={linkTo(id)} target="_blank" rel="noreferrer">
            {title}
          </a>{' '}
          now has {listed(result.sheets.map(({ name, rows }) => `${name} (${counted(rows, 'row')})`))}.
        </Notice>
      )}
      <LostKeys />
      <Behind />
      {result?.warnings.map(({ code, message }) => (
        <Notice tone="warning">
          <Linked text={message} />
          {code === 'not-remembered' && <LinkButton onClick={exportSettings}>Export settings</LinkButton>}
        </Notice>
      ))}
      <KeyNotes published={published} />
      {sets.length > 0 && !hasUnsavedKeys.value && (
        <div class="list">
          {sets.map(({ set, column }) => {
            const found = readerSets.find((other) => other.set === set);
            return (
              <RowButton
                icon="key"
                title={`Keys for each ${column}`}
                hint={found && `You have ${counted(found.waiting, 'key')} still to hand out.`}
                onClick={() => go({ name: 'groups', set })}
              />
            );
          })}
        </div>
      )}
      {!hasUnsavedKeys.value && session.value.published && <SendLinks outbox={outbox} />}
      {(hasKeys || sets.length > 0) && portable && <ReaderPage />}
    </Step>
  );
}
