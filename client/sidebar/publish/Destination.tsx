import { useSignal } from '@preact/signals';
import type { Link } from '../../../shared/links.ts';
import { DEFAULT_TITLE, type Settings } from '../../../shared/settings.ts';
import { call } from '../../bridge.ts';
import { pickFolder, pickSpreadsheet } from '../../picking.ts';
import { Choice, Field } from '../../ui/fields.tsx';
import { TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { FileChooser, PICKER_OFF } from '../FileChooser.tsx';
import { Screen } from '../Screen.tsx';
import { session } from '../session.ts';
import { edit, settings } from './draft.ts';
import { goBack } from './place.ts';
import { StatementForm } from './StatementForm.tsx';

/** The folder is kept whatever the destination, as the place for the next new spreadsheet. */
export const setDestination = (clone: Settings['clone']): void =>
  edit(
    (copy) =>
      (copy.clone = {
        folder: copy.clone.folder,
        portable: copy.clone.portable,
        statement: copy.clone.statement,
        readerUrl: copy.clone.readerUrl,
        ...clone,
      }),
  );

function NewSpreadsheet() {
  const picking = useTask();
  const { title = '', folder } = settings.value.clone;
  const { pickerReady } = session.value;
  async function chooseFolder() {
    const chosen = await pickFolder();
    if (chosen) edit(({ clone }) => (clone.folder = chosen));
  }
  return (
    <div class="stack">
      <Field label="Name of the new spreadsheet">
        <input
          value={title}
          placeholder={DEFAULT_TITLE}
          onInput={({ currentTarget }) => edit(({ clone }) => (clone.title = currentTarget.value))}
        />
      </Field>
      <div class="row wrap">
        <span class="grow">In {folder?.name ?? 'My Drive'}</span>
        {folder && (
          <button type="button" class="link" onClick={() => edit(({ clone }) => delete clone.folder)}>
            Use My Drive
          </button>
        )}
        <button
          type="button"
          class="link"
          disabled={!pickerReady}
          title={pickerReady ? undefined : PICKER_OFF}
          onClick={() => picking.run(chooseFolder)}
        >
          Choose folder
        </button>
      </div>
      <TaskStatus task={picking} />
    </div>
  );
}

export function Destination() {
  const choosing = useSignal(false);
  const { id, title, portable = false } = settings.value.clone;
  const { host } = session.value;
  const isOther = id !== undefined && id !== host.id;
  const choose = (clone: Settings['clone']) => {
    choosing.value = false;
    setDestination(clone);
  };
  async function open([link]: Link[]) {
    if (!link) return;
    const file = await call('listSheets', link);
    choose({ id: file.id, title: file.title });
  }
  const footer = (
    <button type="button" class="primary" onClick={goBack}>
      Done
    </button>
  );
  return (
    <Screen title="Name and place" onBack={goBack} footer={footer}>
      <fieldset>
        <legend>
          <h2>Publish to</h2>
        </legend>
        <Choice group="destination" checked={!choosing.value && id === undefined} onChange={() => choose({})}>
          A new spreadsheet
        </Choice>
        <Choice group="destination" checked={!choosing.value && id === host.id} onChange={() => choose(host)}>
          This spreadsheet
        </Choice>
        <Choice
          group="destination"
          checked={choosing.value || isOther}
          onChange={() => (choosing.value = true)}
        >
          Another spreadsheet
          {isOther && (
            <>
              : <b>{title ?? id}</b>
            </>
          )}
        </Choice>
      </fieldset>
      {choosing.value && (
        <FileChooser
          what="the destination"
          pickLabel="Choose from Drive"
          submitLabel="Use"
          pick={pickSpreadsheet}
          onChoose={open}
        />
      )}
      {!choosing.value && id === undefined && <NewSpreadsheet />}
      {!choosing.value && isOther && (
        <button type="button" class="link" onClick={() => (choosing.value = true)}>
          Choose a different one
        </button>
      )}
      <div>
        <Choice checked={portable} onChange={(checked) => edit(({ clone }) => (clone.portable = checked))}>
          Let people read it without the add-on
        </Choice>
        {portable && <p class="hint">The clone gets one more sheet, "About this clone".</p>}
      </div>
      {portable && <StatementForm />}
    </Screen>
  );
}
