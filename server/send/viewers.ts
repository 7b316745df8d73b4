// Puts readers on the clone's file one by one, and takes off those who have lost their key.
import type { FileRef } from '../../shared/contract.ts';
import { removePermission, shareWith, type NotShared, type Permission } from '../google/permissions.ts';
import { ASKED, NOT_OURS, type Log } from './log.ts';
import { linkAmong, permissionsIfKnown, sharingUnknown } from './sharing.ts';

export class Viewers {
  private readonly clone: FileRef;
  private readonly log: Log;
  private limitReached: NotShared | undefined;
  private listed: { permissions?: Permission[] } | undefined;

  constructor(clone: FileRef, log: Log) {
    this.clone = clone;
    this.log = log;
  }

  /** It is known that the link no longer opens the file. */
  isLinkOff(): boolean {
    const permissions = this.list();
    return permissions !== undefined && !linkAmong(permissions);
  }

  /** Someone who is on the file already keeps their role. */
  add(address: string): NotShared | undefined {
    const [known, present] = [this.log.viewers.get(address), this.find(address)];
    if (present) {
      if (known === undefined || known === ASKED) this.log.noteViewer(address, known ? present.id : NOT_OURS);
      return undefined;
    }
    if (this.limitReached) return this.limitReached;
    this.log.noteViewer(address, ASKED);
    const outcome = shareWith(this.clone, address, 'reader');
    if ('refused' in outcome) {
      if (outcome.refused === 'daily-limit') this.limitReached = outcome;
      else this.log.noteViewer(address, NOT_OURS);
      return outcome;
    }
    this.log.noteViewer(address, outcome.id);
    this.list()?.push({ id: outcome.id, type: 'user', role: 'reader', emailAddress: address });
    return undefined;
  }

  /** Someone whom the owner has since made more than a viewer stays. The caller saves the log. */
  remove(address: string): void {
    const permission = this.log.viewers.get(address) === NOT_OURS ? undefined : this.find(address);
    if (permission?.role === 'reader') removePermission(this.clone, permission.id);
    this.log.viewers.delete(address);
  }

  private list(): Permission[] | undefined {
    return (this.listed ??= { permissions: permissionsIfKnown(this.clone) }).permissions;
  }

  /** Drive lists an account under its main address, which need not be the one that it was shared with. */
  private find(address: string): Permission | undefined {
    const [permissions, id] = [this.list(), this.log.viewers.get(address)];
    if (!permissions) throw sharingUnknown(this.clone);
    return permissions.find((one) => one.id === id || one.emailAddress?.toLowerCase() === address);
  }
}
