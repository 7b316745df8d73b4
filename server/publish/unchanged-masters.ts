import { digestOf } from '../../shared/format/bytes.ts';
import type { Plan } from './plan.ts';
import { mappingOf } from './rows.ts';

/**
 * A hash of what a plan would write. A scheduled run that gets the same hash as the run before has nothing to do. Gives
 * nothing if a change could go unnoticed.
 */
export function checksumOf({ outputs, surveys }: Plan): string | undefined {
  // The survey reads neither link addresses nor which rows are hidden.
  if (
    outputs.some(({ sources }) =>
      sources.some(({ sheet: { choice } }) => choice.skipHidden || choice.links?.length),
    )
  )
    return undefined;
  const parts = outputs.map((output) => [
    output.name,
    output.columns.map(({ name, encrypted, format }) => [name, encrypted, format]),
    output.sources.map(({ sheet }, position) => [
      mappingOf(output, position).from,
      sheet.head.merges,
      surveys?.get(sheet.table)?.survey.checksum,
    ]),
  ]);
  return digestOf(JSON.stringify(parts));
}
