// The named keys of a published clone, each with the note that goes to its readers.
import { keyFileFor, linkFor, noteFor, type KeyNote, type NotedClone } from '../../../shared/keys/note.ts';
import type { Settings } from '../../../shared/settings.ts';
import { listed } from '../../../shared/wording.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { CopyButton } from '../../ui/CopyButton.tsx';
import { KeyLink } from '../../ui/KeyLink.tsx';
import { download } from '../../ui/transfer.ts';
import { session } from '../session.ts';
import { hasUnsavedKeys, markSaved, newKeys, savedKeys } from './flow.ts';
import { columnsOpenedBy } from './key-edits.ts';

type Note = KeyNote & { address: string };

export function notedClone({ clone: { id = '', title = '', portable, readerUrl } }: Settings): NotedClone {
  return {
    id,
    title,
    portable,
    readerUrl: readerUrl ?? session.value.readerUrl,
    listed: session.value.listed,
  };
}

export const notesOf = (published: Settings): Note[] =>
  (published.keys ?? [])
    .map(({ name, kind, address = '' }) => ({
      name,
      kind,
      address,
      columns: columnsOpenedBy(published, name).map((column) => column.name),
      privateKey: newKeys.value.get(address),
    }))
    .filter(({ columns }) => columns.length > 0);

export const markAllSaved = (): void => markSaved([...newKeys.value.keys()]);

export function downloadKeys(published: Settings): void {
  download(`${published.clone.title} keys.txt`, keyFileFor(notesOf(published), notedClone(published)));
  markAllSaved();
}

function KeyCard({ note, clone }: { note: Note; clone: NotedClone }) {
  const { name, columns, privateKey, address } = note;
  const link = privateKey && linkFor(clone, privateKey);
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
      {link && <KeyLink link={link} of={name} onTaken={onCopied} />}
    </li>
  );
}

export function KeyNotes({ published }: { published: Settings }) {
  const [notes, clone] = [notesOf(published), notedClone(published)];
  const hasNew = newKeys.value.size > 0;
  if (notes.length === 0) return null;
  return (
    <section class="stack">
      <h2>{hasNew ? 'Save your keys now' : 'Notes for those who hold a key'}</h2>
      {hasNew && <p>They are shown only this once, and stored nowhere. Send each reader only their own.</p>}
      {!hasNew && notes.some(({ kind }) => kind === 'generated') && (
        <p class="hint">
          A generated key is shown only once, so these notes leave it out. If one is lost, replace it under
          Who sees what.
        </p>
      )}
      <ul class="stack">
        {notes.map((note) => (
          <KeyCard note={note} clone={clone} />
        ))}
      </ul>
      {hasNew && (
        <div class="row wrap">
          <CopyButton
            class="link"
            label="Copy all keys"
            text={() => keyFileFor(notes, clone)}
            onCopied={markAllSaved}
          />
          {!hasUnsavedKeys.value && (
            <LinkButton onClick={() => downloadKeys(published)}>Download all keys</LinkButton>
          )}
        </div>
      )}
    </section>
  );
}
