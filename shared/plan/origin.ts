import { placeOf, withoutExtension } from '../wording.ts';
import type { Source } from './source.ts';

/** What the origin column holds for the rows of the master sheet at `place`. */
export function originText(sources: Source[], place: string): string {
  const holds = sources.find(({ sheet }) => sheet.choice.originColumn)?.sheet.choice.originHolds;
  const names = place.split(placeOf('', ''));
  if (holds === 'file') return withoutExtension(names[0] ?? '');
  return holds === 'tab' ? (names.pop() ?? '') : place;
}
