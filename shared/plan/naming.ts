// Reads whom each published row names, and from that works out the sheet's audience.
import { isBlank, type Cell } from '../cells.ts';
import { at, type Problem } from '../failure.ts';
import { peopleIn, type CellAddresses } from './addresses.ts';
import type { Audience } from './audience.ts';
import { cellAt } from './body.ts';
import { groupOf } from './groups.ts';
import { chainsOf, perPeriod } from './managers.ts';
import { fold } from './names.ts';
import type { Output } from './outputs.ts';
import { Findings } from './reader-findings.ts';
import { cellFor, publishedRows, spotOf, type PublishedRow, type Rows } from './row-cells.ts';
import { goesByRow, type Rule } from './rules.ts';
import type { PlannedOutput, PlannedSource } from './selection.ts';

function namedIn(rule: Rule, cell: Cell): CellAddresses {
  if (rule.kind !== 'values') return isBlank(cell) ? { people: [] } : peopleIn(cell);
  const value = groupOf(cell);
  return { people: value === undefined ? [] : [value] };
}

function isForEveryReader({ sheet, everyReader, selection }: PlannedSource, position: number): boolean {
  if (!everyReader) return false;
  const { value, shown } = cellAt(sheet.body, at(selection.rows, position), everyReader.index);
  return [value, shown].some((text) => text !== undefined && everyReader.values.includes(fold(String(text))));
}

/** Rows that a manager reads, and whose own person has no address. A row that nobody reads has a warning of its own. */
function findMissingOwners(
  output: Rows,
  rules: Rule[],
  rows: PublishedRow[],
  named: string[][][],
  findings: Findings,
): void {
  rules.forEach(({ aboveLabel: label, uses }, rule) => {
    if (label === undefined || !rules.some((one) => one.kind === 'named' && one.label === label)) return;
    at(named, rule).forEach((managers, position) => {
      const row = at(rows, position);
      const place = uses[row.source]?.above;
      if (place && managers.length > 0 && isBlank(cellFor(output, row, place)))
        findings.add({ kind: 'no-own-address', label, spot: spotOf(output, row, place) });
    });
  });
}

/** The rules that it gives are in the order of the audience's. One may have been split by `perPeriod`. */
export function withAudience(
  output: Omit<Output, 'sources'> & Rows,
  problems: Problem[],
): Pick<PlannedOutput, 'rules' | 'audience' | 'findings'> {
  if (output.rules.length === 0) return { rules: [] };
  const [rows, findings] = [publishedRows(output), new Findings()];
  const rules = output.rules.flatMap((rule) =>
    rule.kind === 'above' ? perPeriod(output, rule, rows) : rule,
  );
  const isCommon = rows.map(({ source, position }) => isForEveryReader(at(output.sources, source), position));
  // For each rule, the readers that each row names. A row that it does not apply to has no list.
  const named = rules.map((rule) => {
    const lists: string[][] = [];
    (goesByRow(rule) ? rows : []).forEach((row, position) => {
      const place = rule.uses[row.source]?.column;
      if (isCommon[position] || !place) return;
      const { people, hasOther } = namedIn(rule, cellFor(output, row, place));
      if (hasOther) findings.add({ kind: 'no-address', label: rule.label, spot: spotOf(output, row, place) });
      lists[position] = people;
    });
    return lists;
  });
  findMissingOwners(output, rules, rows, named, findings);
  const numbers = new Map<string, number>();
  const readers = rules.map(({ people }) => new Map(people.map((one) => [one, [] as number[]])));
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
  const audience: Audience = {
    sheet: output.name,
    headers: output.columns.map(({ name }) => name),
    rules: rules.map((rule, index) => ({
      kind: rule.kind,
      set: rule.set,
      label: rule.period === undefined ? rule.label : `${rule.label}, ${rule.period}`,
      columns: output.columns.flatMap((column, position) =>
        column.rules.some(({ keys }) => keys === rule.keys) ? position : [],
      ),
      readers: [...at(readers, index)],
      ...(rule.kind === 'above'
        ? chainsOf(output, rule, rows, at(named, index), findings, problems)
        : { below: [] }),
    })),
    bundles,
    masterRows: Uint32Array.from(rows, ({ source, position }) =>
      at(at(output.sources, source).selection.rows, position),
    ),
    common: numbers.get(''),
  };
  return { rules, audience, findings };
}
