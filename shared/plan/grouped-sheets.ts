// What is wrong with a sheet's keys by row, or worth a warning.
import type { Problem } from '../failure.ts';
import { counted, listed, quoted } from '../wording.ts';
import { withholds } from './groups.ts';
import { givesRows } from './joins.ts';
import { fold } from './names.ts';
import type { Output, OutputColumn } from './outputs.ts';
import type { PlannedOutput } from './selection.ts';
import type { Warning } from './warnings.ts';

type Rows = Omit<PlannedOutput, 'anchor'>;

/** The values of the groups that have a published row. */
export const groupsIn = ({ sources }: Rows): string[] =>
  [...new Set(sources.flatMap(({ selection }) => selection.groups))].flatMap((value) => value ?? []);

export function groupProblems({ name, sources, columns }: Output, portable: boolean): Problem[] {
  const grouped = sources.flatMap((source, position) =>
    source.grouping ? [{ ...source.grouping, source, position }] : [],
  );
  const [first] = grouped;
  if (!first) return [];
  const isWithheld = ({ rowSet, picks }: OutputColumn) =>
    rowSet !== undefined && sources.some((source, position) => withholds(source, picks[position]));
  const isEncrypted = ({ index, position }: typeof first) =>
    columns.some(({ encrypted, picks }) => encrypted && picks[position]?.column.index === index);
  const keys = `Keys for each ${quoted(first.label)} in ${quoted(name)}`;
  return [
    ...(portable
      ? []
      : [
          `${keys} need the About sheet. Tick "Let people read it without the add-on", or set clone.portable in a script.`,
        ]),
    ...(columns.some(({ rowSet }) => rowSet !== undefined)
      ? []
      : [`${keys} would open nothing. Choose an encrypted column for them, or remove them.`]),
    ...grouped
      .filter(isEncrypted)
      .map(
        ({ label, source }) =>
          `${quoted(label)} in ${source.sheet.place} is encrypted, but keys by row show everyone which rows share its values. Copy or skip it, or choose another column.`,
      ),
    ...(grouped.some(({ set }) => set !== first.set) || columns.some(isWithheld)
      ? [
          `${listed(grouped.map(({ source }) => source.sheet.place))} are stacked, and have different keys by row. Give them the same.`,
        ]
      : []),
  ].map((message) => ({ code: 'bad-settings', message }));
}

export function groupWarnings(output: Rows): Warning[] {
  const { name, sources } = output;
  const label = sources.find(({ grouping }) => grouping)?.grouping?.label;
  if (label === undefined) return [];
  const skipped = sources.filter(
    ({ grouping, picks }) => grouping && !picks.some(({ column }) => column.index === grouping.index),
  );
  const ungrouped = sources
    .filter((source) => givesRows(source) && !source.grouping)
    .map(({ sheet }) => sheet.place);
  const spellings = new Map<string, string>();
  const twins = groupsIn(output).flatMap((value) => {
    const first = spellings.get(fold(value));
    spellings.set(fold(value), first ?? value);
    return first === undefined ? [] : [`${quoted(first)} and ${quoted(value)}`];
  });
  // Scripts log these messages, so an example is given only if the grouping column is not skipped.
  const examples = skipped.length > 0 ? '' : `, such as ${twins[0]}`;
  const messages = [
    ...(skipped.length > 0
      ? [
          `${quoted(label)} is skipped in ${quoted(name)}, but everyone can still tell which rows share its value, since they share a key.`,
        ]
      : []),
    ...(twins.length > 0
      ? [
          `${quoted(label)} in ${quoted(name)} has ${counted(twins.length, 'value')} that only case or spacing tells from another${examples}. Each gets its own key. If they are one group, spell them alike.`,
        ]
      : []),
    ...(ungrouped.length > 0
      ? [`The rows of ${listed(ungrouped)} belong to no group, so only keys for whole columns open them.`]
      : []),
  ];
  return messages.map((message) => ({ code: 'groups', message }));
}
