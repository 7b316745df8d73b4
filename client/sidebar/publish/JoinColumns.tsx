// The pairs of columns by which a joined sheet's rows are matched.
import { findByName } from '../../../shared/plan/names.ts';
import type { SheetChoice } from '../../../shared/settings.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { ColumnSelect } from './ColumnSelect.tsx';

type Join = NonNullable<SheetChoice['join']>;

interface Props {
  join: Join;
  /** The columns of the joined sheet, and of the one that it is joined to. */
  own: string[];
  theirs: string[];
  onChange: (join: Join) => void;
}

export function JoinColumns({ join, own, theirs, onChange }: Props) {
  const matches = [join.matches].flat();
  const pairs = [join.on].flat().map((on, position) => ({ on, matches: matches[position] ?? '' }));
  const set = (all: typeof pairs) =>
    onChange({
      to: join.to,
      ...((all.length === 1 && all[0]) || {
        on: all.map(({ on }) => on),
        matches: all.map((pair) => pair.matches),
      }),
    });
  const change = (position: number, changed: Partial<(typeof pairs)[number]>) =>
    set(pairs.map((pair, index) => (index === position ? { ...pair, ...changed } : pair)));
  const free = own.filter((name) => !pairs.some(({ on }) => on === name));
  const theirFree = theirs.filter((name) => !matches.includes(name));
  const namesake = (name: string) => findByName(theirFree, name, (text) => text);
  const next = free.find(namesake) ?? free[0];
  const nextMatch = next && (namesake(next) ?? theirFree[0]);
  return (
    <>
      {pairs.map((pair, position) => (
        <div class={position === 0 ? 'stack' : 'card stack'}>
          <ColumnSelect
            label={position === 0 ? 'The id in this sheet' : 'And this column of this sheet'}
            names={own}
            value={pair.on}
            onChange={(on) => change(position, { on })}
          />
          <ColumnSelect
            label={position === 0 ? `The id in ${join.to}` : `Must equal this one of ${join.to}`}
            names={theirs}
            value={pair.matches}
            onChange={(name) => change(position, { matches: name })}
          />
          {position > 0 && (
            <LinkButton onClick={() => set(pairs.filter((other) => other !== pair))}>
              Do not match by {pair.on}
            </LinkButton>
          )}
        </div>
      ))}
      {next && nextMatch && (
        <LinkButton onClick={() => set([...pairs, { on: next, matches: nextMatch }])}>
          Match by one more column
        </LinkButton>
      )}
    </>
  );
}
