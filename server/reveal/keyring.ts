import { bmSecretOf, openBmCell } from '../../shared/format/bmcrypter.ts';
import { keyPairOf, type KeyPair } from '../../shared/format/hpke.ts';
import { isPassword, secretOf } from '../../shared/format/keys.ts';
import { openTag, parseTag, type OpenedTag, type Tag } from '../../shared/format/tag.ts';
import { isBmColumn, type EncryptedColumn } from '../clone/layout.ts';

/** What opens one column's cells. */
export type Unlocked = ({ tag: Tag } & OpenedTag) | { bmSecret: Uint8Array };

/** A reader's private keys, for one execution. */
export class Keyring {
  private readonly keys: string[];
  private readonly stretchPasswords: boolean;
  private readonly pairs = new Map<string, KeyPair>();
  private readonly opened = new Map<EncryptedColumn, Unlocked>();

  /** Stretching a password can take many seconds here, so the browser does it where there is one. */
  constructor(keys: string[], { stretchPasswords = false } = {}) {
    this.keys = keys;
    this.stretchPasswords = stretchPasswords;
  }

  /** Tries every key, and gives the first that works. Throws `damaged` or `mistyped-key`. */
  unlock(secret: EncryptedColumn): Unlocked | undefined {
    if (this.opened.has(secret)) return this.opened.get(secret);
    for (const key of this.keys) {
      const unlocked = this.unlockWith(key, secret);
      if (!unlocked) continue;
      this.opened.set(secret, unlocked);
      return unlocked;
    }
    return undefined;
  }

  unlockWith(key: string, secret: EncryptedColumn): Unlocked | undefined {
    const { stored, publicKey, what } = secret;
    if (secret.problem || !stored || publicKey === undefined) return undefined;
    if (isBmColumn(secret)) {
      const bmSecret = bmSecretOf(publicKey, key);
      return secret.bmCells.some((cell) => openBmCell(cell, bmSecret) !== undefined)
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
