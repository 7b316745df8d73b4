// Reads whom each published row names, and from that works out the sheet's audience.
import { cellName } from '../a1.ts';
import { BLANK, isBlank, type Cell } from '../cells.ts';
import { at, type Problem } from '../failure.ts';
import { peopleIn, type Named } from './addresses.ts';
import type { Audience, AudienceRule } from './audience.ts';
import { cellAt } from './body.ts';
import { groupOf } from './groups.ts';
import { circleIn, fromTheBottom } from './hierarchy.ts';
import { givesRows } from './joins.ts';
import { fold } from './names.ts';
import type { Output } from './outputs.ts';
import { goesByRow, type Place, type Rule } from './rules.ts';
import { circleProblem, Findings } from './reader-findings.ts';
import type { PlannedSource } from './selection.ts';

type Rows = Omit<Output, 'sources'> & { sources: PlannedSource[] };

/** A published row: its source's position, and its own among that source's. */
export interface PublishedRow {
  source: number;
  position: number;
}

/** With `most`, it gives only the first rows of each source. */
export const publishedRows = ({ sources }: Pick<Rows, 'sources'>, most = Infinity): PublishedRow[] =>
  sources.flatMap((one, source) =>
    givesRows(one) ? one.selection.rows.slice(0, most).map((_, position) => ({ source, position })) : [],
  );

/** The row under the header of a column's own sheet that a published row draws on, or -1 where a join found none. */
function rowFor(
  { sources }: Pick<Rows, 'sources'>,
  { source, position }: PublishedRow,
  place: Place,
): number {
  const { selection, matches } = at(sources, source);
  const join = place.source - (sources.length - matches.length);
  return (place.source === source ? selection.rows : selection.joinedRows[join])?.[position] ?? -1;
}

export function cellFor(
  output: Pick<Rows, 'sources'>,
  row: PublishedRow,
  place: Place,
): ReturnType<typeof cellAt> {
  const own = rowFor(output, row, place);
  return own < 0 ? BLANK : cellAt(at(output.sources, place.source).sheet.body, own, place.index);
}

export function spotOf(output: Pick<Rows, 'sources'>, row: PublishedRow, place: Place) {
  const { sheet } = at(output.sources, place.source);
  return { sheet, cell: cellName(sheet.table.header.end + rowFor(output, row, place), place.index) };
}

function namedIn(rule: Rule, cell: Cell): Named {
  if (rule.kind !== 'values') return isBlank(cell) ? { people: [] } : peopleIn(cell);
  const value = groupOf(cell);
  return { people: value === undefined ? [] : [value] };
}

function isForEveryReader({ sheet, everyReader }: PlannedSource, position: number, rows: number[]): boolean {
  if (!everyReader) return false;
  const { value, shown } = cellAt(sheet.body, at(rows, position), everyReader.index);
  return [value, shown].some((text) => text !== undefined && everyReader.values.includes(fold(String(text))));
}

/** Links each reader to those above them, through the rows in which `above` finds the reader. */
function hierarchyOf(
  output: Rows,
  rule: Rule,
  rows: PublishedRow[],
  named: string[][],
  findings: Findings,
  problems: Problem[],
): AudienceRule['below'] {
  const below = new Map<string, Map<string, PublishedRow>>();
  const known = new Set<string>();
  rows.forEach((row, position) => {
    const place = rule.uses[row.source]?.above;
    if (!place || !named[position]) return;
    const { people, hasOther } = namedIn(rule, cellFor(output, row, place));
    if (hasOther) findings.add('no-address', rule.aboveLabel ?? '', spotOf(output, row, place));
    for (const person of people) {
      known.add(person);
      for (const manager of at(named, position))
        below.set(manager, (below.get(manager) ?? new Map()).set(person, row));
    }
  });
  const spotAt = (row: PublishedRow) =>
    spotOf(output, row, at([rule.uses[row.source]?.column ?? []].flat(), 0));
  const readers = new Set<string>();
  named.forEach((people, position) => {
    for (const manager of people) {
      if (!known.has(manager) && !readers.has(manager))
        findings.add('not-found', rule.aboveLabel ?? '', spotAt(at(rows, position)));
      readers.add(manager);
    }
  });
  const links = new Map(
    [...below].map(([manager, team]) => [manager, [...team.keys()].filter((one) => readers.has(one))]),
  );
  const ordered = fromTheBottom(links);
  if (ordered.length === links.size) return ordered.filter(([, team]) => team.length > 0);
  const circle = circleIn(links, ordered).flatMap(
    ([manager, person]) => below.get(manager)?.get(person) ?? [],
  );
  problems.push(circleProblem(rule.label, circle.map(spotAt)));
  return [];
}

/** Gives nothing for a sheet with no rules. */
export function audienceOf(output: Rows, problems: Problem[], findings: Findings): Audience | undefined {
  if (output.rules.length === 0) return undefined;
  const rows = publishedRows(output);
  const isCommon = rows.map(({ source, position }) => {
    const own = at(output.sources, source);
    return isForEveryReader(own, position, own.selection.rows);
  });
  // For each rule, the readers that each row names. A row for every reader has no list.
  const named = output.rules.map((rule) => {
    const lists: string[][] = [];
    (goesByRow(rule) ? rows : []).forEach((row, position) => {
      if (isCommon[position]) return;
      const place = rule.uses[row.source]?.column;
      const { people, hasOther } = place
        ? namedIn(rule, cellFor(output, row, place))
        : ({ people: [] } as Named);
      if (place && hasOther) findings.add('no-address', rule.label, spotOf(output, row, place));
      lists[position] = people;
    });
    return lists;
  });
  const numbers = new Map<string, number>();
  const readers = output.rules.map(({ people }) => new Map(people.map((one) => [one, [] as number[]])));
  const bundles = Uint32Array.from(rows, (_, position) => {
    const lists = named.map((all) => all[position] ?? []);
    const signature = isCommon[position] ? '' : JSON.stringify(lists);
    const known = numbers.get(signature);
    if (known !== undefined) return known;
    lists.forEach((people, rule) => {
      const own = at(readers, rule);
      for (const person of people) (own.get(person) ?? own.set(person, []).get(person))?.push(numbers.size);
    });
    return numbers.set(signature, numbers.size).size - 1;
  });
  return {
    sheet: output.name,
    headers: output.columns.map(({ name }) => name),
    rules: output.rules.map((rule, index) => ({
      kind: rule.kind,
      set: rule.set,
      label: rule.label,
      columns: output.columns.flatMap(({ rules }, column) => (rules.includes(rule) ? column : [])),
      readers: [...at(readers, index)],
      below:
        rule.kind === 'above' ? hierarchyOf(output, rule, rows, at(named, index), findings, problems) : [],
    })),
    bundles,
    masterRows: Uint32Array.from(rows, ({ source, position }) =>
      at(at(output.sources, source).selection.rows, position),
    ),
    common: numbers.get(''),
  };
}
