// Puts readers on the clone's file one by one, and takes off those who have lost their key.
import type { FileRef } from '../../shared/contract.ts';
import { removePermission, shareWith, type NotShared, type Permission } from '../google/permissions.ts';
import { ASKED, NOT_OURS, type Log } from './log.ts';
import { linkAmong, permissionsIfKnown, sharingUnknown } from './sharing.ts';

export class Viewers {
  private readonly clone: FileRef;
  private readonly table: Log['viewers'];
  private limitReached: NotShared | undefined;
  private listed: { permissions?: Permission[] } | undefined;

  constructor(clone: FileRef, log: Log) {
    this.clone = clone;
    this.table = log.viewers;
  }

  /** It is known that the link no longer opens the file. */
  isLinkOff(): boolean {
    const permissions = this.list();
    return permissions !== undefined && !linkAmong(permissions);
  }

  /** Someone who is on the file already keeps their role. */
  add(address: string, reason: string): NotShared | undefined {
    const { permission: known, reasons = [reason] } = this.table.rows.get(address) ?? {};
    const note = (permission: string) => this.table.note(address, { permission, reasons });
    const present = this.find(address);
    if (present) {
      if (known === undefined || known === ASKED) note(known ? present.id : NOT_OURS);
      return undefined;
    }
    if (this.limitReached) return this.limitReached;
    note(ASKED);
    const outcome = shareWith(this.clone, address, 'reader');
    if ('refused' in outcome) {
      if (outcome.refused === 'daily-limit') this.limitReached = outcome;
      else note(NOT_OURS);
      return outcome;
    }
    note(outcome.id);
    this.list()?.push({ id: outcome.id, type: 'user', role: 'reader', emailAddress: address });
    return undefined;
  }

  /** Someone whom the owner has since made more than a viewer stays. The caller saves the table. */
  remove(address: string): void {
    const present = this.table.rows.get(address)?.permission === NOT_OURS ? undefined : this.find(address);
    if (present?.role === 'reader') removePermission(this.clone, present.id);
    this.table.rows.delete(address);
  }

  private list(): Permission[] | undefined {
    return (this.listed ??= { permissions: permissionsIfKnown(this.clone) }).permissions;
  }

  /** Drive lists an account under its main address, which need not be the one that it was shared with. */
  private find(address: string): Permission | undefined {
    const [permissions, id] = [this.list(), this.table.rows.get(address)?.permission];
    if (!permissions) throw sharingUnknown(this.clone);
    return permissions.find((one) => one.id === id || one.emailAddress?.toLowerCase() === address);
  }
}
