// A refresh keeps a clone's unlabelled columns as a reader's own. What a script adds may hold revealed values,
// so it is labelled, and the next refresh removes it.
import { at } from '../../shared/failure.ts';
import { MADE_KEY, type MetadataNames } from '../../shared/format/metadata.ts';
import type { Layout } from '../clone/layout.ts';
import { tagsFit } from '../clone/metadata.ts';
import {
  addLabel,
  deleteLabels,
  LABEL_CHARACTERS,
  labelIn,
  labelRevealed,
} from '../clone/written-columns.ts';
import { valueOf, type Sheet } from '../google/book.ts';
import type { Request } from '../google/sheets.ts';

/** Each label is a request of its own in the commit. */
const MOST_LABELS = 300;

export const isPublished = (sheet: Sheet): boolean => valueOf(sheet.metadata, MADE_KEY) !== undefined;

/** A sheet with no labels must stay so, or its other columns would pass for a reader's own. */
const isLabelled = ({ head }: Layout) => head.columns.some(({ metadata }) => labelIn(metadata));

function hasRoom({ encryptedColumns }: Layout, names: MetadataNames, count: number): boolean {
  const tagLengths = encryptedColumns.flatMap(({ stored }) =>
    stored?.from === 'metadata' ? stored.text.length : [],
  );
  return count <= MOST_LABELS && tagsFit(names, [...tagLengths, count * LABEL_CHARACTERS]);
}

/** For a sheet that is being rewritten with `headers`. A column that it already had stays what it was, a reader's own included. */
export function labelAll(layout: Layout, names: MetadataNames, headers: string[]): Request[] {
  const { sheet, head } = layout;
  if (!isLabelled(layout)) return [];
  const before = head.columns.map(({ metadata }) => labelIn(metadata));
  const labels = headers.flatMap((header, index) => {
    const was = layout.names.indexOf(header);
    const as = was < 0 ? 'revealed' : before[was]?.as;
    return as ? addLabel(sheet.sheetId, index, as, header) : [];
  });
  return [deleteLabels(sheet.sheetId), ...(hasRoom(layout, names, labels.length) ? labels : [])];
}

/** For the columns `headers`, which are being written at `indexes`. */
export function labelSome(
  layout: Layout,
  names: MetadataNames,
  headers: string[],
  indexes: number[],
): Request[] {
  const added = [...headers.keys()].filter(
    (position) => layout.names[at(indexes, position)] !== headers[position],
  );
  if (!isLabelled(layout) || !hasRoom(layout, names, layout.names.length + added.length)) return [];
  return added.flatMap((position) =>
    labelRevealed(layout.sheet.sheetId, at(indexes, position), at(headers, position)),
  );
}
