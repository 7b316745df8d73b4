// Finds the sketch that a master sheet is compared with.
import { digestCells, entryOf, NO_SKETCH, sketchIdOf, type Sketch } from '../../shared/access/sketch.ts';
import { hashOf } from '../../shared/access/survey.ts';
import type { Value } from '../../shared/cells.ts';
import { collecting } from '../../shared/failure.ts';
import { emptyTally } from '../../shared/format/cell.ts';
import { isGuess } from '../../shared/plan/adopt.ts';
import { distinctShare, TELLING_SHARE } from '../../shared/plan/anchor.ts';
import { headerOf } from '../../shared/plan/follow.ts';
import type { Output } from '../../shared/plan/outputs.ts';
import type { Source } from '../../shared/plan/source.ts';
import { Keyring } from '../../shared/reveal/keyring.ts';
import { openerFor } from '../../shared/reveal/opener.ts';
import type { Layout } from '../clone/layout.ts';
import { readSketches, sketchDigest, sketchSeed } from '../memory/sketches.ts';
import type { Destination } from './destination.ts';

const sheetPartOf = ({ sheet }: Source) => `${sheet.masterId}/${sheet.sheetId}/`;

export const sketchNameOf = (source: Source): string => sheetPartOf(source) + source.outputName.toLowerCase();

/** A column's first values in the clone, if it is there. They are all undefined if no key opens it. */
function valuesOf(
  { head, names, encryptedColumns }: Layout,
  name: string,
  keyring: Keyring,
): (Value | undefined)[] | undefined {
  const index = names.indexOf(name);
  const cells = head.rows.slice(1).map((row) => row[index]);
  const encrypted = encryptedColumns.find((column) => column.index === index);
  if (!encrypted) return index < 0 ? undefined : cells.map((cell) => cell?.value ?? '');
  const unlocked = collecting([], () => keyring.unlock(encrypted));
  const open = unlocked && openerFor(unlocked, emptyTally(), () => 0);
  return cells.map((cell) => cell && open?.(cell, undefined).cell?.value);
}

/**
 * Builds a sketch from the clone's first rows, using the plain columns and those that the owner's remembered keys open.
 * It serves where none is stored: for a second owner, for settings that go by patterns, and after the first release.
 */
function sketchOfClone(
  layout: Layout,
  { columns, sources }: Output,
  source: Source,
  keyring: Keyring,
): Sketch {
  const known = columns.flatMap(({ name, picks, encrypted, keys }) => {
    const pick = picks[sources.indexOf(source)];
    const entry = pick && entryOf(source, pick);
    const values = entry && valuesOf(layout, name, keyring);
    return values ? [{ entry, values, readers: encrypted ? keys : ('everyone' as const) }] : [];
  });
  const telling = known.filter(({ values }) => distinctShare(values) >= TELLING_SHARE);
  const keyed = telling.find(({ readers }) => readers === 'everyone') ?? telling[0];
  return {
    keyColumn: keyed && sketchIdOf(keyed.entry),
    rows: layout.head.rows.slice(1).map((_, offset) => ({
      offset,
      key: keyed ? hashOf(keyed.values[offset] ?? '', sketchSeed()) : offset,
    })),
    columns: known.map(({ entry, values, readers }) => {
      const header = sketchDigest(headerOf(entry));
      return {
        id: sketchIdOf(entry),
        reviewed: header,
        seen: header,
        readers,
        cells: digestCells(values, sketchDigest),
      };
    }),
  };
}

/** `cloneId` is the clone that these settings last went to. */
export function earlierSketches(
  cloneId: string | undefined,
  destination: Destination | undefined,
  rememberedKeys: string[],
): (output: Output, source: Source) => Sketch {
  let stored: [string, Sketch][] | undefined;
  const storedFor = (source: Source) => {
    if (cloneId === undefined || !source.sheet.choice.columns) return undefined;
    stored ??= Object.entries(readSketches(cloneId));
    return (stored.find(([name]) => name === sketchNameOf(source)) ??
      stored.find(([name]) => name.startsWith(sheetPartOf(source))))?.[1];
  };
  return (output, source) => {
    const layout = destination?.replaced.find(
      (one) => one?.sheet.title.toLowerCase() === output.name.toLowerCase(),
    );
    // In a stack, the clone's first rows are those of the first sheet. For another, they are worth a try only to prove a rename.
    const isTelling = layout && (source === output.sources[0] || source.decisions.some(isGuess));
    return (
      storedFor(source) ??
      (isTelling ? sketchOfClone(layout, output, source, new Keyring(rememberedKeys)) : NO_SKETCH)
    );
  };
}
