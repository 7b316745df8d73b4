// What is wrong with a sheet's rules, or worth a warning.
import { at, type Problem } from '../failure.ts';
import { counted, listed, quoted } from '../wording.ts';
import { positionsOf, rowsIn, type Audience } from './audience.ts';
import { givesRows } from './joins.ts';
import { fold, groupBy } from './names.ts';
import { publishedRows, type PublishedRow } from './row-cells.ts';
import { filled, type Output } from './outputs.ts';
import { goesByRow, type Rule } from './rules.ts';
import type { PlannedOutput } from './selection.ts';
import type { Warning } from './warnings.ts';

/** A column is personal when this share of at least `MANY` readers have a single row. */
export const NEARLY_ALL = 0.9;
export const MANY = 10;

const described = ({ kind, label }: Rule) =>
  kind === 'values' ? `Keys for each ${quoted(label)}` : `The rule for ${quoted(label)}`;

export function ruleProblems({ name, sources, columns, rules }: Output, portable: boolean): Problem[] {
  const stack = sources.filter(givesRows);
  // A reader's key opens the same columns in all its rows, and a listed reader's opens every row.
  const isUneven = (rule: Rule) =>
    columns.some(
      ({ rules, picks }) => rules.includes(rule) && filled(picks).some((one) => rule.withheld.has(one)),
    ) ||
    (rule.kind === 'listed' && stack.some((source) => !rule.uses[sources.indexOf(source)])) ||
    (rule.kind === 'values' && rules.some(({ kind, set }) => kind === 'values' && set !== rule.set));
  const uneven = rules.find(isUneven);
  return [
    ...(portable ? [] : rules.slice(0, 1)).map(
      (rule) =>
        `${described(rule)} in ${quoted(name)} cannot work without the About sheet. Under Name and place of the clone, tick "Let people read it without the add-on".`,
    ),
    ...rules
      .filter((rule) => !columns.some((column) => column.rules.includes(rule)))
      .map(
        (rule) =>
          `${described(rule)} in ${quoted(name)} would open nothing. Choose a private column for those readers, or remove them.`,
      ),
    ...(uneven
      ? [
          `${listed(stack.map(({ sheet }) => sheet.place))} are stacked, and have different ${uneven.kind === 'values' ? 'keys by row' : `rules for ${quoted(uneven.label)}`}. Give them the same.`,
        ]
      : []),
  ].map((message) => ({ code: 'bad-settings', message }));
}

/** The positions of the rows that no rule's column names a reader for. */
export function unnamedPositions({ rules, bundles, common }: Audience): number[] {
  const named = new Set(rules.flatMap(({ readers }) => readers.flatMap(([, own]) => own)));
  const isUnnamed = (bundle = 0) => !named.has(bundle) && bundle !== common;
  return rules.some(goesByRow) ? [...bundles.keys()].filter((position) => isUnnamed(bundles[position])) : [];
}

export function unnamedRows(output: Omit<PlannedOutput, 'anchor'>): PublishedRow[] {
  const positions = output.audience ? unnamedPositions(output.audience) : [];
  const rows = positions.length > 0 ? publishedRows(output) : [];
  return positions.map((position) => at(rows, position));
}

export function rowsNamed({ sources }: Pick<PlannedOutput, 'sources'>, rows: PublishedRow[]): string {
  const bySheet = [...groupBy(rows, ({ source }) => [String(source)])].map(([source, own]) => {
    const { sheet, selection } = at(sources, Number(source));
    const numbers = own.map(({ position }) =>
      String(sheet.table.header.end + at(selection.rows, position) + 1),
    );
    return `${numbers.length === 1 ? 'row' : 'rows'} ${listed(numbers)} of ${sheet.place}`;
  });
  return listed(bySheet);
}

function twinValues({ rules }: Audience, { name, sources }: Omit<PlannedOutput, 'anchor'>): string[] {
  const rule = rules.find(({ kind }) => kind === 'values');
  const spellings = groupBy(rule?.readers ?? [], ([value]) => [fold(value)]);
  const twins = [...spellings.values()].filter(({ length }) => length > 1);
  if (!rule || !twins[0]) return [];
  // Scripts log these messages, so an example is given only if everyone can read that column.
  const isPlain = sources.every(
    ({ grouping, picks }) =>
      !grouping || picks.some(({ column, action }) => column.index === grouping.index && action === 'copy'),
  );
  const example = isPlain ? `, such as ${listed(twins[0].map(([value]) => quoted(value)))}` : '';
  return [
    `${quoted(rule.label)} in ${quoted(name)} has ${counted(twins.length, 'value')} that only case or spacing tells from another${example}. Each gets its own key. If they are one group, spell them alike.`,
  ];
}

/** Two children may have one parent. An address that was copied into the wrong row looks the same. */
function sharedAddresses(audience: Audience, output: Omit<PlannedOutput, 'anchor'>): string[] {
  return audience.rules.flatMap(({ kind, label, readers }) => {
    const shared = kind === 'named' ? readers.filter(([, bundles]) => rowsIn(audience, bundles) > 1) : [];
    if (shared.length === 0 || readers.length < MANY || shared.length > (1 - NEARLY_ALL) * readers.length)
      return [];
    const positions = new Set(
      shared.flatMap(([, bundles]) => bundles.flatMap((one) => at(positionsOf(audience), one))),
    );
    const rows = rowsNamed(
      output,
      publishedRows(output).filter((_, position) => positions.has(position)),
    );
    return `Nearly everyone in ${quoted(label)} has one row, but ${rows} share their addresses. Whoever is named in several rows reads them all.`;
  });
}

export function ruleWarnings(output: Omit<PlannedOutput, 'anchor'>): Warning[] {
  const { audience, columns, rules } = output;
  if (!audience) return [];
  const unnamed = unnamedRows(output);
  const hasOthers = rules.some((rule) => !goesByRow(rule)) || columns.some(({ keys }) => keys.length > 0);
  const outcome = hasOthers ? 'Only those who read every row can read' : 'Nobody can read';
  const labels = listed([...new Set(rules.filter(goesByRow).map(({ label }) => quoted(label)))]);
  const unread = `${outcome} the private cells in ${rowsNamed(output, unnamed)}, where ${labels} ${labels.includes('" and "') ? 'name' : 'names'} no reader. Fill that in. Only for a row that is nobody's own, such as the points possible, choose Add readers, and then "Rows for every reader".`;
  return [
    ...twinValues(audience, output).map((message): Warning => ({ code: 'groups', message })),
    ...[...(unnamed.length > 0 ? [unread] : []), ...sharedAddresses(audience, output)].map(
      (message): Warning => ({ code: 'readers', message }),
    ),
  ];
}
