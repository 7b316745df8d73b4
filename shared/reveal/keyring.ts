import type { StoredBoxes } from '../format/about.ts';
import { bmSecretOf, openBmCell } from '../format/bmcrypter.ts';
import type { BoxCells } from '../format/boxes.ts';
import { digestOf } from '../format/bytes.ts';
import { openGroupSlots, placeInSlots, type OpenedGroup } from '../format/groups.ts';
import { keyPairOf, type KeyPair } from '../format/hpke.ts';
import { formatsKeyOf } from '../format/keyed-column.ts';
import { isPassword, secretOf } from '../format/keys.ts';
import { fetched, openBoxes, type Share } from '../format/open-boxes.ts';
import {
  damagedTag,
  openFormats,
  openTag,
  parseTag,
  textOfTag,
  type OpenedTag,
  type Tag,
} from '../format/tag.ts';
import { isBmColumn, type EncryptedColumn } from './column.ts';

export interface UnlockedGroup {
  key: Uint8Array;
  formats: string[];
  rows: number;
  slot: string;
}

/** The keys of some rows, by their positions, and a `secret` that the rows' other readers do not have. In version 2 they are those of some groups, by their ids. */
export type SomeRows =
  | { tag: Tag; rows: Map<number, Uint8Array>; formats: string[]; secret: Uint8Array }
  | { tag: Tag; groups: Map<string, UnlockedGroup> };

/** What opens one column's cells. */
export type Unlocked = ({ tag: Tag } & OpenedTag) | SomeRows | { bmSecret: Uint8Array };

export const isPartial = (unlocked: Unlocked | undefined): unlocked is SomeRows =>
  unlocked !== undefined && ('rows' in unlocked || 'groups' in unlocked);

/** Gives at least those of the wanted cells that exist. */
export type BoxReader = (boxes: StoredBoxes, wanted: number[]) => BoxCells;

function remembered<T>(memory: Map<string, T>, name: unknown[], make: () => T): T {
  const text = JSON.stringify(name);
  const value = memory.get(text) ?? make();
  memory.set(text, value);
  return value;
}

function fromShare(
  share: Share,
  secret: Uint8Array,
  { columns }: StoredBoxes,
  tag: Tag,
  what: string,
): Unlocked | undefined {
  const place = columns.indexOf(digestOf(tag.fields));
  if (place < 0 && share.size > 0) throw damagedTag(what);
  const { dataKey, formatsKey, rows } = share.get(place) ?? {};
  if (!dataKey && !rows?.size) return undefined;
  const formats = openFormats(tag, dataKey ? formatsKeyOf(dataKey) : formatsKey);
  if (!formats) throw damagedTag(what);
  return dataKey ? { tag, dataKey, formats } : { tag, rows: new Map(rows), formats, secret };
}

interface Options {
  stretchPasswords?: boolean;
  readBoxes?: BoxReader;
}

/** A reader's private keys, for one execution. */
export class Keyring {
  private readonly keys: string[];
  private readonly stretchPasswords: boolean;
  private readonly readBoxes: BoxReader;
  private readonly shares = new Map<string, Share>();
  private readonly pairs = new Map<string, KeyPair>();
  private readonly groups = new Map<string, OpenedGroup[]>();
  private readonly unlocked = new Map<EncryptedColumn, Unlocked>();

  /** Stretching a password can take many seconds on the server, so the browser does it where there is one. */
  constructor(keys: string[], { stretchPasswords = false, readBoxes }: Options = {}) {
    this.keys = keys;
    this.stretchPasswords = stretchPasswords;
    this.readBoxes = readBoxes ?? (() => new Map());
  }

