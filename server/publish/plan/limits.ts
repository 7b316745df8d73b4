import { at, collecting, type Problem } from '../../../shared/failure.ts';
import { groupSlotLength } from '../../../shared/format/groups.ts';
import { tagLength } from '../../../shared/format/tag.ts';
import { checkLimit, LIMITS } from '../../../shared/limits.ts';
import { anchorIdIn } from '../../../shared/plan/anchor.ts';
import { groupsIn } from '../../../shared/plan/grouped-sheets.ts';
import { MOST_GROUPS } from '../../../shared/plan/groups.ts';
import { givesRows, MOST_JOINED_CELLS } from '../../../shared/plan/joins.ts';
import { columnsRead } from '../../../shared/plan/rows.ts';
import type { PlannedOutput, Selection } from '../../../shared/plan/selection.ts';
import type { Settings } from '../../../shared/settings.ts';
import { quoted } from '../../../shared/wording.ts';
import { aboutProblems } from '../../clone/about.ts';
import { ANCHOR_KEY, MADE_KEY, type MetadataNames } from '../../clone/metadata.ts';
import { growthOf } from '../../jobs/replace.ts';
import { checkRoom, type StageShape } from '../../jobs/staging.ts';
import type { Destination } from './destination.ts';

const rowsIn = ({ sources }: PlannedOutput, count: (selection: Selection) => number) =>
  sources.filter(givesRows).reduce((sum, { selection }) => sum + count(selection), 0);

/** A stage has room for the rows that are left out too, since the master may be edited while it is copied. */
export const shapeOf = (output: PlannedOutput): StageShape => ({
  rows: rowsIn(output, ({ extent }) => extent) + 1,
  formats: output.columns.map(({ encrypted, format }) => (encrypted ? '' : format)),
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

function tagLengthsOf(output: PlannedOutput): number[] {
  const anchor = anchorIdIn(
    output.columns.map(({ name }) => name),
    output.anchor,
  );
  const rows = rowsIn(output, ({ extent }) => extent);
  return output.columns
    .filter(({ encrypted }) => encrypted)
    .map(({ name, format, keys }) =>
      tagLength(
        { id: '12345678', header: name, tally: [rows, 0, 0, 0], formats: [format], anchor },
        Math.max(1, keys.length),
      ),
    );
}

export function limitProblems(
  outputs: PlannedOutput[],
  destination: Destination | undefined,
  { clone }: Settings,
  names: MetadataNames,
): Problem[] {
  const problems: Problem[] = [];
  const within = (...limit: Parameters<typeof checkLimit>) =>
    collecting(problems, () => checkLimit(...limit));
  for (const { sheet, selection } of outputs.flatMap(({ sources }) =>
    sources.filter(({ joinedOn }) => joinedOn),
  )) {
    const cells = selection.extent * new Set(columnsRead(selection.mapping)).size;
    const cure = 'Choose fewer of its columns, or join the smaller sheet to the larger.';
    within(`The joined sheet ${sheet.place} has`, cells, MOST_JOINED_CELLS, 'chosen cells', cure);
  }
  const groups = outputs.map((output) => groupsIn(output).length);
  const cure = 'Choose a column with fewer values, or split the rows over several clones.';
  within(
    'Keys by row would make',
    groups.reduce((sum, count) => sum + count, 0),
    MOST_GROUPS,
    'groups',
    cure,
  );

  const tags = outputs.map((output) => ({ name: output.name, tagLengths: tagLengthsOf(output) }));
  const records = tags.map(({ name, tagLengths }, index) => {
    const slot = groupSlotLength(
      at(outputs, index).columns.filter(({ rowSet }) => rowSet !== undefined).length,
    );
    return { name, tagLengths: [...tagLengths, at(groups, index) * slot] };
  });
  problems.push(
    ...aboutProblems(destination?.book, clone.portable === true && problems.length === 0, records),
  );
  const growth = outputs.reduce((sum, output, index) => {
    const target = destination?.replaced[index]?.sheet;
    const shape = { ...shapeOf(output), rows: rowsIn(output, ({ rows }) => rows.length) + 1 };
    return sum + (target ? growthOf(shape, target) : 0);
  }, 0);
  collecting(problems, () => checkRoom(destination?.book, outputs.map(shapeOf), growth));
  for (const { name, tagLengths } of clone.portable ? [] : tags)
    collecting(problems, () => checkTagRoom(name, names, tagLengths));
  return problems;
}
