// The ways in which sheets are combined: stacked, stacked by a pattern, joined, or published twice.
import { useSignal } from '@preact/signals';
import { at as item } from '../../../shared/failure.ts';
import { distinctNames, findByName, fits, hasWildcard } from '../../../shared/plan/names.ts';
import { outputNameOf, type SheetChoice } from '../../../shared/settings.ts';
import { listed } from '../../../shared/wording.ts';
import { Field } from '../../ui/fields.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { NO_ORIGIN, originOf, setJoin, setOrigin, stackWith, startJoin } from './combining-edits.ts';
import { descriptionOf, sampleOf } from './descriptions.ts';
import { choiceAt, edit, editSheet, settings, type SheetRef } from './draft.ts';
import { JoinColumns } from './JoinColumns.tsx';
import { sheetLists } from './masters.ts';
import { OriginColumn } from './OriginColumn.tsx';
import { goBack } from './place.ts';
import { proposeIds } from './proposals.ts';
import { partsIn, sheetsIn, stackMates, type Part } from './tables.ts';

function Stacking({ at }: { at: SheetRef }) {
  const choice = choiceAt(at);
  const mates = stackMates(settings.value, choice);
  const targets = [
    ...new Set(
      sheetsIn(settings.value)
        .filter((other) => other !== choice && !other.join)
        .map(outputNameOf),
    ),
  ];
  if (targets.length === 0) return null;
  return (
    <div>
      <Field
        label="Stack with another sheet"
        hint={
          mates.length > 0 &&
          'Columns line up by name. A column that is private in one sheet is private in all.'
        }
      >
        <select
          value={mates[0] ? outputNameOf(mates[0]) : ''}
          onChange={({ currentTarget }) =>
            edit((copy) => stackWith(copy, choiceAt(at, copy), currentTarget.value))
          }
        >
          <option value="">No, keep it separate</option>
          {targets.map((name) => (
            <option value={name}>{name}</option>
          ))}
        </select>
      </Field>
    </div>
  );
}

function TabPattern({ at }: { at: SheetRef }) {
  const choice = choiceAt(at);
  const typed = useSignal(choice.pattern ?? '');
  const pattern = typed.value.trim();
  const isUsable = hasWildcard(pattern) && fits(pattern, choice.name);
  const tabs =
    sheetLists.value
      .get(item(settings.value.masters, at.master).id)
      ?.filter(({ name }) => fits(pattern, name)) ?? [];
  const apply = () =>
    edit((copy) => {
      const [master, own] = [item(copy.masters, at.master), choiceAt(at, copy)];
      const wanted = isUsable ? pattern : undefined;
      for (const member of [own, ...stackMates(copy, own).filter((mate) => master.sheets.includes(mate))])
        member.pattern = wanted !== undefined && fits(wanted, member.name) ? wanted : undefined;
      if (wanted === undefined) return;
      own.stack = true;
      if (!choice.pattern && !originOf(copy, own).originColumn)
        setOrigin(copy, own, { originColumn: 'Source', originHolds: 'tab' });
      // Forget which tabs the master had, so that the review treats existing tabs as new and adds those that fit.
      delete master.knownSheets;
    });
  const found =
    tabs.length > 0
      ? `Now: ${listed(
          tabs.map(({ name }) => name),
          4,
        )}. `
      : '';
  return (
    <div class="stack">
      <Field
        label="Stack all tabs named like"
        hint={
          isUsable
            ? `${found}New tabs that fit are added at each refresh, with the columns chosen here.`
            : 'For a new tab every month. * stands for any text.'
        }
      >
        <input
          value={typed.value}
          placeholder="2026-*"
          onInput={({ currentTarget }) => (typed.value = currentTarget.value)}
          onChange={apply}
        />
      </Field>
      {pattern !== '' && !isUsable && (
        <Notice tone="warning">The pattern needs a *, and must fit the name {choice.name}.</Notice>
      )}
    </div>
  );
}

const namesIn = (choice: SheetChoice | undefined) => choice?.columns?.map(({ name }) => name) ?? [];

const samplesIn = (part: Part | undefined) =>
  (part && descriptionOf(part)?.columns.map((info) => sampleOf(info.name, [info]))) ?? [];

function Joining({ at }: { at: SheetRef }) {
  const choice = choiceAt(at);
  const { join } = choice;
  const others = sheetsIn(settings.value).filter((other) => other !== choice && !other.join);
  const namesOf = (to: string) => namesIn(others.find((other) => outputNameOf(other) === to));
  function joinTo(to: string) {
    const [own, theirs] = [namesIn(choice), namesOf(to)];
    const shared = own.find((name) => findByName(theirs, name, (text) => text));
    const matches = findByName(theirs, shared ?? '', (text) => text) ?? theirs[0] ?? '';
    const samplesOf = (sheet?: SheetChoice) =>
      samplesIn(partsIn(settings.value).find((part) => part.choice === sheet));
    const target = others.find((other) => outputNameOf(other) === to);
    const ids = proposeIds(samplesOf(choice), samplesOf(target)) ?? { on: shared ?? own[0] ?? '', matches };
    edit((copy) => {
      const own = choiceAt(at, copy);
      own.rowKeys = undefined;
      if (to === '') setJoin(own, undefined);
      else startJoin(copy, own, { to, ...ids });
    });
  }
  if (others.length === 0 && !join) return null;
  return (
    <>
      <Field
        label="Add its columns to another sheet"
        hint={
          join && `Rows are matched by id. Each row of ${join.to} gets the values of its match in this sheet.`
        }
      >
        <select value={join?.to ?? ''} onChange={({ currentTarget }) => joinTo(currentTarget.value)}>
          <option value="">No, keep it separate</option>
          {[...new Set([...others.map(outputNameOf), ...(join ? [join.to] : [])])].map((name) => (
            <option value={name}>{name}</option>
          ))}
        </select>
      </Field>
      {join && (
        <JoinColumns
          join={join}
          own={namesIn(choice)}
          theirs={namesOf(join.to)}
          onChange={(changed) => editSheet(at, (copy) => setJoin(copy, changed))}
        />
      )}
    </>
  );
}

/** Adds a second copy of a sheet. It starts with the same choices, so nobody can read more in it than in the first. */
function publishAgain(at: SheetRef): void {
  edit((copy) => {
    const choice = choiceAt(at, copy);
    const renameAs = distinctNames([...sheetsIn(copy).map(outputNameOf), choice.name], (name) =>
      name.toLowerCase(),
    ).pop();
    const alone = { stack: undefined, pattern: undefined, join: undefined, ...NO_ORIGIN };
    item(copy.masters, at.master).sheets.splice(at.sheet + 1, 0, {
      ...structuredClone(choice),
      ...alone,
      renameAs,
    });
  });
  goBack();
}

export function Combining({ at }: { at: SheetRef }) {
  const { join, stack } = choiceAt(at);
  return (
    <>
      {!join && <Stacking at={at} />}
      {!join && <TabPattern at={at} />}
      {!join && <OriginColumn at={at} />}
      {!stack && <Joining at={at} />}
      <button type="button" class="link" onClick={() => publishAgain(at)}>
        Publish this sheet again, with other rows or columns
      </button>
    </>
  );
}
