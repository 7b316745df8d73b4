import type { Settings } from '../settings.ts';
import { listedNames, placeOf, quoted, withoutExtension } from '../wording.ts';
import { givesRows } from './joins.ts';
import type { Output } from './outputs.ts';
import type { Source } from './source.ts';
import type { Warning } from './warnings.ts';

const originIn = (sources: Source[]) => sources.find(({ sheet }) => sheet.choice.originColumn)?.sheet.choice;

/** What the origin column holds for the rows of the master sheet at `place`. */
export function originText(sources: Source[], place: string): string {
  const holds = originIn(sources)?.originHolds;
  const names = place.split(placeOf('', ''));
  if (holds === 'file') return withoutExtension(names[0] ?? '');
  return holds === 'tab' ? (names.pop() ?? '') : place;
}

/**
 * A review's preview has only the first rows. So this names the files whose names everyone will newly read, and those
 * whose rows cannot be told apart.
 */
export function fileNameWarnings({ name, sources }: Output, published: Settings | undefined): Warning[] {
  const { originColumn = '', originHolds } = originIn(sources) ?? {};
  if (originHolds !== 'file') return [];
  const files = new Map(sources.filter(givesRows).map(({ sheet }) => [sheet.masterId, sheet.masterTitle]));
  const isShown = ([id, title]: [string, string]) =>
    published?.masters.some(
      (master) =>
        master.id === id && master.title === title && master.sheets.some((one) => one.originHolds === 'file'),
    );
  const added = [...files].filter((file) => !isShown(file)).map(([, title]) => withoutExtension(title));
  const twins = [...files.values()]
    .map(withoutExtension)
    .filter((one, index, all) => all.indexOf(one) < index);
  const column = `${quoted(originColumn)} of ${quoted(name)}`;
  return [
    added.length > 0 &&
      `In ${column}, everyone can read each row's file name: ${listedNames([...new Set(added)])}. If a name is private, rename the file, or remove the column under Layout.`,
    twins.length > 0 &&
      `Several files are called ${listedNames([...new Set(twins)])}, so ${column} cannot tell their rows apart, and a total by it would mix them. Name each file after its month.`,
  ].flatMap((message) => (message ? { code: 'new-tab' as const, message } : []));
}