  /** What all the keys open together. A key's `damaged` or `mistyped-key` error is thrown only if no key opens it. */
  unlock(column: EncryptedColumn): Unlocked | undefined {
    const errors: unknown[] = [];
    for (const key of this.keys) {
      if (this.unlocked.has(column) && !isPartial(this.unlocked.get(column))) break;
      try {
        this.unlockWith(key, column);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0 && !this.unlocked.has(column)) throw errors[0];
    return this.unlocked.get(column);
  }

  /**
   * The column in the form that a job stores, or nothing if no key opens it. A tag from the About sheet, or the groups'
   * slots, can be too large to store, so only the slots that opened are kept.
   */
  opened(column: EncryptedColumn): EncryptedColumn | undefined {
    const unlocked = this.unlock(column);
    const { stored, groupSlots = [] } = column;
    if (!unlocked || !('tag' in unlocked) || !stored) return unlocked && column;
    const isKeyed = unlocked.tag.keyedBy !== undefined;
    if (stored.from !== 'about' && !isKeyed) return column;
    const text = textOfTag({
      ...unlocked.tag,
      slots: isPartial(unlocked) ? [] : [unlocked.slot ?? []].flat(),
    });
    const kept: EncryptedColumn = {
      ...column,
      stored: { ...stored, text },
      groupSlots: column.groupSlots && [],
    };
    if (isPartial(unlocked)) kept.ownRows = true;
    if ('rows' in unlocked) kept.ownCount = unlocked.rows.size;
    if ('groups' in unlocked)
      kept.groupSlots = [...groupSlots.slice(0, 1), ...[...unlocked.groups.values()].map(({ slot }) => slot)];
    this.unlocked.set(kept, unlocked);
    return kept;
  }

  /** What this key opens. It is added to what the keys before it opened. */
  unlockWith(key: string, column: EncryptedColumn): Unlocked | undefined {
    const found = this.tryKey(key, column);
    const before = this.unlocked.get(column);
    if (found && (!before || !isPartial(found))) this.unlocked.set(column, found);
    else if (found && before && 'rows' in found && 'rows' in before) {
      for (const [position, rowKey] of found.rows) before.rows.set(position, rowKey);
      // Every step of a job must take the same one, in whatever order the keys come.
      if (String(found.secret) < String(before.secret)) before.secret = found.secret;
    } else if (found && before && 'groups' in found && 'groups' in before)
      for (const [id, group] of found.groups) before.groups.set(id, group);
    return found;
  }

  private tryKey(key: string, column: EncryptedColumn): Unlocked | undefined {
    const { stored, publicKey, what, boxes, groupSlots } = column;
    if (column.problem || !stored || publicKey === undefined) return undefined;
    if (isBmColumn(column)) {
      const bmSecret = bmSecretOf(publicKey, key);
      return column.bmCells.some((cell) => openBmCell(cell, bmSecret) !== undefined)
        ? { bmSecret }
        : undefined;
    }
    if (isPassword(key) && !this.stretchPasswords) return undefined;
    const tag = parseTag(stored.text, what);
    const pair = remembered(this.pairs, [key, publicKey], () => keyPairOf(secretOf(key, publicKey)));
    const opened = openTag(tag, publicKey, pair, what);
    if (opened || tag.keyedBy === undefined) return opened && { tag, ...opened };
    if (boxes) {
      const share = remembered(this.shares, [key, boxes.salt], () =>
        fetched(openBoxes(boxes, publicKey, pair, what), (cells) => this.readBoxes(boxes, cells)),
      );
      return fromShare(share, pair.secret, boxes, tag, what);
    }

    if (!groupSlots) throw damagedTag(what);
    const own = remembered(this.groups, [key, publicKey, groupSlots[0], groupSlots.length], () =>
      openGroupSlots(groupSlots, tag, publicKey, pair, what),
    );
    const groups = own.map(({ id, rows, slot, columns }): [string, UnlockedGroup] => {
      const keys = columns[placeInSlots(groupSlots, tag)];
      if (!keys) throw damagedTag(what);
      return [id, { ...keys, rows, slot }];
    });
    return groups.length > 0 ? { tag, groups: new Map(groups) } : undefined;
  }
}

export type Unlocker = Pick<Keyring, 'unlock'>;
