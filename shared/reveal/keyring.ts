import { bmSecretOf, openBmCell } from '../format/bmcrypter.ts';
import { keyPairOf, type KeyPair } from '../format/hpke.ts';
import { isPassword, secretOf } from '../format/keys.ts';
import { openTag, parseTag, textOfTag, type OpenedTag, type Tag } from '../format/tag.ts';
import { isBmColumn, type EncryptedColumn } from './column.ts';

/** What opens one column's cells. */
export type Unlocked = ({ tag: Tag } & OpenedTag) | { bmSecret: Uint8Array };

/** A reader's private keys, for one execution. */
export class Keyring {
  private readonly keys: string[];
  private readonly stretchPasswords: boolean;
  private readonly pairs = new Map<string, KeyPair>();
  private readonly unlocked = new Map<EncryptedColumn, Unlocked>();

  /** Stretching a password can take many seconds on the server, so the browser does it where there is one. */
  constructor(keys: string[], { stretchPasswords = false } = {}) {
    this.keys = keys;
    this.stretchPasswords = stretchPasswords;
  }

  /** Tries every key, and gives the first that works. Throws `damaged` or `mistyped-key`. */
  unlock(column: EncryptedColumn): Unlocked | undefined {
    for (const key of this.keys) if (this.unlocked.has(column) || this.unlockWith(key, column)) break;
    return this.unlocked.get(column);
  }

  /**
   * The column as a reading keeps it, or nothing if no key opens it. Tags in the About sheet can be larger
   * than a stored job may be, so of those only the slot that opened is kept.
   */
  opened(column: EncryptedColumn): EncryptedColumn | undefined {
    const unlocked = this.unlock(column);
    if (!unlocked || !('tag' in unlocked) || column.stored?.from !== 'about') return unlocked && column;
    const text = textOfTag({ ...unlocked.tag, slots: [unlocked.slot] });
    const kept = { ...column, stored: { ...column.stored, text } };
    this.unlocked.set(kept, unlocked);
    return kept;
  }

  unlockWith(key: string, column: EncryptedColumn): Unlocked | undefined {
    const unlocked = this.tryKey(key, column);
    if (unlocked) this.unlocked.set(column, unlocked);
    return unlocked;
  }

  private tryKey(key: string, column: EncryptedColumn): Unlocked | undefined {
    const { stored, publicKey, what } = column;
    if (column.problem || !stored || publicKey === undefined) return undefined;
    if (isBmColumn(column)) {
      const bmSecret = bmSecretOf(publicKey, key);
      return column.bmCells.some((cell) => openBmCell(cell, bmSecret) !== undefined)
        ? { bmSecret }
        : undefined;
    }
    if (isPassword(key) && !this.stretchPasswords) return undefined;
    const tag = parseTag(stored.text, what);
    const opened = openTag(tag, publicKey, this.pairOf(key, publicKey), what);
    return opened && { tag, ...opened };
  }

  private pairOf(key: string, publicKey: string): KeyPair {
    const name = JSON.stringify([key, publicKey]);
    const pair = this.pairs.get(name) ?? keyPairOf(secretOf(key, publicKey));
    this.pairs.set(name, pair);
    return pair;
  }
}

export type Unlocker = Pick<Keyring, 'unlock'>;
