import { useSignal } from '@preact/signals';
import type { SheetDescription } from '../../../shared/contract.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { outputNameOf, renameOf, type Settings, type SheetChoice } from '../../../shared/settings.ts';
import { Choice, Field } from '../../ui/fields.tsx';
import { choiceAt, edit, editSheet, settings, type SheetRef } from './draft.ts';
import { moveColumn, publishedColumns, setRename } from './sheet-edits.ts';

const sheetsIn = ({ masters }: Settings) => masters.flatMap(({ sheets }) => sheets);
const named = (within: Settings, name: string) =>
  sheetsIn(within).filter((choice) => outputNameOf(choice).toLowerCase() === name.toLowerCase());
const stackMates = (within: Settings, choice: SheetChoice) =>
  named(within, outputNameOf(choice)).filter((other) => other !== choice && other.stack && choice.stack);

/** Puts a sheet into the clone's sheet called `name`, or with no name, on a sheet of its own. */
function stackWith(at: SheetRef, name: string): void {
  edit((copy) => {
    const choice = choiceAt(at, copy);
    const left = stackMates(copy, choice);
    if (left[0]) left[0].originColumn ??= choice.originColumn;
    if (left.length === 1)
      for (const mate of left) Object.assign(mate, { stack: undefined, originColumn: undefined });
    Object.assign(choice, { stack: undefined, originColumn: undefined, renameAs: name || undefined });
    if (name !== '') for (const member of named(copy, name)) member.stack = true;
  });
}

function Stacking({ at }: { at: SheetRef }) {
  const choice = choiceAt(at);
  const mates = stackMates(settings.value, choice);
  const targets = [
    ...new Set(
      sheetsIn(settings.value)
        .filter((other) => other !== choice)
        .map(outputNameOf),
    ),
  ];
  const hasOrigin = [choice, ...mates].some(({ originColumn }) => originColumn);
  const setOrigin = (wanted: boolean) =>
    edit((copy) =>
      [choiceAt(at, copy), ...stackMates(copy, choiceAt(at, copy))].forEach(
        (member) => (member.originColumn = wanted ? 'Source' : undefined),
      ),
    );
  if (targets.length === 0) return null;
  return (
    <div>
      <Field
        label="Stack with another sheet"
        hint={
          mates.length > 0 && 'Columns line up by name. A column encrypted in one sheet is encrypted for all.'
        }
      >
        <select
          value={mates[0] ? outputNameOf(mates[0]) : ''}
          onChange={({ currentTarget }) => stackWith(at, currentTarget.value)}
        >
          <option value="">No, keep it separate</option>
          {targets.map((name) => (
            <option value={name}>{name}</option>
          ))}
        </select>
      </Field>
      {mates.length > 0 && (
        <Choice checked={hasOrigin} onChange={setOrigin}>
          Add a column that says where each row came from
        </Choice>
      )}
    </div>
  );
}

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
  const renameSheet = (name: string) =>
    edit((copy) => {
      const members = [choiceAt(at, copy), ...stackMates(copy, choiceAt(at, copy))];
      for (const member of members)
        member.renameAs = name.trim() || (members.length > 1 ? choice.name : undefined);
    });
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
      <Field label="Sheet name in the clone">
        <input
          value={choice.renameAs ?? ''}
          placeholder={choice.name}
          maxLength={LIMITS.sheetNameCharacters}
          onChange={({ currentTarget }) => renameSheet(currentTarget.value)}
        />
      </Field>
      <Stacking at={at} />
      {plain.length > 0 && plain.length < columns.length && (
        <Field
          label="Rows are told apart by"
          hint="An id column is best. Readers are warned if an encrypted value is moved beside another one."
        >
          <select
            value={plain.find(({ name }) => name === choice.anchor)?.name ?? ''}
            onChange={({ currentTarget }) =>
              editSheet(at, (copy) => (copy.anchor = currentTarget.value || undefined))
            }
          >
            <option value="">The first column that does</option>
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
