import { useSignal } from '@preact/signals';
import { useMemo } from 'preact/hooks';
import { addressOf, generateKey, parseKey } from '../../shared/format/keys.ts';
import { random } from '../bridge.ts';
import { CopyButton } from './CopyButton.tsx';
import { Choice } from './fields.tsx';
import { download } from './transfer.ts';

/** Makes a reader's own key. Its address is shown only once the key is saved. */
export function OwnKeySteps() {
  const key = useMemo(() => generateKey(random), []);
  const address = useMemo(() => addressOf(parseKey(key)), [key]);
  const saved = useSignal(false);
  function saveFile() {
    download(
      'My ColumnSeal key.txt',
      `Your private key. Never send it to anyone:\n${key}\n\nYour address. Send this to the owner of a clone:\n${address}\n`,
    );
    saved.value = true;
  }
  return (
    <>
      <p>
        With a key of your own, nothing secret has to be sent. The owner needs only the key's address, a code
        that is safe to share.
      </p>
      <section class="stack">
        <h2>1. Save your private key</h2>
        <p class="code" translate={false}>
          {key}
        </p>
        <p class="hint">It is shown only this once. Never send it to anyone.</p>
        <div class="row">
          <button type="button" class={saved.value ? 'grow' : 'primary grow'} onClick={saveFile}>
            Download
          </button>
          <CopyButton class="grow" label="Copy key" text={() => key} onCopied={() => (saved.value = true)} />
        </div>
        <Choice checked={saved.value} onChange={(checked) => (saved.value = checked)}>
          I have saved it
        </Choice>
      </section>
      <section class="stack">
        <h2>2. Send your address to the owner</h2>
        {saved.value ? (
          <>
            <p class="code" translate={false}>
              {address}
            </p>
            <CopyButton class="primary" label="Copy address" text={() => address} />
          </>
        ) : (
          <p class="hint">It appears once your key is saved.</p>
        )}
      </section>
    </>
  );
}
