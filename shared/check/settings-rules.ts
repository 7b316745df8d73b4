// The rules in reviewed settings, each with the columns that it opens. No master is needed to tell.
import { PEOPLE } from '../contract/people.ts';
import { columnId, opensName, ruleKeys, type RuleKey, type StatedRule } from '../plan/stated-rules.ts';
import { outputNameOf, renameOf, type ColumnChoice, type Settings, type SheetChoice } from '../settings.ts';

export interface SettingsRule {
  choice: SheetChoice;
  rule: StatedRule;
  keys: RuleKey[];
  entries: ColumnChoice[];
}

/** With `byName`, the keys are those that a plan has. Otherwise they go by markers, so that a rename is no change. */
export function rulesInSettings({ masters }: Settings, byName = false): SettingsRule[] {
  const all = masters.flatMap(({ sheets }) => sheets);
  const joined = all.filter(({ join }) => join);
  const isJoinedTo = ({ join }: SheetChoice, other: SheetChoice) =>
    !other.join && (join?.to.toLowerCase() === outputNameOf(other).toLowerCase() || join?.to === other.name);
  return all.flatMap((choice) => {
    const { join, rowKeys, keysByRow, readers = [] } = choice;
    // A joined sheet says which of its columns the keys by row of the other sheet open.
    const column = join ? 'group' : keysByRow;
    const rules: StatedRule[] = [
      ...(rowKeys && column !== undefined ? [{ ...rowKeys, column }] : []),
      ...readers.map((rule) => ({ ...rule, set: PEOPLE })),
    ];
    if (rules.length === 0) return [];
    const reach = [choice, ...joined.filter((other) => isJoinedTo(other, choice))];
    const known = [...reach, ...all.filter((other) => isJoinedTo(choice, other))];
    function idOf(name: string): string {
      const owner = known.find(({ columns }) => columns?.some((entry) => entry.name === name));
      const marker = owner?.columns?.find((entry) => entry.name === name)?.tag;
      const id = columnId(owner ?? choice, (byName && owner && renameOf(owner, name)) || name);
      return byName ? id : (marker ?? id);
    }
    return rules.map((rule) => {
      const columns = (rule.set === PEOPLE ? reach : [choice]).flatMap((one) =>
        (one.columns ?? []).map((entry) => ({ entry, shown: renameOf(one, entry.name) })),
      );
      const names = columns.map(({ entry }) => entry.name);
      const entries = columns.flatMap(({ entry, shown = entry.name }) =>
        entry.action === 'encrypt' && opensName(rule.opens, { label: entry.name, name: shown }, names)
          ? entry
          : [],
      );
      return { choice, rule, keys: ruleKeys(rule, idOf), entries };
    });
  });
}
