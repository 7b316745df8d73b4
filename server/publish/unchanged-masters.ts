import { digestOf } from '../../shared/format/bytes.ts';
import type { Plan } from './plan.ts';
import { mappingOf } from './rows.ts';

/** Stands for all that a plan would write. When a scheduled run gets the same as the run before, it has nothing to do. */
export function checksumOf({ outputs, surveys }: Plan): string | undefined {
  // Addresses and hidden rows are not among the values that the survey reads.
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
