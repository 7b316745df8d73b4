import { useSignal } from '@preact/signals';
import { useMemo } from 'preact/hooks';
import { addressOf, generateKey, parseKey } from '../../shared/format/keys.ts';
import { labels } from '../../shared/language/words.ts';
import { random } from '../bridge.ts';
import { CopyButton } from './CopyButton.tsx';
import { Choice } from './fields.tsx';
import { download } from './transfer.ts';

/** Makes a reader's own key. Its address is shown only once the key is saved. */
export function OwnKeySteps() {
  const key = useMemo(() => generateKey(random), []);
  const address = useMemo(() => addressOf(parseKey(key)), [key]);
  const saved = useSignal(false);
  const words = labels.ownKey;
  function saveFile() {
    download(words.fileName, words.file(key, address));
    saved.value = true;
  }
  return (
    <>
      <p>{words.introduction}</p>
      <section class="stack">
        <h2>{words.save}</h2>
        <p class="code" translate={false}>
          {key}
        </p>
        <p class="hint">{words.shownOnce}</p>
        <div class="row">
          <button type="button" class={saved.value ? 'grow' : 'primary grow'} onClick={saveFile}>
            {labels.download}
          </button>
          <CopyButton
            class="grow"
            label={words.copyKey}
            text={() => key}
            onCopied={() => (saved.value = true)}
          />
        </div>
        <Choice checked={saved.value} onChange={(checked) => (saved.value = checked)}>
          {words.saved}
        </Choice>
      </section>
      <section class="stack">
        <h2>{words.send}</h2>
        {saved.value ? (
          <>
            <p class="code" translate={false}>
              {address}
            </p>
            <CopyButton class="primary" label={words.copyAddress} text={() => address} />
          </>
        ) : (
          <p class="hint">{words.appearsLater}</p>
        )}
      </section>
    </>
  );
}
