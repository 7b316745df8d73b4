// The About sheet of a portable clone. A download loses all metadata, so this sheet holds the tags in its cells.
import * as v from 'valibot';
import type { Value } from '../cells.ts';
import { INTERVALS } from '../contract/publishing.ts';
import { collecting } from '../failure.ts';
import { Statement } from '../statement/choices.ts';
import { Boxes } from './boxes.ts';
import { ABOUT_KEY, MADE_KEY, type Metadata } from './metadata.ts';
import { findRecords, isRecordCell, recordCells, RECORDS_VERSION, type StoredRecord } from './records.ts';
import { parseTag, type Tag } from './tag.ts';

export const ABOUT_TITLE = 'About this clone';
/** Cell A1. It finds the sheet when its tab has been renamed and its metadata is gone. */
export const ABOUT_HEADING = 'About this ColumnSeal clone';

/** Milliseconds since 1970, up to the last that a `Date` can hold. */
const Instant = v.pipe(v.number(), v.minValue(0), v.maxValue(8.64e15));

const Publication = v.object({
  name: v.string(),
  sheetId: v.number(),
  headers: v.array(v.string()),
  locale: v.string(),
  publishedAt: Instant,
  publicKey: v.string(),
  tags: v.array(v.string()),
  // A sheet must open even if these two cannot be read.
  statement: v.fallback(v.optional(v.object(Statement.entries)), undefined),
  plain: v.fallback(
    v.optional(v.object({ anchor: v.number(), sums: v.array(v.array(v.number())) })),
    undefined,
  ),
});
const Check = v.object({
  checkedAt: Instant,
  every: v.optional(v.picklist(INTERVALS)),
  dueAt: v.optional(Instant),
});
const Revealed = v.array(v.string());

/** A sheet as it was published. It does not change until the sheet is published again. */
export type Publication = v.InferOutput<typeof Publication>;
/** When the sheet was last compared with its masters, and how often that should happen. */
export type Check = v.InferOutput<typeof Check>;

/** `file` is the spreadsheet's id. The add-on sets it if the sheet of boxes is there. */
export type StoredBoxes = Boxes & { file?: string };

/** All that the About sheet says of one published sheet. */
export interface AboutEntry {
  subject: string;
  publication: Publication;
  tags: Tag[];
  check: Check;
  /** The ids of columns that a reveal has replaced with their values. Plain cells in them are not tampering. */
  revealed: string[];
  /** Where its readers' keys are, if it has keyed columns. Version 2 had slots here in place of boxes. */
  boxes?: StoredBoxes;
  groupSlots?: string[];
  /**
   * The cells that are copied unchanged when the About sheet is rewritten: the publication, where its keys are, and any
   * record that only a later release understands.
   */
  fixedCells: string[];
}

export interface About {
  entries: AboutEntry[];
  publicKey?: string;
  /** Some published sheet has records that cannot be read. */
  damaged: boolean;
  /** The cells of records of a later version. */
  newerCells: string[];
}

interface SheetFacts {
  title: string;
  metadata: Metadata[];
}

export const isAboutTitle = (title: string): boolean => title.toLowerCase() === ABOUT_TITLE.toLowerCase();

const hasKey = ({ metadata }: SheetFacts, wanted: string) => metadata.some(({ key }) => key === wanted);

/** Whether a sheet could be the About sheet, going by its title and metadata. `isAbout` also checks its cells. */
export const mayBeAbout = (sheet: SheetFacts): boolean =>
  !hasKey(sheet, MADE_KEY) && (hasKey(sheet, ABOUT_KEY) || isAboutTitle(sheet.title));

/** The title alone is not enough: an owner may have a sheet of that name, and it must not be written over. */
export function isAbout(sheet: SheetFacts, firstColumn: Value[]): boolean {
  if (hasKey(sheet, MADE_KEY)) return false;
  if (hasKey(sheet, ABOUT_KEY) || firstColumn[0] === ABOUT_HEADING) return true;
  return isAboutTitle(sheet.title) && firstColumn.some(isRecordCell);
}

/** Someone may have duplicated the About sheet. This picks the original, which is the one that is kept up to date. */
export const originalAmong = <S extends SheetFacts>(sheets: S[]): S | undefined =>
  sheets.find(({ title }) => isAboutTitle(title)) ?? sheets.find(mayBeAbout) ?? sheets[0];

const tagsOf = ({ tags }: Publication): Tag[] =>
  tags.flatMap((text) => collecting([], () => parseTag(text, '')) ?? []);

export const newEntry = (
  subject: string,
  publication: Publication,
  check: Check,
  boxes?: Boxes,
): AboutEntry => ({
  subject,
  publication,
  tags: tagsOf(publication),
  check,
  revealed: [],
  boxes,
  fixedCells: [
    ...recordCells('sheet', subject, publication),
    ...(boxes ? recordCells('boxes', subject, boxes) : []),
  ],
});

export const checkCell = ({ subject, check }: AboutEntry): string =>
  recordCells('check', subject, check).join('');

export const revealedCells = ({ subject, revealed }: AboutEntry): string[] =>
  revealed.length > 0 ? recordCells('revealed', subject, revealed) : [];

function entryOf(subject: string, records: StoredRecord[]): AboutEntry | undefined {
  function contentOf<T>(type: string, schema: v.GenericSchema<T>): T | undefined {
    const parsed = v.safeParse(schema, records.find((record) => record.type === type)?.content);
    return parsed.success ? parsed.output : undefined;
  }
  const publication = contentOf('sheet', Publication);
  return (
    publication && {
      subject,
      publication,
      tags: tagsOf(publication),
      check: contentOf('check', Check) ?? { checkedAt: publication.publishedAt },
      revealed: contentOf('revealed', Revealed) ?? [],
      boxes: contentOf('boxes', Boxes),
      groupSlots: contentOf('groups', v.string())?.split(','),
      fixedCells: records.flatMap(({ type, cells }) =>
        type === 'check' || type === 'revealed' ? [] : cells,
      ),
    }
  );
}

/** Reads the values of an About sheet, in any order. */
export function parseAbout(values: Value[]): About {
  const records = findRecords(values);
  const known = records.filter(({ version }) => version === RECORDS_VERSION);
  const subjects = [...new Set(known.map(({ subject }) => subject))];
  const entries = subjects.flatMap(
    (subject) =>
      entryOf(
        subject,
        known.filter((record) => record.subject === subject),
      ) ?? [],
  );
  return {
    entries,
    publicKey: entries[0]?.publication.publicKey,
    damaged:
      entries.length < subjects.length ||
      entries.some(({ tags, publication }) => tags.length < publication.tags.length),
    newerCells: records.flatMap(({ version, cells }) => (version > RECORDS_VERSION ? cells : [])),
  };
}

export const NO_ABOUT: About = { entries: [], damaged: false, newerCells: [] };
