// Finds each reader's own manager, for a rule with `above`.
import { at, type Problem } from '../failure.ts';
import { peopleIn } from './addresses.ts';
import type { AudienceRule } from './audience.ts';
import { circleIn, fromTheBottom } from './hierarchy.ts';
import { circleProblem, type Findings } from './reader-findings.ts';
import { cellFor, spotOf, type PublishedRow, type Rows } from './row-cells.ts';
import type { SourceColumn, Rule } from './rules.ts';

const peopleAt = (output: Rows, row: PublishedRow, place: SourceColumn | undefined) =>
  place ? peopleIn(cellFor(output, row, place)).people : [];

/**
 * A stack may have regions, whose managers are in each other's sheets, or months, which list the same people again. If
 * a manager's own manager differs from month to month, each month gets a rule of its own, so that whoever was above in
 * January does not read February.
 */
export function perPeriod(output: Rows, rule: Rule, rows: PublishedRow[]): Rule[] {
  if (rule.uses.filter(Boolean).length < 2) return [rule];
  const [sheets, managers, readers] = [
    new Map<number, Set<string>>(),
    new Map<string, Set<string>>(),
    new Set<string>(),
  ];
  for (const row of rows) {
    const { column, above } = rule.uses[row.source] ?? {};
    const named = peopleAt(output, row, column);
    for (const manager of named) readers.add(manager);
    for (const person of peopleAt(output, row, above)) {
      sheets.set(row.source, (sheets.get(row.source) ?? new Set()).add(person));
      managers.set(person, (managers.get(person) ?? new Set()).add(String(named)));
    }
  }
  if (![...readers].some((reader) => (managers.get(reader)?.size ?? 0) > 1)) return [rule];
  const periods: { sources: number[]; people: Set<string> }[] = [];
  for (const source of rule.uses.keys()) {
    const own = [...(sheets.get(source) ?? [])];
    const fitting = periods.find(
      ({ people }) => 2 * own.filter((one) => people.has(one)).length <= Math.min(own.length, people.size),
    );
    const period = fitting ?? at(periods, periods.push({ sources: [], people: new Set() }) - 1);
    period.sources.push(source);
    for (const person of own) period.people.add(person);
  }
  if (periods.length === 1) return [rule];
  return periods.map(({ sources }) => ({
    ...rule,
    period: at(output.sources, at(sources, 0)).sheet.reviewedPlace,
    uses: rule.uses.map((use, source) => (sources.includes(source) ? use : undefined)),
  }));
}

/** Links each reader to those above them. `named` has the managers that each row names. */
export function chainsOf(
  output: Rows,
  rule: Rule,
  rows: PublishedRow[],
  named: string[][],
  findings: Findings,
  problems: Problem[],
): Pick<AudienceRule, 'below' | 'notFound'> {
  const spotAt = (position: number) => {
    const row = at(rows, position);
    return spotOf(output, row, at([rule.uses[row.source]?.column ?? []].flat(), 0));
  };
  // For each reader, the first row that names them, and then the rows that are theirs.
  const readers = new Map<string, { first: number; own: number[] }>();
  named.forEach((people, position) => {
    for (const manager of people)
      if (!readers.has(manager)) readers.set(manager, { first: position, own: [] });
  });
  const label = rule.aboveLabel ?? '';
  named.forEach((_, position) => {
    const row = at(rows, position);
    const place = rule.uses[row.source]?.above;
    if (!place) return;
    const { people, hasOther } = peopleIn(cellFor(output, row, place));
    if (hasOther) findings.add({ kind: 'no-address', label, spot: spotOf(output, row, place) });
    for (const person of people) readers.get(person)?.own.push(position);
  });

  const below = new Map<string, Map<string, number>>();
  for (const [person, { first, own }] of readers) {
    if (own.length === 0) findings.add({ kind: 'not-found', label, spot: spotAt(first), person });
    const differing = new Map(own.map((position) => [String(at(named, position)), position]));
    for (const [managers, position] of differing) {
      if (differing.size > 1)
        findings.add({
          kind: 'two-managers',
          label: rule.label,
          spot: spotAt(position),
          person: `${person} ${managers}`,
        });
      for (const manager of at(named, position))
        below.set(manager, (below.get(manager) ?? new Map()).set(person, position));
    }
  }
  const links = new Map([...below].map(([manager, team]) => [manager, [...team.keys()]]));
  const ordered = fromTheBottom(links);
  const notFound = [...readers].flatMap(([person, { own }]) => (own.length === 0 ? person : []));
  if (ordered.length === links.size) return { below: ordered, notFound };
  const circle = circleIn(links, ordered).flatMap(
    ([manager, person]) => below.get(manager)?.get(person) ?? [],
  );
  problems.push(circleProblem(rule.label, circle.map(spotAt)));
  return { below: [] };
}
