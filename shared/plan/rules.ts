// Finds the columns behind the rules of one sheet of the clone. Stacked sheets that state the same rule share it.
import { PEOPLE, type ReviewedRule } from '../contract/people.ts';
import { at, type Problem } from '../failure.ts';
import { renameOf } from '../settings.ts';
import { listed, quoted } from '../wording.ts';
import { personOf } from './addresses.ts';
import { findDecision } from './columns.ts';
import { givesRows } from './joins.ts';
import { findByName, fold, hasWildcard } from './names.ts';
import type { Pick, Source } from './source.ts';
import { columnId, opensName, ruleKeys, statedRules, type RuleKey, type StatedRule } from './stated-rules.ts';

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

/** Looks in the sheet itself, and then in those that it is joined with. */
function findPlace(sources: Source[], own: Source, rows: Source, name: string) {
  const others = [rows, ...sources.filter(({ joinedOn }) => joinedOn)];
  for (const source of [own, ...others]) {
    // A new column that has taken a reviewed one's name is not that column.
    if (source.missing.some((entry) => entry.name === name)) return undefined;
    const found = findDecision(source.decisions, name) ?? findByName(source.picks, name, (pick) => pick.name);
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

/** A rule of a joined sheet opens that sheet's columns alone. Keys by row open a joined sheet's as that sheet says. */
function opensIn(source: Source, { set, opens }: StatedRule, own: Source): string[] {
  if (source === own || set === PEOPLE) return opens;
  const { rowKeys } = source.sheet.choice;
  return rowKeys ? (rowKeys.set === set ? rowKeys.opens : []) : own.sheet.choice.rowKeys ? [] : opens;
}

function shapeProblem({ set, people, column, above }: StatedRule): string | undefined {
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

  function add(own: Source, rows: Source, stated: StatedRule, verdicts: Verdicts): void {
    const { place, choice } = own.sheet;
    const wrong = shapeProblem(stated);
    if (wrong) return report('bad-settings', `A rule of ${place} ${wrong}`);
    if (stated.set !== PEOPLE && !own.grouping) return;
    const [column, above] = [stated.column, stated.above].map((name) => {
      const one = name === undefined ? undefined : findPlace(sources, own, rows, name);
      if (one) at(sources, one.source).naming.push(one.index);
      else if (name !== undefined)
        report(
          'column-missing',
          `${quoted(name)} says who may read ${place}, but is not in that sheet. Choose another column, or remove the rule.`,
        );
      return one;
    });
    if ((stated.column !== undefined && !column) || (stated.above !== undefined && !above)) return;
    const set = stated.set === PEOPLE ? PEOPLE : (own.grouping?.set ?? stated.set);
    const keys = ruleKeys({ ...stated, set }, (name) => (name === stated.column ? column : above)?.id ?? '');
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
    const reach = own.joinedOn ? [own] : [own, ...joined];
    const labels = reach.flatMap(({ decisions }) => decisions.map(({ label }) => label));
    for (const source of reach) {
      const opens = opensIn(source, { ...stated, set }, own);
      for (const pick of source.picks) {
        const isOpened = opensName(opens, pick, labels);
        const picks = verdicts.get(rule) ?? new Map<Pick, boolean>();
        verdicts.set(rule, picks.set(pick, isOpened || picks.get(pick) === true));
      }
    }
    // A misspelt name would lock readers out in silence. A reviewed column that has gone is reported as such.
    const names = [...labels, ...reach.flatMap(({ picks }) => picks.map((pick) => pick.name))];
    for (const one of choice.columns ? [] : stated.opens)
      if (!hasWildcard(one) && !names.some((other) => fold(other) === fold(one)) && !choice.stack)
        report(
          'column-missing',
          `A rule opens ${quoted(one)}, which is not in ${place}. Correct it, or remove it.`,
        );
  }

  for (const rows of sources.filter(givesRows)) {
    const verdicts: Verdicts = new Map();
    for (const own of [rows, ...joined])
      for (const stated of statedRules(own.sheet.choice)) add(own, rows, stated, verdicts);
    for (const [rule, picks] of verdicts)
      for (const [pick, isOpened] of picks)
        if (isOpened || pick.action === 'encrypt') rule[isOpened ? 'opens' : 'withheld'].add(pick);
  }
  problems.push(...found.values());
  return [...rules.values()];
}

/** The keys of the rules that open a column. */
export const ruleKeysOf = ({ rules }: { rules: Rule[] }): string[] => [
  ...new Set(rules.flatMap(({ keys }) => keys.map(({ key }) => key))),
];

export const goesByRow = ({ kind }: { kind: Rule['kind'] }): boolean => kind !== 'listed';
