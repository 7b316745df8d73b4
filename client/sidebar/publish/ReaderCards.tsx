// The answers to "Who may read this?" for one table, and those that its values suggest.
import type { ComponentChildren } from 'preact';
import { hasWildcard } from '../../../shared/plan/names.ts';
import type { Key, ReaderRule } from '../../../shared/settings.ts';
import { listed, quoted } from '../../../shared/wording.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { Icon, type IconName } from '../../ui/Icon.tsx';
import { everyReaderSentence, READER_ICONS, sentenceFor, type Reader } from '../../ui/readers.ts';
import { session } from '../session.ts';
import { samplesOf } from './descriptions.ts';
import { aim, settings } from './draft.ts';
import { columnsOpenedBy, type EncryptedColumn } from './key-edits.ts';
import { go, type Place } from './place.ts';
import { proposeReaders } from './proposals.ts';
import { rowKeySets } from './row-key-edits.ts';
import { everyReaderOf, privateNames, readerOf, rulesOf } from './rule-edits.ts';
import { partsOf, type Table } from './tables.ts';

const KINDS = { generated: 'A generated key', password: 'A password', address: "The reader's own key" };

interface CardProps {
  icon: IconName;
  name: string;
  edit: Place;
  hint?: string;
  children: ComponentChildren;
}

function Card({ icon, name, edit, hint, children }: CardProps) {
  return (
    <li class="card with-glyph">
      <Icon name={icon} />
      <div class="grow">
        <p>{children}</p>
        <div class="row">
          <p class="hint grow">{hint}</p>
          <LinkButton of={name} onClick={() => go(edit)}>
            Edit
          </LinkButton>
        </div>
      </div>
    </li>
  );
}

function Proposed({ table, rule }: { table: Table; rule: ReaderRule }) {
  const column = quoted(rule.column ?? '');
  return (
    <li class="proposal stack">
      <p>
        {rule.above
          ? `The column ${column} seems to name each person's manager. Managers can read the rows of everyone below them.`
          : `The column ${column} holds e-mail addresses. Each of these people can read their own rows.`}
      </p>
      <button type="button" onClick={() => go({ name: 'rule', table, rule, isNew: true })}>
        Choose what they see<span class="unseen"> in {rule.column}</span>
      </button>
    </li>
  );
}

function hintFor({ kind, address }: Key): string {
  const isPublished = address && session.value.published?.keys?.some((key) => key.address === address);
  return KINDS[kind] + (isPublished ? '' : ', not yet published');
}

function hintForRule(table: Table, { people, opens }: ReaderRule): string | undefined {
  const patterns = opens.filter(
    (one) => hasWildcard(one) && partsOf(table).some(({ choice }) => choice.encrypt?.includes(one)),
  );
  if (patterns.length > 0) return `They also get later columns like ${listed(patterns)}.`;
  return people && listed(people, 2);
}

function cardsOf(table: Table): { reader: Reader; edit: Place; hint?: string }[] {
  const here = (columns: EncryptedColumn[]) =>
    columns.flatMap(({ sheet, name }) => (sheet.toLowerCase() === table.name.toLowerCase() ? name : []));
  const belongsHere = (columns: EncryptedColumn[]) => columns.length === 0 || here(columns).length > 0;
  return [
    ...rulesOf(table).map((rule) => ({
      reader: readerOf(table, rule),
      edit: { name: 'rule' as const, table, rule, isNew: false },
      hint: hintForRule(table, rule),
    })),
    ...rowKeySets(settings.value)
      .filter(({ opens }) => belongsHere(opens))
      .map((set) => ({
        reader: { kind: 'values' as const, name: set.column, columns: here(set.opens) },
        edit: { name: 'row-keys' as const, earlier: set },
      })),
    ...(settings.value.keys ?? [])
      .map((key) => ({ key, opens: columnsOpenedBy(settings.value, key.name) }))
      .filter(({ opens }) => belongsHere(opens))
      .map(({ key, opens }) => ({
        reader: { kind: 'key' as const, name: key.name, columns: here(opens) },
        edit: { name: 'key' as const, earlier: key },
        hint: hintFor(key),
      })),
  ];
}

export function ReaderCards({ table }: { table: Table }) {
  const cards = cardsOf(table);
  const rules = rulesOf(table);
  const everyReader = everyReaderOf(table);
  const unread = privateNames(table).filter(
    (name) => !cards.some(({ reader }) => reader.columns.includes(name)),
  );
  const hasOwnRows = rules.length > 0 || table.members.some(({ choice }) => choice.keysByRow);
  const wantsProposals =
    aim.value !== 'hide-columns' && privateNames(table).length > 0 && !session.value.published;
  const proposed = (wantsProposals ? proposeReaders(samplesOf(table)) : []).filter(
    ({ column }) =>
      !cards.some(({ reader }) => reader.name === column) && (aim.value !== undefined || cards.length === 0),
  );
  const lacksAddresses = aim.value === 'own-rows' && cards.length + proposed.length === 0;
  return (
    <section class="stack" aria-label="Who may read this?">
      <h2>Who may read this?</h2>
      {cards.length + proposed.length > 0 && (
        <ul class="stack">
          {cards.map(({ reader, edit, hint }) => (
            <Card icon={READER_ICONS[reader.kind]} name={reader.name} edit={edit} hint={hint}>
              {sentenceFor(reader)}
            </Card>
          ))}
          {everyReader && (
            <Card icon="eye" name="the rows for every reader" edit={{ name: 'every-reader', table }}>
              {everyReaderSentence(everyReader)}
            </Card>
          )}
          {proposed.map((rule) => (
            <Proposed table={table} rule={rule} />
          ))}
        </ul>
      )}
      {lacksAddresses && (
        <div class="proposal stack">
          <p>
            No column seems to hold e-mail addresses. You can hand out a key for each name or team instead.
          </p>
          <button type="button" onClick={() => go({ name: 'row-keys' })}>
            Choose the column
          </button>
        </div>
      )}
      {unread.length > 0 && (
        <p class="hint">
          {hasOwnRows
            ? `Nobody can read ${listed(unread, 4)} yet.`
            : `Unless you add readers for ${listed(unread, 4)}, you get one new key for ${unread.length === 1 ? 'it' : 'them'}.`}
        </p>
      )}
      <button type="button" onClick={() => go({ name: 'readers', table })}>
        Add readers
      </button>
    </section>
  );
}
