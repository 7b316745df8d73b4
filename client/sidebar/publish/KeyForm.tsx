import { useSignal } from '@preact/signals';
import { Failure } from '../../../shared/failure.ts';
import { isPassword, looksLikeAddress, parseAddress } from '../../../shared/format/keys.ts';
import { weaknessOf } from '../../../shared/keys/password.ts';
import type { Key, KeyKind } from '../../../shared/settings.ts';
import { quoted } from '../../../shared/wording.ts';
import { Choice, Field, submitting } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { Screen } from '../Screen.tsx';
import { edit, passwords, settings } from './draft.ts';
import { columnsOpenedBy, secretColumns, setKey } from './key-edits.ts';

export const OLD_VERSIONS =
  "A key that you replace or remove stops working at the next publish. It still opens older versions, in the clone's version history and in any copy.";

const KINDS: [KeyKind, string][] = [
  ['generated', 'Generate one for me'],
  ['password', 'A password'],
  ['address', "A reader's address"],
];

/** The key that the form describes. Throws a `Failure` that says what to correct. */
function keyFrom(name: string, kind: KeyKind, secret: string): Key {
  if (kind === 'address') {
    const address = /cspub1\w+/i.exec(secret)?.[0] ?? secret;
    parseAddress(address);
    return { name, kind, address: address.toLowerCase() };
  }
  const isKey = !isPassword(secret) || looksLikeAddress(secret);
  const weakness =
    kind === 'password' && (isKey ? 'That is a key or an address, not a password.' : weaknessOf(secret));
  if (weakness) throw new Failure('bad-settings', weakness);
  return { name, kind };
}

export function KeyForm({ earlier, onClose }: { earlier?: Key; onClose: () => void }) {
  const saving = useTask();
  const name = useSignal(earlier?.name ?? '');
  const kind = useSignal<KeyKind>(earlier?.kind ?? 'generated');
  const secret = useSignal(passwords.get(earlier?.name ?? '') ?? '');
  const replacing = useSignal(earlier?.address === undefined);
  const opens = useSignal(earlier ? columnsOpenedBy(settings.value, earlier.name).map(({ id }) => id) : []);
  const secrets = secretColumns(settings.value);
  const severalSheets = new Set(secrets.map(({ sheet }) => sheet)).size > 1;

  function finish(key?: Key) {
    passwords.delete(earlier?.name ?? '');
    if (key?.kind === 'password' && replacing.value) passwords.set(key.name, secret.value.trim());
    edit((copy) => setKey(copy, earlier?.name, key, opens.value));
    onClose();
  }
  function save() {
    const wanted = name.value.trim();
    if (wanted === '') throw new Failure('bad-settings', 'Give the key a name, such as HR.');
    if (settings.value.keys?.some((key) => key.name === wanted && key.name !== earlier?.name)) {
      throw new Failure(
        'bad-settings',
        `There is already a key called ${quoted(wanted)}. Choose another name.`,
      );
    }
    finish(
      earlier && !replacing.value
        ? { ...earlier, name: wanted }
        : keyFrom(wanted, kind.value, secret.value.trim()),
    );
  }

  const secretInput = (
    <input
      value={secret.value}
      autocomplete="off"
      spellcheck={false}
      onInput={({ currentTarget }) => (secret.value = currentTarget.value)}
    />
  );
  const footer = (
    <>
      <TaskStatus task={saving} />
      <button form="key" class="primary">
        Save key
      </button>
    </>
  );
  return (
    <Screen title={earlier ? 'Edit key' : 'New key'} onBack={onClose} footer={footer}>
      <form id="key" class="stack" onSubmit={submitting(() => saving.run(save))}>
        <Field label="Who is it for?">
          <input
            value={name.value}
            placeholder="HR"
            maxLength={60}
            onInput={({ currentTarget }) => (name.value = currentTarget.value)}
          />
        </Field>
        <fieldset>
          <legend>It opens</legend>
          {secrets.map(({ id, name: column, sheet }) => (
            <Choice
              checked={opens.value.includes(id)}
              onChange={(checked) =>
                (opens.value = checked ? [...opens.value, id] : opens.value.filter((other) => other !== id))
              }
            >
              {column} {severalSheets && <span class="hint">in {sheet}</span>}
            </Choice>
          ))}
        </fieldset>
        {replacing.value && (
          <fieldset>
            <legend>The key itself</legend>
            {KINDS.map(([value, label]) => (
              <Choice
                group="kind"
                checked={kind.value === value}
                onChange={() => ([kind.value, secret.value] = [value, ''])}
              >
                {label}
              </Choice>
            ))}
          </fieldset>
        )}
        {replacing.value && kind.value === 'generated' && (
          <p class="hint">You see it once, after you publish.</p>
        )}
        {replacing.value && kind.value === 'password' && (
          <Field label="Password" hint="Four or more unrelated words. It is not saved, so note it down.">
            {secretInput}
          </Field>
        )}
        {replacing.value && kind.value === 'address' && (
          <Field
            label="Address"
            hint='The reader gets it under Reveal, from "Make my own key". Nothing secret has to be sent.'
          >
            {secretInput}
          </Field>
        )}
      </form>
      {earlier?.address && <Notice>{OLD_VERSIONS}</Notice>}
      {earlier && (
        <div class="row">
          {!replacing.value && (
            <button type="button" onClick={() => (replacing.value = true)}>
              Replace key
            </button>
          )}
          <button type="button" onClick={() => finish()}>
            Remove key
          </button>
        </div>
      )}
    </Screen>
  );
}
