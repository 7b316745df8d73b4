// Checks for a publish from reviewed settings that nobody is looking at.
import type { Problem } from '../../shared/failure.ts';
import { filled } from '../../shared/plan/outputs.ts';
import { placeOf, quoted } from '../../shared/wording.ts';
import { MADE_KEY } from '../clone/metadata.ts';
import { valueOf } from '../google/book.ts';
import type { Plan } from './plan.ts';

/**
 * A plain column with a new header was renamed, or was overwritten with something else.
 * It counts as renamed only if it still holds values that the clone already shows.
 */
export function doubtfulRenames({ outputs, destination }: Plan): Problem[] {
  return outputs.flatMap((output, index) =>
    output.columns.flatMap(({ name, encrypted, picks }) => {
      const layout = destination?.replaced[index];
      const position = layout?.names.indexOf(name) ?? -1;
      const shown = new Set(
        layout?.head.rows
          .slice(1)
          .map((row) => row[position]?.value ?? '')
          .filter((value) => value !== ''),
      );
      return filled(encrypted ? [] : picks).flatMap(({ column, label, renamed }): Problem[] => {
        const kept = new Set(column.samples.map(({ value }) => value).filter((value) => shown.has(value)));
        if (!renamed || kept.size * 2 > shown.size) return [];
        const message = `The column for ${quoted(label)} in ${quoted(output.name)} now has another header, ${quoted(column.name)}, and other values. Review and publish to decide who may read it.`;
        return [{ code: 'unconfirmed', message }];
      });
    }),
  );
}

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
