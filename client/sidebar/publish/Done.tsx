import type { Published } from '../../../shared/contract.ts';
import { keyFileFor, noteFor, type KeyNote, type NotedClone } from '../../../shared/keys/note.ts';
import { linkTo } from '../../../shared/links.ts';
import { counted, figure, listed, listedNames } from '../../../shared/wording.ts';
import { CopyButton } from '../../ui/CopyButton.tsx';
import { Choice } from '../../ui/fields.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { download } from '../../ui/transfer.ts';
import { openClone, unlocking } from '../reveal/state.ts';
import { Screen } from '../Screen.tsx';
import { session, tab, type Tab } from '../session.ts';
import { exportSettings } from './draft.ts';
import { goHome, hasUnsavedKeys, markSaved, newKeys, savedKeys } from './flow.ts';
import { ReaderPage } from './ReaderPage.tsx';
import { GroupsButton } from './RowKeys.tsx';
import { WhoCanRead } from './WhoCanRead.tsx';
import { Withdrawn } from './Withdrawn.tsx';

type Note = KeyNote & { address: string };

const notesOf = ({ keys, settings }: Published): Note[] =>
  keys.map(({ name, columns }) => {
    const { kind = 'generated', address = '' } = settings.keys?.find((key) => key.name === name) ?? {};
    return { name, columns, kind, address, privateKey: newKeys.value.get(address) };
  });

function KeyCard({ note, clone }: { note: Note; clone: NotedClone }) {
  const { name, columns, privateKey, address } = note;
  const onCopied = () => markSaved([address]);
  return (
    <li class="card stack" aria-label={name}>
      <div>
        <div class="row">
          <h3 class="grow clip">{name}</h3>
          {privateKey && savedKeys.value.has(address) && <span class="hint">✓ Saved</span>}
        </div>
        <p class="hint">Opens {listed(columns)}</p>
      </div>
      {privateKey && <p class="code">{privateKey}</p>}
      <div class="row wrap">
        {privateKey && (
          <CopyButton class="link" label="Copy key" of={name} text={() => privateKey} onCopied={onCopied} />
        )}
        <CopyButton
          class="link"
          label="Copy note to send"
          of={name}
          text={() => noteFor(note, clone)}
          onCopied={onCopied}
        />
      </div>
    </li>
  );
}

export function Done({ result }: { result: Published }) {
  const { sheets, warnings, reviewed, groups = [] } = result;
  const clone = {
    ...result.clone,
    portable: result.settings.clone.portable,
    readerUrl: session.value.readerUrl,
  };
  const notes = notesOf(result);
  const saveAll = () => markSaved([...newKeys.value.keys()]);
  const downloadAll = () => {
    download(`${clone.title} keys.txt`, keyFileFor(notes, clone));
    saveAll();
  };
  const leave = (next: Tab) => {
    newKeys.value = new Map();
    goHome();
    tab.value = next;
    // Load the clone again for the Reveal tab, whose columns and keys may be out of date after this publish.
    if (notes.length > 0 && (reviewed || next === 'reveal')) void unlocking.run(() => openClone(clone.id));
  };
  const footer = hasUnsavedKeys.value ? (
    <>
      <button type="button" class="primary" onClick={downloadAll}>
        Download all keys
      </button>
      <Choice checked={false} onChange={saveAll}>
        I have saved them some other way
      </Choice>
    </>
  ) : (
    <div class="row">
      {notes.length > 0 && (
        <button type="button" class="grow" onClick={() => leave('reveal')}>
          Try revealing
        </button>
      )}
      <button type="button" class="primary grow" onClick={() => leave('publish')}>
        Done
      </button>
    </div>
  );
  return (
    <Screen title={reviewed ? 'Published' : 'Refreshed'} footer={footer}>
      <Notice tone="good">
        <a href={linkTo(clone.id)} target="_blank" rel="noreferrer">
          {clone.title}
        </a>{' '}
        now has {listed(sheets.map(({ name, rows }) => `${name} (${counted(rows, 'row')})`))}.
        {reviewed && (groups.length > 0 ? ' Share it view-only.' : ' Share it as you would any spreadsheet.')}
      </Notice>
      {reviewed && session.value.unsavedKeys.length > 0 && (
        <Notice tone="warning">
          The sidebar closed before you saved {listedNames(session.value.unsavedKeys)}, and a key cannot be
          shown twice. Choose Done to make new ones.
        </Notice>
      )}
      {warnings.map(({ code, message }) => (
        <Notice tone="warning">
          {message}
          {code === 'not-remembered' && (
            <button type="button" class="link" onClick={exportSettings}>
              Export settings
            </button>
          )}
        </Notice>
      ))}
      {reviewed && notes.length > 0 && (
        <section class="stack">
          <h2>{newKeys.value.size > 0 ? 'Save your keys now' : 'Notes for your readers'}</h2>
          {newKeys.value.size > 0 && (
            <p>They are shown only this once, and stored nowhere. Send each group only its own.</p>
          )}
          <ul class="stack">
            {notes.map((note) => (
              <KeyCard note={note} clone={clone} />
            ))}
          </ul>
          {newKeys.value.size > 0 && (
            <div class="row wrap">
              <CopyButton
                class="link"
                label="Copy all keys"
                text={() => keyFileFor(notes, clone)}
                onCopied={saveAll}
              />
              {!hasUnsavedKeys.value && (
                <button type="button" class="link" onClick={downloadAll}>
                  Download all keys
                </button>
              )}
            </div>
          )}
        </section>
      )}
      {groups.map(({ set, column, count, waiting }) => (
        <section class="card stack" aria-label={`For each ${column}`}>
          <h2>For each {column}</h2>
          <p class="hint">
            {counted(count, 'group')}
            {waiting > 0 && `, ${figure(waiting)} with a note to hand out`}. You can get their notes at any
            time.
          </p>
          <GroupsButton set={set} column={column} disabled={hasUnsavedKeys.value} />
        </section>
      ))}
      {reviewed && <WhoCanRead settings={result.settings} />}
      {reviewed && notes.length + groups.length > 0 && clone.portable && <ReaderPage />}
      <Withdrawn />
      {!reviewed && notes.length > 0 && (
        <p>
          {session.value.withdrawn?.length || groups.some(({ waiting }) => waiting > 0)
            ? 'All other readers keep their keys.'
            : 'Readers keep the keys that they have.'}
        </p>
      )}
    </Screen>
  );
}
