import { PEOPLE } from '../../../shared/contract/people.ts';
import { collecting, type Problem } from '../../../shared/failure.ts';
import { CELL_BYTES } from '../../../shared/format/boxes.ts';
import { tagLength } from '../../../shared/format/tag.ts';
import { checkLimit, LIMITS } from '../../../shared/limits.ts';
import { anchorIdIn } from '../../../shared/plan/anchor.ts';
import { MOST_GROUPS, MOST_READERS } from '../../../shared/plan/groups.ts';
import { givesRows, MOST_JOINED_CELLS } from '../../../shared/plan/joins.ts';
import { columnsRead } from '../../../shared/plan/rows.ts';
import type { PlannedOutput, Selection } from '../../../shared/plan/selection.ts';
import type { Settings } from '../../../shared/settings.ts';
import { quoted } from '../../../shared/wording.ts';
import { aboutProblems } from '../../clone/about.ts';
import { ANCHOR_KEY, MADE_KEY, type MetadataNames } from '../../clone/metadata.ts';
import { growthOf } from '../../jobs/replace.ts';
import { checkRoom, type StageShape } from '../../jobs/staging.ts';
import { boxCellsOf } from './boxes.ts';
import type { Destination } from './destination.ts';

/** One step seals all the boxes. */
const MOST_BOX_MEGABYTES = 40;

const rowsIn = ({ sources }: PlannedOutput, count: (selection: Selection) => number) =>
  sources.filter(givesRows).reduce((sum, { selection }) => sum + count(selection), 0);

/** A stage has room for the rows that are left out too, since the master may be edited while it is copied. */
const shapeOf = (output: PlannedOutput): StageShape => ({
  rows: rowsIn(output, ({ extent }) => extent) + 1,
  formats: output.columns.map(({ encrypted, format }) => (encrypted ? '' : format)),
});

/** The stages of the sheets, and then one for the boxes of each that has rules. */
export const shapesOf = (outputs: PlannedOutput[]): StageShape[] => [
  ...outputs.map(shapeOf),
  ...outputs.flatMap(({ audience }) => (audience ? { rows: boxCellsOf(audience), formats: [''] } : [])),
];

/** Throws `limit` unless the sheet can hold tags of these lengths. */
export function checkTagRoom(sheet: string, names: MetadataNames, tagLengths: number[]): void {
  const needed = tagLengths.reduce(
    (sum, length) => sum + names.encrypted.length + length,
    ANCHOR_KEY.length + MADE_KEY.length + 20,
  );
  const cure =
    'Make fewer columns on this sheet private, give each fewer keys, or let the clone have an About sheet.';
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
  const rules = outputs.flatMap(({ audience }) => audience?.rules ?? []);
  const readersIn = (ofPeople: boolean) =>
    rules.flatMap(({ set, readers }) =>
      (set === PEOPLE) === ofPeople ? readers.map(([reader]) => reader) : [],
    );
  const split = 'split the rows over several clones.';
  within(
    'Keys by row would make',
    readersIn(false).length,
    MOST_GROUPS,
    'groups',
    `Choose a column with fewer values, or ${split}`,
  );
  within(
    'The rules name',
    new Set(readersIn(true)).size,
    MOST_READERS,
    'people',
    `Leave some rows out, or ${split}`,
  );
  const shapes = shapesOf(outputs);
  const boxBytes = shapes.slice(outputs.length).reduce((sum, { rows }) => sum + rows * CELL_BYTES, 0);
  within(
    "The readers' keys would take",
    Math.ceil(boxBytes / 1e6),
    MOST_BOX_MEGABYTES,
    'MB',
    `Let the rules open fewer columns, or ${split}`,
  );

  const tags = outputs.map((output) => ({ name: output.name, tagLengths: tagLengthsOf(output) }));
  problems.push(...aboutProblems(destination?.book, clone.portable === true && problems.length === 0, tags));
  const growth = outputs.reduce((sum, output, index) => {
    const target = destination?.replaced[index]?.sheet;
    const shape = { ...shapeOf(output), rows: rowsIn(output, ({ rows }) => rows.length) + 1 };
    return sum + (target ? growthOf(shape, target) : 0);
  }, 0);
  collecting(problems, () => checkRoom(destination?.book, shapes, growth));
  for (const { name, tagLengths } of clone.portable ? [] : tags)
    collecting(problems, () => checkTagRoom(name, names, tagLengths));
  return problems;
}
