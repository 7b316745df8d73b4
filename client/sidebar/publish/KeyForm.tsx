import { useSignal } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import { Failure } from '../../../shared/failure.ts';
import { checkedAddress, isPassword, looksLikeAddress } from '../../../shared/format/keys.ts';
import type { Key, KeyKind, Settings } from '../../../shared/settings.ts';
import { quoted } from '../../../shared/wording.ts';
import { loadPasswordJudge } from '../../password-judge/load.ts';
import { Choice, Field, submitting } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { Screen } from '../Screen.tsx';
import { session } from '../session.ts';
import { editReaders, passwords, settings } from './draft.ts';
import { columnsOpenedBy, encryptedColumns, setKey } from './key-edits.ts';
import { keyWithPassword } from './passwords.ts';

export const OLD_VERSIONS =
  "A key that you replace or remove stops working at the next refresh or publish. It still opens older versions, in the clone's version history and in any copy.";

const KINDS: [KeyKind, string][] = [
  ['generated', 'Generate one for me'],
  ['password', 'A password'],
  ['address', "A reader's address"],
];

/** The key that the form describes. Throws a `Failure` that says what to correct. */
async function keyFrom(name: string, kind: KeyKind, typed: string, publicNames: string[]): Promise<Key> {
  if (kind === 'address')
    return { name, kind, address: checkedAddress(/cspub1\w+/i.exec(typed)?.[0] ?? typed) };
  if (kind === 'password') {
    if (!isPassword(typed) || looksLikeAddress(typed))
      throw new Failure('bad-settings', 'That is a key or an address, not a password.');
    if (typed === '') throw new Failure('bad-settings', 'Type a password of four or more unrelated words.');
    const weakness = (await loadPasswordJudge())(typed, [name, ...publicNames]);
    if (weakness) throw new Failure('bad-settings', weakness);
  }
  return { name, kind };
}

/** A password or an address is the key. Under two names it would open the columns of both. */
async function refuseTwin({ kind, address }: Key, typed: string, earlier: Key | undefined): Promise<void> {
  const others = (settings.value.keys ?? []).filter((key) => key.name !== earlier?.name || key.address);
  const known = [...others, ...(session.value.published?.keys ?? []).filter(({ salt }) => salt)];
  const twin =
    kind === 'password'
      ? await keyWithPassword(typed, known)
      : others.find((key) => address !== undefined && key.address === address);
  // A password must be typed again for another clone, and is then no replacement.
  const isRetyped =
    twin?.name === earlier?.name && settings.value.clone.id !== session.value.published?.clone.id;
  if (!twin || isRetyped) return;
  throw new Failure(
    'bad-settings',
    twin.name === earlier?.name
      ? `That is the ${kind} that this key has now, so whoever holds it could go on reading. Choose another.`
      : `The key ${quoted(twin.name)} has that ${kind} already, so each would open the columns of both. Choose another.`,
  );
}

export function KeyForm({ earlier, onClose }: { earlier?: Key; onClose: () => void }) {
  const saving = useTask();
  const name = useSignal(earlier?.name ?? '');
  const kind = useSignal<KeyKind>(earlier?.kind ?? 'generated');
  const typed = useSignal(passwords.get(earlier?.name ?? '') ?? '');
  const replacing = useSignal(earlier?.address === undefined);
  const opens = useSignal(earlier ? columnsOpenedBy(settings.value, earlier.name).map(({ id }) => id) : []);
  const columns = encryptedColumns(settings.value);
  const severalSheets = new Set(columns.map(({ sheet }) => sheet)).size > 1;
  // Judging a password takes a moment, in which the user may go back.
  const isShown = useRef(true);
  useEffect(() => () => void (isShown.current = false), []);

  async function finish(key?: Key, password?: string) {
    passwords.delete(earlier?.name ?? '');
    if (key && password !== undefined) passwords.set(key.name, password);
    const change = (copy: Settings) => setKey(copy, earlier?.name, key, opens.value);
    await editReaders(change);
    if (isShown.current) onClose();
  }
  async function save() {
    const wanted = name.value.trim();
    if (wanted === '') throw new Failure('bad-settings', 'Give the key a name, such as HR.');
    if (settings.value.keys?.some((key) => key.name === wanted && key.name !== earlier?.name)) {
      throw new Failure(
        'bad-settings',
        `There is already a key called ${quoted(wanted)}. Choose another name.`,
      );
    }
    if (earlier && !replacing.value) return finish({ ...earlier, name: wanted });
    const text = typed.value.trim();
    const publicNames = [
      settings.value.clone.title ?? '',
      ...columns.flatMap(({ name, sheet }) => [name, sheet]),
    ];
    const key = await keyFrom(wanted, kind.value, text, publicNames);
    await refuseTwin(key, text, earlier);
    if (isShown.current) await finish(key, key.kind === 'password' ? text : undefined);
  }
  function chooseKind(chosen: KeyKind) {
    kind.value = chosen;
    typed.value = '';
    saving.error.value = undefined;
  }
  function onType(text: string) {
    typed.value = text;
    // Fetching starts while the user types. If it fails, saving tries again and says why.
    if (kind.value === 'password') loadPasswordJudge().catch(() => undefined);
  }

  const typedInput = (
    <input
      value={typed.value}
      placeholder={kind.value === 'address' ? 'cspub1…' : undefined}
      autocomplete="off"
      spellcheck={false}
      onInput={({ currentTarget }) => onType(currentTarget.value)}
    />
  );
  const footer = (
    <>
      <TaskStatus task={saving} doing="Checking…" />
      <button form="key" class="primary" disabled={saving.busy.value}>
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
          {columns.map(({ id, name: column, sheet }) => (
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
              <Choice group="kind" checked={kind.value === value} onChange={() => chooseKind(value)}>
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
            {typedInput}
          </Field>
        )}
        {replacing.value && kind.value === 'address' && (
          <Field
            label="Address"
            hint='Not an e-mail address. The reader gets it from "Make my own key", and sends it to you. It is not secret.'
          >
            {typedInput}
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
          <button
            type="button"
            class="danger"
            disabled={saving.busy.value}
            onClick={() => saving.run(() => finish())}
          >
            Remove key
          </button>
        </div>
      )}
    </Screen>
  );
}
