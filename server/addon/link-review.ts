// The owner ticked the columns that the link showed when it was turned on. Any further column needs a tick too.
import { counterpartsIn, isEncrypted, type Grant } from '../../shared/check/access.ts';
import { changeOf, type Change } from '../../shared/check/changes.ts';
import { accessInPlan } from '../../shared/check/grants.ts';
import { fold, groupBy } from '../../shared/plan/names.ts';
import { listedNames, quoted } from '../../shared/wording.ts';
import { plainNames } from '../clone/layout.ts';
import { installedReaderUrl } from '../google/installation.ts';
import type { Destination } from '../publish/plan/destination.ts';
import type { Plan } from '../publish/plan/plan.ts';
import { linkAmong, permissionsIfKnown } from '../send/sharing.ts';

const placeOf = ({ sheet, column }: Pick<Grant, 'sheet' | 'column'>) => `${fold(sheet)}\n${fold(column)}`;
const masterSheetOf = ({ origins: [origin = ''] }: Grant) => origin.split('/', 2).join();

/** The public columns whose values the clone does not show yet. A name that has changed, or stayed, decides nothing. */
function newlyShown({ outputs, memory }: Plan, { replaced, leftOver }: Destination): Grant[] {
  const inClear = new Set(
    [...replaced, ...leftOver].flatMap((layout) =>
      layout ? plainNames(layout).map((column) => placeOf({ sheet: layout.sheet.title, column })) : [],
    ),
  );
  const shown = (memory.approval?.grants ?? []).filter(
    (one) => !isEncrypted(one) && inClear.has(placeOf(one)),
  );
  const [counterpartsOf, shownAt] = [counterpartsIn(shown), groupBy(shown, (one) => [placeOf(one)])];
  const sheets = new Set(outputs.map(({ name }) => fold(name)));
  function isShown(grant: Grant): boolean {
    // A second sheet may have other rows. One that takes over from a sheet of another name is that sheet, renamed.
    const isSameSheet = ({ sheet }: Grant) => fold(sheet) === fold(grant.sheet) || !sheets.has(fold(sheet));
    if (counterpartsOf(grant).some(isSameSheet)) return true;
    // Next month's file fills the same column. Another column of the same master's sheet only has its name.
    const before = shownAt.get(placeOf(grant)) ?? [];
    return inClear.has(placeOf(grant)) && !before.some((one) => masterSheetOf(one) === masterSheetOf(grant));
  }
  const planned = accessInPlan(outputs, () => ({ all: [], bySource: [] }));
  return planned.filter((grant) => !isEncrypted(grant) && !isShown(grant));
}

export function linkChanges(plan: Plan): Change[] {
  const { destination, problems, memory, settings } = plan;
  if (!destination || problems.length > 0) return [];
  const added = newlyShown(plan, destination);
  if (added.length === 0) return [];
  const permissions = permissionsIfKnown(destination.book);
  // Where Drive does not tell, a clone whose readers have been getting links is taken to be open to them.
  const { portable, readerUrl = installedReaderUrl() } = settings.clone;
  if (!(permissions ? linkAmong(permissions) : memory.approval && portable && readerUrl)) return [];
  const title = quoted(destination.book.title);
  const opening = permissions
    ? `${title} is open to anyone who has its link. They`
    : `Google does not tell ColumnSeal whether ${title} is open to anyone who has its link. If it is, they`;
  return [...groupBy(added, ({ sheet }) => [sheet])].map(([sheet, grants]) => {
    const names = [...new Set(grants.map(({ column }) => column))];
    const message = `${opening} would now see ${listedNames(names)} in ${quoted(sheet)} too, with no key.`;
    return changeOf('shown-by-link', { sheet }, [sheet, names], message);
  });
}
