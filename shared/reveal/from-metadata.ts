// Finds the tags that a sheet has in its columns' metadata.
import { collecting, type Problem } from '../failure.ts';
import { isBmCell } from '../format/bmcrypter.ts';
import { namesToTry, type MetadataNames } from '../format/metadata.ts';
import { isTag, parseTag, type Tag } from '../format/tag.ts';
import type { Head } from '../plan/head.ts';
import type { Stored } from './column.ts';
import { headerIn, idsIn, valuesIn } from './head.ts';

/** A tag, and the column whose cells it unlocks. */
export interface PlacedTag {
  index: number;
  stored: Stored;
  tag?: Tag;
  publicKey?: string;
  problem?: Problem;
}

export const storedInMetadata = (head: Head, chosen: MetadataNames): Stored[] =>
  head.columns.flatMap(({ metadata }, index) =>
    metadata.flatMap(({ key, value }): Stored[] => {
      const names = namesToTry(chosen).find(({ encrypted }) => encrypted === key);
      return names ? [{ names, text: value, index, from: 'metadata' }] : [];
    }),
  );

/**
 * A cut and paste moves cells but not their column's tag. Each cell names its column's id, so we go by the cells when
 * the two disagree.
 */
function locate(head: Head, columns: number[], stored: Stored, tag: Tag | undefined, all: Stored[]): number {
  const header = tag?.header ?? stored.text;
  const holdsIt = (index: number) =>
    tag ? idsIn(head, index).includes(tag.id) : valuesIn(head, index).some(isBmCell);
  const isIt = (index: number) => headerIn(head, index) === header && holdsIt(index);
  const untagged = (index: number) =>
    tag !== undefined && holdsIt(index) && !all.some((other) => other.index === index);
  return (
    [stored.index, ...columns].find(isIt) ??
    (holdsIt(stored.index) ? stored.index : (columns.find(untagged) ?? stored.index))
  );
}

/**
 * Finds the column of each tag. Tags whose cells have moved are listed last, because `layoutOf` keeps the last tag for
 * each column. So a column that was pasted over gets the tag of the cells that it holds now.
 */
export function placeFromMetadata(head: Head, whats: string[], all: Stored[]): PlacedTag[] {
  const columns = [...whats.keys()];
  const hasMoved = ({ index, stored }: PlacedTag) => Number(index !== stored.index);
  return all
    .map((stored): PlacedTag => {
      const problems: Problem[] = [];
      const tag = isTag(stored.text)
        ? collecting(problems, () => parseTag(stored.text, whats[stored.index] ?? ''))
        : undefined;
      const [problem] = problems;
      return {
        index: problem ? stored.index : locate(head, columns, stored, tag, all),
        stored,
        tag,
        problem,
      };
    })
    .sort((a, b) => hasMoved(a) - hasMoved(b));
}
