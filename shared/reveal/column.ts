import { collecting, type Problem } from '../failure.ts';
import type { StoredBoxes } from '../format/about.ts';
import type { MetadataNames } from '../format/metadata.ts';
import { isTag, parseTag, type Tag } from '../format/tag.ts';
import { reports } from '../language/words.ts';

/** A column's tag, or bmCrypter's bare header, and where it was found. */
export interface Stored {
  names: MetadataNames;
  text: string;
  /** The column that has the metadata. For a tag in the About sheet, the column that has its cells. */
  index: number;
  from: 'metadata' | 'about';
}

/** An encrypted column as it was found in a clone. It is plain JSON, so that a job can store it. */
export interface EncryptedColumn {
  index: number;
  /** Its header now, and the header that it was published under. */
  name: string;
  publishedAs: string;
  /** Names it in messages. */
  what: string;
  stored?: Stored;
  publicKey?: string;
  /** The column that its cells are tied to. Absent when there is none, or it is gone. */
  anchor?: { index: number; id: string };
  anchorLost: boolean;
  /** Which publish its tag is from. */
  publish?: string;
  /** For a keyed column: its sheet's boxes, or in version 2 the slots of its groups. */
  boxes?: StoredBoxes;
  groupSlots?: string[];
  /** Set on an opened column when the keys open only some of its rows. */
  ownRows?: boolean;
  /** How many rows those are, where boxes tell. */
  ownCount?: number;
  /** A few of its cells, if bmCrypter wrote it. That format has no tag, so a key is tested by trying it on cells. */
  bmCells: string[];
  /** Why no key can open it. */
  problem?: Problem;
}

export const isBmColumn = ({ stored }: EncryptedColumn): boolean =>
  stored !== undefined && !isTag(stored.text);

/** Gives nothing for bmCrypter's columns, and for a tag that is missing or cannot be read. */
export const tagOf = ({ stored, what }: EncryptedColumn): Tag | undefined =>
  stored && isTag(stored.text) ? collecting([], () => parseTag(stored.text, what)) : undefined;

/** The public ids of the rules that open a column. */
export const ruleIdsOf = (column: EncryptedColumn): string[] => tagOf(column)?.keyedBy?.split(',') ?? [];

/** An editor could swap two headers, so the name that the owner gave is always shown. */
export const shownNameOf = ({ name, publishedAs }: EncryptedColumn): string =>
  name === publishedAs ? name : reports.publishedAs(name, publishedAs);
