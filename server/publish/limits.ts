import { at, collecting, type Problem } from '../../shared/failure.ts';
import { tagLength } from '../../shared/format/tag.ts';
import { checkLimit, LIMITS } from '../../shared/limits.ts';
import { quoted } from '../../shared/wording.ts';
import { aboutProblems } from '../clone/about.ts';
import { ANCHOR_KEY, MADE_KEY, type MetadataNames } from '../clone/metadata.ts';
import { growthOf } from '../jobs/replace.ts';
import { checkRoom, type StageShape } from '../jobs/staging.ts';
import { groupRoom } from './groups.ts';
import { joinLimits } from './lookups.ts';
import type { Plan, PlannedSheet } from './plan.ts';

export const shapeOf = ({ rows, columns }: PlannedSheet): StageShape => ({
  rows: rows + 1,
  formats: columns.map(({ encrypted, format }) => (encrypted ? '' : format)),
});

/** Throws `limit` unless the sheet can hold tags of these lengths. */
export function checkTagRoom(sheet: string, names: MetadataNames, tagLengths: number[]): void {
  const needed = tagLengths.reduce(
    (sum, length) => sum + names.encrypted.length + length,
    ANCHOR_KEY.length + MADE_KEY.length + 20,
  );
  const cure =
    'Encrypt fewer columns on this sheet, give each fewer keys, or let the clone have an About sheet.';
  checkLimit(
    `The details that unlock ${quoted(sheet)} would take`,
    needed,
    LIMITS.metadataCharacters,
    'characters',
    cure,
  );
}

const tagLengthsOf = ({ columns, rows, anchorId }: PlannedSheet) =>
  columns
    .filter(({ encrypted }) => encrypted)
    .map(({ name, format, keys }) =>
      tagLength(
        { id: '12345678', header: name, tally: [rows, 0, 0, 0], formats: [format], anchor: anchorId },
        Math.max(1, keys.length),
      ),
    );

export function limitProblems({
  outputs,
  destination,
  names,
  settings,
  surveys,
}: Pick<Plan, 'outputs' | 'destination' | 'names' | 'settings' | 'surveys'>): Problem[] {
  const portable = settings.clone.portable ?? false;
  const tags = outputs.map((output) => ({ name: output.name, tagLengths: tagLengthsOf(output) }));
  const problems: Problem[] = [];
  joinLimits(outputs, surveys, problems);
  const slots = groupRoom(outputs, surveys, problems);
  const records = tags.map(({ name, tagLengths }, index) => ({
    name,
    tagLengths: [...tagLengths, at(slots, index)],
  }));
  problems.push(...aboutProblems(destination?.book, portable && problems.length === 0, records));
  const growth = outputs.reduce((sum, output, index) => {
    const target = destination?.replaced[index]?.sheet;
    // How many rows pass a condition is not known until they are read with their formats.
    const isKnown = output.sources.every(
      ({ conditions, lastFor }) => conditions.length === 0 && lastFor === undefined,
    );
    return sum + (target && isKnown ? growthOf(shapeOf(output), target) : 0);
  }, 0);
  collecting(problems, () => checkRoom(destination?.book, outputs.map(shapeOf), growth));
  if (!portable)
    outputs.forEach(({ name }, index) =>
      collecting(problems, () => checkTagRoom(name, names, at(tags, index).tagLengths)),
    );
  return problems;
}
