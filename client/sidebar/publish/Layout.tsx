import { useSignal } from '@preact/signals';
import type { SheetDescription } from '../../../shared/contract.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { renameOf } from '../../../shared/settings.ts';
import { Choice, Field } from '../../ui/fields.tsx';
import { renameTable } from './combining-edits.ts';
import { Combining } from './Combining.tsx';
import { choiceAt, edit, editSheet, type SheetRef } from './draft.ts';
import { moveColumn, publishedColumns, setRename } from './sheet-edits.ts';

function Links({ at, description }: { at: SheetRef; description: SheetDescription }) {
  const showAll = useSignal(false);
  const { links = [] } = choiceAt(at);
  const names = publishedColumns(choiceAt(at)).map(({ name }) => name);
  const hasLinks = (name: string) =>
    links.includes(name) || description.columns.some((column) => column.name === name && column.hasLinks);
  const offered = showAll.value ? names : names.filter(hasLinks);
  const toggle = (name: string, wanted: boolean) =>
    editSheet(
      at,
      (choice) => (choice.links = wanted ? [...links, name] : links.filter((other) => other !== name)),
    );
  return (
    <>
      {offered.length > 0 && (
        <fieldset>
          <legend>
            <h2>Publish link addresses</h2>
          </legend>
          <p class="hint">
            They go in a column beside the text, for the same readers. An address can give access to a file.
          </p>
          {offered.map((name) => (
            <Choice checked={links.includes(name)} onChange={(wanted) => toggle(name, wanted)}>
              {name}
            </Choice>
          ))}
        </fieldset>
      )}
      {offered.length < names.length && (
        <button type="button" class="link" onClick={() => (showAll.value = true)}>
          {offered.length > 0 ? 'Show the other columns' : 'Publish link addresses…'}
        </button>
      )}
    </>
  );
}

export function Layout({ at, description }: { at: SheetRef; description: SheetDescription }) {
  const choice = choiceAt(at);
  const columns = publishedColumns(choice);
  const plain = columns.filter(({ action }) => action === 'copy');
  const renameSheet = (name: string) => edit((copy) => renameTable(copy, choiceAt(at, copy), name));
  const mover = (name: string, from: number, by: number) => (
    <button
      type="button"
      class="icon"
      aria-label={`Move ${name} ${by < 0 ? 'up' : 'down'}`}
      onClick={() => editSheet(at, (copy) => moveColumn(copy, from, from + by))}
    >
      {by < 0 ? '↑' : '↓'}
    </button>
  );
  return (
    <>
      {!choice.join && (
        <Field label="Sheet name in the clone">
          <input
            value={choice.renameAs ?? ''}
            placeholder={choice.name}
            maxLength={LIMITS.sheetNameCharacters}
            onChange={({ currentTarget }) => renameSheet(currentTarget.value)}
          />
        </Field>
      )}
      <Combining at={at} />
      {!choice.join && plain.length > 0 && plain.length < columns.length && (
        <Field
          label="Rows are told apart by"
          hint="An id column is best. Readers are warned if a private value is moved to another row."
        >
          <select
            value={plain.find(({ name }) => name === choice.anchor)?.name ?? ''}
            onChange={({ currentTarget }) =>
              editSheet(at, (copy) => (copy.anchor = currentTarget.value || undefined))
            }
          >
            <option value="">Choose automatically</option>
            {plain.map(({ name }) => (
              <option value={name}>{name}</option>
            ))}
          </select>
        </Field>
      )}
      <section class="stack">
        <h2>Column names and order</h2>
        {columns.length === 0 && <p class="hint">Every column is skipped.</p>}
        <ul class="stack">
          {columns.map(({ name }, position) => (
            <li class="row" key={name}>
              <input
                aria-label={`Name in the clone for ${name}`}
                value={renameOf(choice, name) ?? name}
                placeholder={name}
                onChange={({ currentTarget }) =>
                  editSheet(at, (copy) => setRename(copy, name, currentTarget.value))
                }
              />
              {mover(name, position, -1)}
              {mover(name, position, 1)}
            </li>
          ))}
        </ul>
      </section>
      <Links at={at} description={description} />
    </>
  );
}
