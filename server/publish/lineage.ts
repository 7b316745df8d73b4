import type { Problem } from '../../shared/failure.ts';
import { placeOf } from '../../shared/wording.ts';
import { MADE_KEY } from '../clone/metadata.ts';
import { valueOf } from '../google/book.ts';
import type { Plan } from './plan.ts';

/** A refresh must not undo a newer publish, from another spreadsheet, person or script, that encrypted more or removed a key. */
export function newerPublishes({ outputs, destination }: Plan, lineage: string): Problem[] {
  return outputs.flatMap(({ name }, index): Problem[] => {
    const sheet = destination?.replaced[index]?.sheet;
    if (!destination || (sheet && valueOf(sheet.metadata, MADE_KEY) === lineage)) return [];
    const what = sheet
      ? 'has been replaced since you last published it from here'
      : 'has been deleted or renamed';
    return [
      {
        code: 'unconfirmed',
        message: `${placeOf(destination.book.title, name)} ${what}. Review and publish if you want it back.`,
      },
    ];
  });
}
