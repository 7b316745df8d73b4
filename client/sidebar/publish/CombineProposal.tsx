// Offers to stack sheets that are alike, to join those that share an id, and to name a monthly file for all its months.
// Nothing is changed unasked.
import { signal } from '@preact/signals';
import type { Settings } from '../../../shared/settings.ts';
import { listed, listedNames, quoted, withoutExtension } from '../../../shared/wording.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { session } from '../session.ts';
import { renameTable, sharedName, stackWith, startJoin } from './combining-edits.ts';
import { samplesOf } from './descriptions.ts';
import { choiceAt, edit, settings } from './draft.ts';
import { cloneTitleFor } from './masters.ts';
import { areAlike, holdsAddresses, proposeIds, withoutMonth } from './proposals.ts';
import { placeOfPart } from './TableCard.tsx';
import { named, tablesIn, type Table } from './tables.ts';

interface Proposal {
  text: string;
  label: string;
  refusal?: string;
  apply(copy: Settings): void;
}

const declined = signal<string[]>([]);

const headersOf = ({ members: [{ choice }] }: Table) => choice.columns?.map(({ name }) => name) ?? [];
const titleOf = (table: Table) =>
  table.members.length > 1 ? quoted(table.name) : placeOfPart(table.members[0]);
const isSameSheet = ({ members: [one] }: Table, { members: [other] }: Table) =>
  one.master.id === other.master.id && one.choice.name === other.choice.name;

/** A sheet that is in the clone on its own was left that way on purpose. */
function isFree({ name, members }: Table): boolean {
  const { published } = session.value;
  return members.length === 1 && !(published && tablesIn(published).some((table) => table.name === name));
}

function stacking(target: Table, tables: Table[]): Proposal[] {
  const others = tables
    .slice(isFree(target) ? tables.indexOf(target) + 1 : 0)
    .filter(
      (other) =>
        isFree(other) && !isSameSheet(other, target) && areAlike(headersOf(other), headersOf(target)),
    );
  if (others.length === 0) return [];
  const parts = [target, ...others].map(({ members: [part] }) => part);
  return [
    {
      text: `${listed([target, ...others].map(titleOf), 4)} have much the same columns. They can be one table, which you set up once.`,
      label: 'Stack them',
      apply(copy) {
        for (const { members } of others) stackWith(copy, choiceAt(members[0].ref, copy), target.name);
        if (!isFree(target)) return;
        const name = sharedName(parts.map(({ choice }) => choice.name)) || 'Combined';
        if (
          !copy.clone.id &&
          copy.clone.title === cloneTitleFor(copy.masters[0]?.title ?? '') &&
          copy.masters.length > 1
        )
          copy.clone.title = cloneTitleFor(name);
        if (named(copy, name).length === 0) renameTable(copy, choiceAt(target.members[0].ref, copy), name);
      },
    },
  ];
}

/** The main table is a stack, or else names people, or else was added first. */
function joining(tables: Table[]): Proposal[] {
  const weightOf = (table: Table) =>
    2 * Number(!isFree(table)) + Number(samplesOf(table).some(holdsAddresses));
  const ranked = [...tables].sort((a, b) => weightOf(b) - weightOf(a));
  return ranked.flatMap((target, rank) =>
    ranked.slice(rank + 1).flatMap((other): Proposal[] => {
      const [{ ref, choice }] = other.members;
      const isSetUp = choice.readers ?? choice.keysByRow ?? choice.stack ?? choice.rename;
      const mayJoin =
        isFree(other) &&
        !isSetUp &&
        other.joined.length === 0 &&
        !areAlike(headersOf(other), headersOf(target));
      const ids = mayJoin && proposeIds(samplesOf(other), samplesOf({ ...target, joined: [] }));
      if (!ids) return [];
      return [
        {
          text:
            typeof ids.on === 'string'
              ? `The column ${quoted(ids.on)} of ${titleOf(other)} seems to hold the same ids as ${listedNames([ids.matches].flat())} of ${titleOf(target)}. Its other columns can be added to the matching rows.`
              : `The rows of ${titleOf(other)} seem to match those of ${titleOf(target)} by ${listedNames(ids.on)} together. Its other columns can be added to the matching rows.`,
          label: 'Match them',
          apply: (copy) => startJoin(copy, choiceAt(ref, copy), { to: target.name, ...ids }),
        },
      ];
    }),
  );
}

/** The first month's file would give its name to the clone, and so to every later month and every mail. */
function naming([table, ...others]: Table[]): Proposal[] {
  if (!table || others.length > 0 || table.members.length > 1 || settings.value.clone.id) return [];
  const [{ master, ref }] = table.members;
  const title = master.title ?? '';
  const name = withoutMonth(withoutExtension(title));
  if (!name || settings.value.clone.title !== cloneTitleFor(title)) return [];
  return [
    {
      text: `${quoted(title)} is named after a month. If you will add later months, readers need a name that suits them all.`,
      label: `Call it ${quoted(name)}`,
      refusal: 'Keep the name',
      apply(copy) {
        copy.clone.title = cloneTitleFor(name);
        if (withoutMonth(table.name) !== undefined) renameTable(copy, choiceAt(ref, copy), name);
      },
    },
  ];
}

export function CombineProposal({ tables }: { tables: Table[] }) {
  const proposal = [
    ...tables.flatMap((table) => stacking(table, tables)),
    ...joining(tables),
    ...naming(tables),
  ].find(({ text }) => !declined.value.includes(text));
  if (!proposal) return null;
  return (
    <section class="proposal stack" aria-label="Suggestion">
      <p>{proposal.text}</p>
      <div class="row wrap">
        <button type="button" onClick={() => edit(proposal.apply)}>
          {proposal.label}
        </button>
        <LinkButton onClick={() => (declined.value = [...declined.value, proposal.text])}>
          {proposal.refusal ?? 'Keep them apart'}
        </LinkButton>
      </div>
    </section>
  );
}
