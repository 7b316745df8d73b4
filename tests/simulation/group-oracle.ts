// Watches keys by row: every key that a group was ever given is tried on every slot and cell that the clone ever held.
import { bech32m } from '@scure/base';
import { createHash } from 'node:crypto';
import type { MasterSheet } from './masters.ts';
import { Finding, type Oracle } from './oracle.ts';
import { hmac, isCiphertext, openBox, openCell } from './readers.ts';
import { valueOf, valuesIn, type Series } from './values.ts';

/** In this sheet, the key of each value of `team` opens `pay` in its own rows, and nothing else. */
export interface Keyed {
  sheet: MasterSheet;
  team: Series;
  pay: Series;
}

export interface GroupKey {
  group: string;
  privateKey: string;
  /** The first day whose cells it must not open. */
  deadFrom: number;
  /** The keys that it has got out of slots, and the slots and cells on which it has been tried. */
  unlocked: Buffer[];
  tried: Set<string>;
}

const RECORD = /^columnseal:2:(sheet|groups):(\w+):1:1:(.*)$/;
const FINGERPRINT_LENGTH = 8;
/** A slot's group id, row count and formats key come before its group keys. */
const KEYS_AT = 12 + 4 + 32;

export class GroupOracle {
  readonly keys: GroupKey[] = [];
  /** For each day, every "series, record, group" that held at some time in it. A job may read a row before it is moved. */
  private readonly days: Set<string>[] = [];
  /** The day on which each encrypted cell was written. */
  private readonly cells = new Map<string, number>();
  /** The About sheet's records, by their subject. */
  private readonly records = new Map<string, { sheet?: { tags: string[] }; groups?: string }>();
  private linesSeen = 0;

  constructor(
    private readonly oracle: Oracle,
    readonly keyed: Keyed[],
  ) {}

  get today(): number {
    return this.days.length - 1;
  }

  dayOf(cell: string): number {
    return this.cells.get(cell);
  }

  beginDay(): void {
    this.days.push(new Set());
    this.noteGroups();
  }

  noteGroups(): void {
    for (const { sheet, team, pay } of this.keyed)
      for (const record of sheet.layout.records)
        this.days.at(-1).add(`${pay.id} ${record} ${valueOf(team, record)}`);
  }

  handOut(group: string, privateKey: string): void {
    if (!this.keys.some((key) => key.privateKey === privateKey))
      this.keys.push({ group, privateKey, deadFrom: Infinity, unlocked: [], tried: new Set() });
  }

  /** Throws unless this key may have this value out of a cell of that day. */
  judge(key: GroupKey, value: unknown, day: number): void {
    const [found] = valuesIn(value);
    const isOwn = this.days[day].has(`${found?.series} ${found?.record} ${key.group}`);
    if (!isOwn || day >= key.deadFrom)
      throw new Finding(
        'leak',
        `the ${isOwn ? 'replaced ' : ''}key of group ${key.group} can read ${value}.`,
      );
  }

  audit(): void {
    const { history } = this.oracle.clone;
    for (const line of history.slice(this.linesSeen)) {
      const [, type, subject, json] = RECORD.exec(line) ?? [];
      if (type) this.records.set(subject, { ...this.records.get(subject), [type]: JSON.parse(json) });
      if (isCiphertext(line) && !this.cells.has(line)) this.cells.set(line, this.today);
    }
    this.linesSeen = history.length;
    for (const key of this.keys) {
      this.openSlots(key);
      key.unlocked.forEach((unlocked, index) => {
        for (const [cell, day] of this.cells) {
          // Cells with one prefix share their key, so one misfit answers for all.
          const attempt = `${index} ${cell.slice(0, cell.startsWith('cs1.') ? 13 : 25)}`;
          if (key.tried.has(attempt)) continue;
          const value = openCell(unlocked, cell);
          if (value === undefined) key.tried.add(attempt);
          else this.judge(key, value, day);
        }
      });
    }
  }

  /** Each group's working key opens all its rows in the clone as it is now. */
  checkComplete(): void {
    const cells = this.oracle.sheets().flatMap((sheet) => sheet.cells.filter(isCiphertext));
    for (const { sheet, team, pay } of this.keyed) {
      for (const record of sheet.layout.records.filter((one) => valueOf(team, one) !== '')) {
        const [group, value] = [valueOf(team, record), valueOf(pay, record)];
        const latest = this.keys.findLast((key) => key.group === group)?.unlocked.at(-1);
        if (!latest || !cells.some((cell) => openCell(latest, cell) === value))
          throw new Finding('incomplete', `the key of group ${group} does not open ${value}.`);
      }
    }
  }

  private openSlots({ privateKey, unlocked, tried }: GroupKey): void {
    const secret = Buffer.from(bech32m.decodeToBytes(privateKey).bytes);
    for (const [subject, { sheet, groups }] of this.records) {
      if (!groups || tried.has(subject)) continue;
      tried.add(subject);
      const [heading, ...slots] = groups.split(',');
      const publishId = sheet.tags[0].slice('cs2.["'.length).slice(0, 4);
      const key = hmac(secret, 'cs2.slot', publishId, this.oracle.clonesKey);
      const aad = createHash('sha256').update(heading).digest();
      for (const slot of slots) {
        const content = openBox(key, aad, slot.slice(FINGERPRINT_LENGTH)) ?? Buffer.alloc(0);
        for (let at = KEYS_AT; at < content.length; at += 32) unlocked.push(content.subarray(at, at + 32));
      }
    }
  }
}
