import { at, collecting, type Problem } from '../../shared/failure.ts';
import { anchorIdOf } from '../../shared/format/anchor.ts';
import { tagLength } from '../../shared/format/tag.ts';
import { checkLimit, LIMITS } from '../../shared/limits.ts';
import { exposureWarnings } from '../../shared/plan/exposure.ts';
import { planOutputs, type Output } from '../../shared/plan/outputs.ts';
import { planSource, type Findings } from '../../shared/plan/source.ts';
import type { Settings } from '../../shared/settings.ts';
import { quoted } from '../../shared/wording.ts';
import {
  ANCHOR_KEY,
  MADE_KEY,
  publicKeyOf,
  randomString,
  STANDARD_NAMES,
  type MetadataNames,
} from '../clone/metadata.ts';
import { checkLease } from '../jobs/lease.ts';
import { growthOf } from '../jobs/replace.ts';
import { checkRoom, type StageShape } from '../jobs/staging.ts';
import {
  destinationProblems,
  destinationWarnings,
  readDestination,
  reservedNames,
  type Destination,
} from './destination.ts';
import { readMasters, type ReadSheet } from './masters.ts';

export const NOTHING_PUBLISHED = 'Nothing was published.';

export interface Plan extends Findings {
  settings: Settings;
  names: MetadataNames;
  outputs: Output<ReadSheet>[];
  /** Absent when the clone is still to be made, or cannot be read. */
  destination?: Destination;
}

export const shapeOf = ({ sources, columns }: Output<ReadSheet>): StageShape => ({
  rows: sources.reduce((sum, { sheet }) => sum + sheet.sheet.rowCount - sheet.table.headerRow - 1, 1),
  formats: columns.map(({ encrypted, format }) => (encrypted ? '' : format)),
});

export const anchorOf = ({ columns, anchor }: Output): string =>
  anchor < 0 ? '' : anchorIdOf(at(columns, anchor).name);

/** Throws `limit` unless the sheet can hold tags of these lengths. */
export function checkTagRoom(sheet: string, names: MetadataNames, tagLengths: number[]): void {
  const needed = tagLengths.reduce(
    (sum, length) => sum + names.encrypted.length + length,
    ANCHOR_KEY.length + MADE_KEY.length + 20,
  );
  const cure = 'Encrypt fewer columns on this sheet, or give each fewer keys.';
  checkLimit(
    `The details that unlock ${quoted(sheet)} would take`,
    needed,
    LIMITS.metadataCharacters,
    'characters',
    cure,
  );
}

function checkLimits({ outputs, destination, names, problems }: Plan): void {
  const growths = outputs.map((output, index) => {
    const target = destination?.replaced[index]?.sheet;
    // How many rows pass a condition is not known until they are read.
    return target && output.sources.every(({ conditions }) => conditions.length === 0)
      ? growthOf(shapeOf(output), target)
      : 0;
  });
  collecting(problems, () =>
    checkRoom(
      destination?.book,
      outputs.map(shapeOf),
      growths.reduce((sum, cells) => sum + cells, 0),
    ),
  );
  for (const output of outputs) {
    const lengths = output.columns
      .filter(({ encrypted }) => encrypted)
      .map(({ name, format, keys }) =>
        tagLength(
          {
            id: '12345678',
            header: name,
            tally: [shapeOf(output).rows, 0, 0, 0],
            formats: [format],
            anchor: anchorOf(output),
          },
          Math.max(1, keys.length),
        ),
      );
    collecting(problems, () => checkTagRoom(output.name, names, lengths));
  }
}

function keyProblems({ keys = [] }: Settings, outputs: Output[]): Problem[] {
  const names = keys.map(({ name }) => name);
  const wanted = new Set(outputs.flatMap(({ columns }) => columns.flatMap((column) => column.keys)));
  return [
    ...names
      .filter((name, index) => names.indexOf(name) !== index)
      .map((name) => `Two keys are called ${quoted(name)}. Rename one.`),
    ...[...wanted]
      .filter((name) => !names.includes(name))
      .map(
        (name) =>
          `A column is opened by ${quoted(name)}, but no key has that name. Add the key, or remove the name.`,
      ),
  ].map((message) => ({ code: 'bad-settings', message }));
}

/** Reads the masters' headers and the clone, and works out the whole publish. It writes nothing, and collects every problem. */
export function planPublish(settings: Settings, { names = STANDARD_NAMES, reviewing = false } = {}): Plan {
  const findings: Findings = { problems: [], warnings: [] };
  const { problems, warnings } = findings;
  if (settings.masters.every(({ sheets }) => sheets.length === 0)) {
    problems.push({
      code: 'bad-settings',
      message: 'No sheet is chosen. Add a master, and choose at least one of its sheets.',
    });
  }
  const outputs = planOutputs(
    readMasters(settings, problems).map((sheet) => planSource(sheet, findings, reviewing)),
    findings,
  );
  problems.push(...reservedNames(outputs), ...keyProblems(settings, outputs));
  const { id } = settings.clone;
  const destination =
    id === undefined ? undefined : collecting(problems, () => readDestination(id, settings, outputs, names));
  if (destination) {
    problems.push(...destinationProblems(destination, outputs, settings));
    warnings.unshift(...destinationWarnings(destination, outputs, settings));
    collecting(problems, () => checkLease(destination.book));
  }
  warnings.push(...exposureWarnings(outputs));
  const plan = { settings, names, outputs, destination, problems, warnings };
  checkLimits(plan);
  return plan;
}

/** A clone with no public key yet takes the one that the settings' passwords were salted with, so they need not be typed again. */
export const publicKeyFor = (
  { destination, names, settings }: Plan,
  otherwise: () => string = randomString,
): string =>
  (destination && publicKeyOf(destination.book, names)) ??
  settings.keys?.find(({ salt }) => salt)?.salt ??
  otherwise();
