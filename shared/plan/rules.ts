// Finds the columns behind the rules of one sheet of the clone. Stacked sheets that state the same rule share it.
import { PEOPLE, type ReviewedRule } from '../contract/people.ts';
import { at, type Problem } from '../failure.ts';
import { renameOf } from '../settings.ts';
import { listed, quoted } from '../wording.ts';
import { personOf } from './addresses.ts';
import { columnIn, type ColumnRef } from './bind.ts';
import { mapRule, type RuleOf } from './column-uses.ts';
import { givesRows } from './joins.ts';
import { hasWildcard } from './names.ts';
import type { Pick, Source } from './source.ts';
import { columnId, ruleKeys, type RuleKey } from './stated-rules.ts';

/** Each listed person shows in the tag of every column that they read. */
const MOST_LISTED = 200;

/** A master's column, by its sheet's position among the sources. */
export interface SourceColumn {
  source: number;
  index: number;
}

export interface Rule {
  kind: ReviewedRule['kind'];
  set: string;
  /** Its column, or the name of its list. */
  label: string;
  aboveLabel?: string;
  /** Where it applies to one month of a stack: that month's first sheet. */
  period?: string;
  keys: RuleKey[];
  people: string[];
  /** By position, for each source whose rows it applies to. */
  uses: ({ column?: SourceColumn; above?: SourceColumn } | undefined)[];
  opens: Set<Pick>;
  /** The encrypted columns that some sheet with this rule keeps from it. */
  withheld: Set<Pick>;
}

/** For one sheet of a stack: whether each of its rules opens each column. */
type Verdicts = Map<Rule, Map<Pick, boolean>>;

/** With the set that its readers' keys belong to. */
type BoundRule = RuleOf<ColumnRef> & { set: string };

/** `keysByRow` is one more rule, whose readers are values and not addresses. */
const boundRules = ({ uses, grouping }: Source): BoundRule[] => [
  ...(grouping ? [{ column: uses.keysByRow, set: grouping.set, opens: uses.rowKeys?.opens ?? [] }] : []),
  ...(uses.readers ?? []).map((rule) => ({ ...rule, set: PEOPLE })),
];

/** Which of a reference's columns is meant in the rows that `rows` gives. */
function placeOf(sources: Source[], rows: Source, named: ColumnRef) {
  for (const source of [rows, ...sources.filter(({ joinedOn }) => joinedOn)]) {
    const found = columnIn(source, named);
    if (!found) continue;
    const label = renameOf(source.sheet.choice, found.label) ?? found.label;
    return {
      source: sources.indexOf(source),
      index: found.column.index,
      label,
      id: columnId(source.sheet.choice, label),
    };
  }
  return undefined;
}

/** Keys by row open a joined sheet's columns as that sheet says, and every column where neither sheet lists any. */
function isOpened(
  pick: Pick,
  { uses: { rowKeys } }: Source,
  { set, opens }: BoundRule,
  own: Source,
): boolean {
  if (set !== PEOPLE && !rowKeys) return !own.uses.rowKeys;
  const listed = set === PEOPLE ? opens : rowKeys?.set === set ? rowKeys.opens : [];
  return listed.some(({ columns }) => columns.some(({ column }) => column === pick.column));
}

function shapeProblem({ set, people, column, above }: BoundRule): string | undefined {
  if (set !== PEOPLE) return undefined;
  if ((people === undefined) === (column === undefined) || (people && above !== undefined))
    return 'must either list people, or name a column that has their addresses. Make it two rules if it needs both.';
  const bad = (people ?? []).filter((text) => !personOf(text));
  if (bad.length > 0)
    return `lists ${listed(bad.map(quoted))}, which is no e-mail address. Correct it, or remove it.`;
  return people && people.length > MOST_LISTED
    ? `lists more than ${MOST_LISTED} people. Name them in a column, or give them one shared key.`
    : undefined;
}

/** It also notes in each source the columns that name readers. */
export function rulesOf(sources: Source[], problems: Problem[]): Rule[] {
  const rules = new Map<string, Rule>();
  const joined = sources.filter(({ joinedOn }) => joinedOn);
  const found = new Map<string, Problem>();
  const report = (code: Problem['code'], message: string) => void found.set(message, { code, message });

  function add(own: Source, rows: Source, stated: BoundRule, verdicts: Verdicts): void {
    const { place, choice } = own.sheet;
    const wrong = shapeProblem(stated);
    if (wrong) return report('bad-settings', `A rule of ${place} ${wrong}`);
    const [column, above] = [stated.column, stated.above].map((named) => {
      const one = named && placeOf(sources, rows, named);
      if (one) at(sources, one.source).naming.push(one.index);
      else if (named)
        report(
          'column-missing',
          `${quoted(named.name)} says who may read ${place}, but is not in that sheet. Choose another column, or remove the rule.`,
        );
      return one;
    });
    if ((stated.column && !column) || (stated.above && !above)) return;
    const { set } = stated;
    const keys = ruleKeys(
      { ...mapRule(stated, ({ name }) => name), set },
      (name) => (name === stated.column?.name ? column : above)?.id ?? '',
    );
    const name = JSON.stringify(keys.map(({ key }) => key).sort());
    const rule: Rule = rules.get(name) ?? {
      kind: set !== PEOPLE ? 'values' : above ? 'above' : column ? 'named' : 'listed',
      set,
      label:
        column?.label ??
        stated.name ??
        listed(
          keys.map((key) => key.name),
          3,
        ),
      aboveLabel: above?.label,
      keys,
      people: [...new Set(stated.people?.flatMap((text) => personOf(text) ?? []))],
      uses: [],
      opens: new Set(),
      withheld: new Set(),
    };
    rules.set(name, rule);
    rule.uses[sources.indexOf(rows)] = { column, above };
    const picks = verdicts.get(rule) ?? new Map<Pick, boolean>();
    verdicts.set(rule, picks);
    // A rule of a joined sheet opens that sheet's columns alone.
    for (const source of own.joinedOn ? [own] : [own, ...joined])
      for (const pick of source.picks)
        picks.set(pick, isOpened(pick, source, stated, own) || picks.get(pick) === true);
    // A misspelt name would lock readers out in silence. A reviewed column that has gone is reported as such.
    for (const { name, columns } of choice.columns || choice.stack ? [] : stated.opens)
      if (!hasWildcard(name) && columns.length === 0)
        report(
          'column-missing',
          `A rule opens ${quoted(name)}, which is not in ${place}. Correct it, or remove it.`,
        );
  }

  for (const rows of sources.filter(givesRows)) {
    const verdicts: Verdicts = new Map();
    for (const own of [rows, ...joined])
      for (const stated of boundRules(own)) add(own, rows, stated, verdicts);
    for (const [rule, picks] of verdicts)
      for (const [pick, opens] of picks)
        if (opens || pick.action === 'encrypt') rule[opens ? 'opens' : 'withheld'].add(pick);
  }
  problems.push(...found.values());
  return [...rules.values()];
}

/** The keys of the rules that open a column. */
export const ruleKeysOf = ({ rules }: { rules: Rule[] }): string[] => [
  ...new Set(rules.flatMap(({ keys }) => keys.map(({ key }) => key))),
];

export const goesByRow = ({ kind }: { kind: Rule['kind'] }): boolean => kind !== 'listed';
