// The owner ticked the columns that the link showed when it was turned on. Any further column needs a tick too.
import { changeOf, type Change } from '../../shared/check/changes.ts';
import { fold } from '../../shared/plan/names.ts';
import { listedNames, quoted } from '../../shared/wording.ts';
import { plainNames } from '../clone/layout.ts';
import type { Plan } from '../publish/plan/plan.ts';
import { linkAmong, permissionsIfKnown } from '../send/sharing.ts';

export function linkChanges({ destination, outputs, problems }: Plan): Change[] {
  if (!destination || problems.length > 0) return [];
  const changes = outputs.flatMap(({ name, columns }, index) => {
    const replaced = destination.replaced[index];
    const shown = new Set(replaced && plainNames(replaced).map(fold));
    const added = columns.flatMap((column) =>
      column.encrypted || shown.has(fold(column.name)) ? [] : column.name,
    );
    const message = `${quoted(destination.book.title)} is open to anyone who has its link. They would now see ${listedNames(added)} in ${quoted(name)} too, with no key.`;
    return added.length > 0 ? changeOf('shown-by-link', { sheet: name }, [name, added], message) : [];
  });
  return changes.length > 0 && linkAmong(permissionsIfKnown(destination.book)) ? changes : [];
}
