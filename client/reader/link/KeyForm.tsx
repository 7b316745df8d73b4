import { useSignal } from '@preact/signals';
import { labels } from '../../../shared/language/words.ts';
import { Choice, Field, FileButton, submitting } from '../../ui/fields.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { KEY_FILE_TYPES } from '../file.ts';
import { PRIVATE_TEXT } from '../private-text.ts';
import { Waiting } from './Waiting.tsx';
import type { Visit } from './visit.ts';

/**
 * One box, in the form that password managers know. They keep one password for each user name on a site, so the clone's
 * id stands in for the name.
 */
export function KeyForm({ visit, error }: { visit: Visit; error?: string }) {
  const text = useSignal('');
  const isShown = useSignal(false);
  // The box would join the lines of a pasted message, and a key is found more surely with them apart.
  function onPaste(event: ClipboardEvent) {
    const pasted = event.clipboardData?.getData('text') ?? '';
    if (!pasted.trim().includes('\n')) return;
    event.preventDefault();
    void visit.enterText(pasted);
  }
  return (
    <form class="stack key-form" onSubmit={submitting(() => visit.enterText(text.value))}>
      <input
        hidden
        readOnly
        name="username"
        autocomplete="username"
        value={`ColumnSeal ${visit.cloneId.slice(0, 8)}`}
      />
      <Field label={labels.link.box}>
        <input
          {...PRIVATE_TEXT}
          required
          {...(isShown.value ? { type: 'text' } : { type: 'password' })}
          name="password"
          autocomplete="current-password"

          value={text.value}
          onInput={({ currentTarget }) => (text.value = currentTarget.value)}
          onPaste={onPaste}
        />
      </Field>
      <Choice checked={isShown.value} onChange={(checked) => (isShown.value = checked)}>
        {labels.link.show}
      </Choice>
      {error && <Notice tone="error">{error}</Notice>}
      <button class="primary" disabled={visit.isBusy.value}>
        {labels.unlock}
      </button>
      {visit.isBusy.value && <Waiting visit={visit} doing={labels.checking} />}
      <FileButton accept={KEY_FILE_TYPES} onFile={visit.enterFile}>
        {labels.useKeyFile}
      </FileButton>
    </form>
  );
}
