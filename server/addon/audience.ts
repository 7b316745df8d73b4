// Everyone who can be mailed a link: the people whom the rules name, and groups that have an address beside them.
import { cellOf } from '../../shared/cells.ts';
import type { Group, Input } from '../../shared/contract.ts';
import { PEOPLE } from '../../shared/contract/people.ts';
import type { Mailing } from '../../shared/contract/sending.ts';
import { Failure, problemOf, type Problem } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { peopleIn } from '../../shared/plan/addresses.ts';
import { groupBy } from '../../shared/plan/names.ts';
import { outputNameOf, type Settings } from '../../shared/settings.ts';
import { installedReaderUrl } from '../google/installation.ts';
import { readRevision } from '../memory/record.ts';
import type { Setup } from '../memory/setups.ts';
import { isPause } from '../publish/read/pausing.ts';
import type { Choices } from '../send/choices.ts';
import type { MailingList, Recipient } from '../send/queue.ts';
import { contentOf, peopleOf } from './people.ts';
import { confirmNotesSent, groupsOf } from './publishing.ts';

/** Each set of keys by row, with its own column and the unencrypted ones of its sheets and those joined to them. */
function setsIn({ masters }: Settings): Mailing['sets'] {
  const all = masters.flatMap(({ sheets }) => sheets);
  const grouped = groupBy(all, ({ keysByRow, rowKeys }) => (keysByRow && rowKeys ? [rowKeys.set] : []));
  return [...grouped].map(([set, sheets]) => {
    const names = sheets.flatMap((sheet) => [sheet.name, outputNameOf(sheet)]);
    const joined = all.filter(({ join }) => join && names.includes(join.to));
    const columns = [...sheets, ...joined].flatMap((sheet) => sheet.columns ?? []);
    const column = sheets[0]?.keysByRow ?? '';
    const candidates = columns.flatMap(({ name, action }) =>
      action === 'encrypt' && name !== column ? [] : name,
    );
    return { set, column, candidates: [...new Set(candidates)], withoutAddress: 0 };
  });
}

/** A failure is added to `problems`, so that people still get their mail. One that only pauses the call is thrown. */
function listedGroups(setup: Setup, input: Input<'listGroups'>, problems: Problem[]): Group[] | undefined {
  try {
    return groupsOf(setup, input);
  } catch (error) {
    if (!(error instanceof Failure) || error.code === 'busy' || isPause(error)) throw error;
    return void problems.push(problemOf(error));
  }
}

export function audienceOf(
  setup: Setup,
  settings: Settings,
  { cloneId, addressColumns = [] }: Choices,
): MailingList & Pick<Mailing, 'sets'> {
  const recipients: Recipient[] = [];
  const pending: MailingList['pending'] = [];
  for (const { id, address, name, rowNames, privateKey, keyId, content, isNew, isRemoved } of peopleOf(setup)
    .people) {
    const holder = { set: PEOPLE, id };
    if (privateKey)
      recipients.push({ id, address, name, rowNames, holder, privateKey, keyId, content, isNew });
    else if (!isRemoved) pending.push({ id, address, holder });
  }
  const problems: Problem[] = [];
  const unaddressed: string[] = [];
  const sets = setsIn(settings);
  const recorded = sets.length > 0 && addressColumns.length > 0 ? readRevision(cloneId).ledger.groups : {};
  for (const listed of sets) {
    const { set } = listed;
    const beside = addressColumns.find((entry) => entry.set === set)?.column;
    const groups = beside ? listedGroups(setup, { set, beside }, problems) : [];
    for (const { id, label, privateKey, isNew, isPublished, beside: text } of groups ?? []) {
      const addresses = peopleIn(cellOf(text ?? '')).people;
      if (addresses.length === 0) listed.withoutAddress += 1;
      const known = recorded[set]?.[id];
      const content = known?.contents && contentOf(known);
      const key = {
        holder: { set, id },
        name: label,
        content,
        privateKey,
        keyId: digestOf(privateKey, 8),
        isNew,
      };
      if (addresses.length === 0) unaddressed.push(key.keyId);
      for (const address of addresses)
        (isPublished ? recipients : pending).push({ ...key, id: digestOf(set + id + address, 12), address });
    }
  }
  return {
    clone: { id: cloneId, title: settings.clone.title ?? '' },
    readerUrl: settings.clone.portable ? (settings.clone.readerUrl ?? installedReaderUrl()) : undefined,
    recipients,
    pending,
    unaddressed,
    holdsMaster: settings.masters.some(({ id }) => id === cloneId),
    sets,
    problem: problems[0]?.message,
    markHandedOut(given) {
      for (const [set, own] of groupBy(given, ({ holder }) => [holder.set]))
        confirmNotesSent(setup, { set, ids: own.map(({ holder }) => holder.id) });
      for (const recipient of given) recipient.isNew = false;
    },
  };
}
