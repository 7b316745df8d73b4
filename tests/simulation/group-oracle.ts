// Watches keys by row: every key that a group was ever given is tried on every box and cell that the clone ever held.
import { bech32m } from '@scure/base';
import { keysBehind, linkBySecret } from '../support/independent-boxes.ts';
import type { MasterSheet } from './masters.ts';
import { Finding, type Oracle } from './oracle.ts';
import { isCiphertext, openCell } from './readers.ts';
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
  /** The keys that it has got out of boxes, each with its publish, and the boxes and cells on which it has been tried. */
  unlocked: { publish: string; key: Buffer }[];
  tried: Set<string>;
}

const RECORD = /^columnseal:2:(sheet|boxes):(\w+):1:1:(.*)$/;

export class GroupOracle {
  readonly keys: GroupKey[] = [];
  /** For each day, every "series, record, group" that held at some time in it. A job may read a row before it is moved. */
  private readonly days: Set<string>[] = [];
  /** The day on which each encrypted cell was written. */
  private readonly cells = new Map<string, number>();
  /** The About sheet's records, by their subject. */
  private readonly records = new Map<string, { sheet?: { tags: string[] }; boxes?: object }>();
  /** These sheets are so small that the directory is one cell, and the boxes are another. */
  private readonly boxCells: string[][] = [[], []];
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
      this.boxCells[/^cs3:(\d+):/.exec(line)?.[1]]?.push(line);
      if (isCiphertext(line) && !this.cells.has(line)) this.cells.set(line, this.today);
    }
    this.linesSeen = history.length;
    for (const key of this.keys) {
      this.openBoxes(key);
      key.unlocked.forEach(({ publish, key: unlocked }, index) => {
        for (const [cell, day] of this.cells) {
          // In the columns of other publishes, one misfit answers for all.
          const attempt = `${index} ${cell.startsWith(publish) ? cell : cell.slice(0, 13)}`;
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
        const latest = this.keys.findLast((key) => key.group === group)?.unlocked ?? [];
        const opens = (cell) =>
          latest.some(({ publish, key }) => cell.startsWith(publish) && openCell(key, cell) === value);
        if (!cells.some(opens))
          throw new Finding('incomplete', `the key of group ${group} does not open ${value}.`);
      }
    }
  }

  private openBoxes({ privateKey, unlocked, tried }: GroupKey): void {
    const secret = Buffer.from(bech32m.decodeToBytes(privateKey).bytes);
    const [directories, heaps] = this.boxCells;
    for (const [subject, { sheet, boxes }] of this.records) {
      if (!boxes || tried.has(subject)) continue;
      tried.add(subject);
      const publish = `cs3.${sheet.tags[0].slice('cs3.["'.length).slice(0, 4)}`;
      for (const directory of directories) {
        const link = linkBySecret(boxes, [directory], this.oracle.clonesKey, secret);
        const columns = link ? heaps.flatMap((heap) => keysBehind(link, boxes, [directory, heap]) ?? []) : [];
        const keys = columns.flatMap(({ dataKey = [], rows }) => [dataKey, ...new Set(rows.values())].flat());
        unlocked.push(...keys.map((key) => ({ publish, key })));
      }
    }
  }
}
