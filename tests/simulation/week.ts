// One simulated week: a stand-in with two masters and a clone, the oracle that watches it, and the story so far.
import { Google } from '../../local/google/google.ts';
import { spreadsheet } from '../support/sheets.ts';
import { addressesIn, type Approval } from './approvals.ts';
import { Masters } from './masters.ts';
import { Finding, Oracle, type CloneSheet } from './oracle.ts';
import { rareValue } from './values.ts';

export const OWNERS = ['ann', 'bob'];
const HOUR = 3_600_000;
const ABOUT = 'About this clone';

/** The add-on's server code, compiled once for all weeks. */
export type Build = Google['project'];

export interface Outcome<T = unknown> {
  result?: T;
  failure?: { code?: string; message: string };
  /** A reviewed or scripted publish took effect, whatever the caller was told. */
  committed: boolean;
}

/** From the `at`-th write to Sheets on, counted from 0, every call fails. A lost reply happens once. */
export interface Fault {
  at: number;
  kind: 500 | 'kill' | 'lost';
}

export class Week {
  readonly google = new Google({ trace: false });
  readonly masters: Masters;
  readonly oracle: Oracle;
  readonly story: string[] = [];
  /** The settings of each publish, as an export or a tab left open would hold them. */
  readonly exports: { by: string; settings; approvals: Approval[] }[] = [];
  /** Values that an owner has seen in Columns, and taken for headers. */
  readonly chosenNames: string[] = [];
  /** How often each thing worth counting has happened. */
  readonly counts: Record<string, number> = {};

  constructor(build: Build, rows: number) {
    Object.defineProperty(this.google, 'project', { value: build });
    this.masters = new Masters(this.google, OWNERS, rows);
    this.google.drive.add(spreadsheet('clone', { Memo: [['Typed by a person']] }), {
      owner: 'clerk',
      editors: OWNERS,
    });
    this.oracle = new Oracle(this.google, this.masters);
  }

  tell(line: string): void {
    this.story.push(line);
  }

  count(what: string): void {
    this.counts[what] = (this.counts[what] ?? 0) + 1;
  }

  /** Lets quotas refill, leases run out and schedules fall due. */
  passAnHour(): void {
    this.google.clock.advance(HOUR);
  }

  editClone(request: object): void {
    this.google.sheets('clerk').Spreadsheets.batchUpdate({ requests: [request] }, 'clone');
  }

  checkMessages(messages: string[]): void {
    // A message may repeat what the owner typed into a condition, or chose as a column's name.
    const typed = [...this.masters.series.map(({ id }) => rareValue(id)), ...this.chosenNames];
    for (const message of messages) this.oracle.checkMessage(message, typed);
  }

  /** Runs the add-on once, and judges what it did by `approvals`. `removable` are sheets that it was asked to delete. */
  execute<T>(approvals: Approval[], run: () => T, fault?: Fault, removable: number[] = []): Outcome<T> {
    const before = this.oracle.sheets();
    const outcome: Outcome<T> = { committed: false };
    this.google.onCall = fault && failing(fault);
    try {
      outcome.result = run();
    } catch (error) {
      // Only a script or a killed execution throws without a code of the add-on's own.
      if (!fault && (!error.code || error.code === 'unexpected')) throw error;
      outcome.failure = { code: error.code, message: error.message };
    } finally {
      this.google.onCall = undefined;
    }
    this.count('executions');
    this.checkMessages([outcome.failure?.message ?? '', ...this.google.logs.splice(0)]);
    this.oracle.audit(approvals, before);

    const after = this.oracle.sheets();
    const isOutput = ({ title }: CloneSheet) => approvals.some(({ name }) => name === title);
    for (const sheet of before) {
      const now = after.find(({ id }) => id === sheet.id);
      if (!now) this.oracle.inForce.delete(sheet.title);
      if (isOutput(sheet) || sheet.title === ABOUT || removable.includes(sheet.id)) continue;
      if (String(now?.cells) !== String(sheet.cells))
        throw new Finding(
          'destroyed',
          `the clone's sheet ${sheet.title} was not to be published, and has changed.`,
        );
    }
    outcome.committed = after.some(
      (sheet) => isOutput(sheet) && sheet.lineage !== before.find(({ id }) => id === sheet.id)?.lineage,
    );
    return outcome;
  }

  putInForce(approvals: Approval[]): void {
    this.oracle.published.push(...approvals);
    for (const approval of approvals) this.oracle.inForce.set(approval.name, approval);
    for (const address of addressesIn(approvals)) this.oracle.retired.delete(address);
  }
}

function failing({ at, kind }: Fault) {
  let writes = 0;
  return ({ service, method }) => {
    const isWrite = service === 'Sheets' && method.endsWith('batchUpdate');
    if (isWrite) writes += 1;
    if (kind === 'lost') return isWrite && writes === at + 1 ? kind : undefined;
    return service === 'Sheets' && writes > at ? kind : undefined;
  };
}
