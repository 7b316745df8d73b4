import { Script } from 'node:vm';
import { Account } from './account.ts';
import { transmit, type Call } from './api/call.ts';
import { sheetsService, type Access } from './api/sheets.ts';
import { toClient, toServer } from './bridge.ts';
import { Clock, HOUR } from './clock.ts';
import { Drive } from './drive.ts';
import { asApiCall } from './errors.ts';
import { Execution, scopeUrl, type RunOptions } from './execution.ts';
import type { Fault } from './faults.ts';
import { defaultLimits } from './limits.ts';
import type { Mail } from './services/mail.ts';
import { loadProject, type Project, type ProjectOptions } from './project.ts';
import { Quota } from './quota.ts';
import { Realm } from './realm.ts';
import { defineServices, type Printer } from './services/globals.ts';
import type { Trigger } from './services/script-app.ts';
import type { Selection, Shown } from './shown.ts';

const LIBRARY_NAMES = ['ColumnSeal', 'bmCrypter', 'bmPreFiddler'];

export interface GoogleOptions extends ProjectOptions {
  /** Whether files keep everything ever written to them. On by default. */
  history?: boolean;
  /** Whether calls are kept in `trace`. On by default. */
  trace?: boolean;
  scriptProperties?: Record<string, string>;
}

export type { Fault };

/** What Google holds for the add-on in one spreadsheet, for all its users. */
interface Document {
  properties: Record<string, string>;
  lockHolder?: Execution;
}

export interface ScriptOptions {
  user: string;
  filename?: string;
  /** Gets each line as it is logged. */
  print?: Printer;
}

const isFormulaValue = (value: unknown): boolean =>
  Array.isArray(value) ? value.every(isFormulaValue) : typeof value !== 'object';

/**
 * Copies what a script threw into an ordinary `Error`. One made in the script's own context fails `instanceof Error`.
 */
function ownError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  if (typeof thrown !== 'object' || thrown === null || !('message' in thrown))
    return new Error(String(thrown));
  const { name = 'Error', stack } = thrown as Partial<Error>;
  return Object.assign(new Error(String(thrown.message)), thrown, { name }, stack && { stack });
}

/** A stand-in for Apps Script, Sheets and Drive. It runs `dist/`, which `ensureDist()` must have built. */
export class Google {
  readonly clock = new Clock();
  readonly quota = new Quota();
  /** Tests may lower these. */
  readonly limits = defaultLimits();
  readonly drive: Drive;
  readonly scriptProperties: Record<string, string>;
  readonly triggers: Trigger[] = [];
  /** Every mail that was sent, oldest first. */
  readonly mails: Mail[] = [];
  /** What the add-on logged, what scripts logged as warnings or errors, and why triggers failed. */
  readonly logs: string[] = [];
  readonly trace: Call[] = [];
  /** Sheets calls only. Sizes are bytes of JSON. */
  readonly traffic = { calls: 0, sent: 0, received: 0, largestBody: 0 };
  tracing: boolean;
  /** Virtual milliseconds that each Sheets call takes. */
  latency = 0;
  /** Runs before every Sheets or Drive call, every mail and every write of a property. */
  onCall:
    ((call: Call & { service: 'Sheets' | 'Drive' | 'Mail' | 'Properties' }) => Fault | undefined) | undefined;
  private readonly accounts = new Map<string, Account>();
  private readonly documents = new Map<string, Document>();
  private loaded: Project | undefined;

  constructor(private readonly options: GoogleOptions = {}) {
    this.drive = new Drive(options.history ?? true);
    this.tracing = options.trace ?? true;
    this.scriptProperties = { ...options.scriptProperties };
  }

  /** Whether it was given code to run in place of `dist/`. */
  get hasOwnCode(): boolean {
    return this.options.code !== undefined;
  }

  get project(): Project {
    return (this.loaded ??= loadProject(this.options));
  }

  /**
   * Calls one of the add-on's functions under the value rules of `google.script.run`, and throws what it throws.
   * Also throws if the add-on used something that the stand-in lacks, even when it caught that error.
   */
  run(functionName: string, args: unknown[], options: RunOptions): unknown {
    const execution = new Execution(this, { ...options, user: this.callerOf(options) });
    const { user, spreadsheetId, context } = execution;
    if (context === 'formula' && !args.every(isFormulaValue))
      throw new Error('A formula can pass only text, numbers, booleans and ranges of those.');
    const role = spreadsheetId === undefined ? 'owner' : this.drive.roleOf(spreadsheetId, user);
    if (context === 'ui' && (!role || role === 'viewer'))
      throw new Error(`Add-ons run only for those who may edit the spreadsheet, and ${user} may not.`);
    const sent = toServer(args);
    const print: Printer = (_, line) => this.logs.push(line);
    const result = this.execute(execution, print, (realm) => {
      this.project.script.runInContext(realm.globals, { displayErrors: false });
      const isPublic = !functionName.endsWith('_') && Object.keys(realm.globals).includes(functionName);
      const entryPoint: unknown = isPublic && realm.globals[functionName];
      if (typeof entryPoint !== 'function') throw new Error(`Script function not found: ${functionName}`);
      try {
        return entryPoint(...sent.map((argument) => realm.adopt(argument))) as unknown;
      } finally {
        execution.ending ??= execution.unimplemented;
      }
    });
    return toClient(result);
  }

  /** Runs someone's own script, with the add-on attached as a library. `result` is its completion value. */
  runScript(source: string, { user, filename = 'script.js', print }: ScriptOptions) {
    const execution = new Execution(this, { user, context: 'script' });
    const output: string[] = [];
    const collect: Printer = (stream, line) => (stream === 'output' ? output : this.logs).push(line);
    const result = this.execute(execution, print ?? collect, (realm): unknown => {
      const library: unknown = this.project.library.runInContext(realm.globals, { displayErrors: false });
      for (const name of LIBRARY_NAMES) realm.define(name, library);
      const script = new Script(source, { filename });
      return script.runInContext(realm.globals, { displayErrors: false, timeout: execution.timeLimit });
    });
    return { output, result };
  }

  /** Runs each trigger that is due, once, as its creator. As at Google, a failure is only logged. */
  fireTriggers(): { trigger: Trigger; error?: Error }[] {
    const due = this.triggers.filter((trigger) => trigger.due <= this.clock.now());
    return due.map((trigger) => {
      const { id, functionName, user, spreadsheetId, hours } = trigger;
      while (trigger.due <= this.clock.now()) trigger.due += hours * HOUR;
      try {
        this.run(functionName, [{ triggerUid: id, authMode: 'FULL' }], {
          user,
          spreadsheetId,
          context: 'trigger',
        });
        return { trigger };
      } catch (thrown) {
        const error = ownError(thrown);
        this.logs.push(`${functionName} failed: ${error.message}`);
        return { trigger, error };
      }
    });
  }

  /** The Sheets service for acting as a person: permissions apply, but no quota, trace or faults. */
  sheets(user: string) {
    const access: Access = {
      user,
      open: (id, need) => this.drive.open(id, user, need),
      create: (resource) => this.drive.spreadsheet(this.drive.add(resource, { owner: user })),
    };
    return sheetsService((outgoing, method) => {
      const reply = asApiCall(outgoing.method, () => method.answer(transmit(outgoing).call, access));
      return JSON.parse(JSON.stringify(reply)) as ReturnType<typeof JSON.parse>;
    });
  }

  account(user: string): Account {
    const account = this.accounts.get(user) ?? new Account();
    this.accounts.set(user, account);
    return account;
  }

  document(spreadsheetId: string): Document {
    const document = this.documents.get(spreadsheetId) ?? { properties: {} };
    this.documents.set(spreadsheetId, document);
    return document;
  }

  ui(user: string): Shown {
    return this.account(user).shown;
  }

  /** A user's properties themselves, not a copy. */
  properties(user: string): Record<string, string> {
    return this.account(user).properties;
  }

  /** Acts as if a user had not granted a scope, given as its URL or its last part. */
  withhold(user: string, scope: string): void {
    this.account(user).withheld.add(scopeUrl(scope));
  }

  /** Acts as if a user's browser had signed in to `other` first. `undefined` signs that account out. */
  signInFirst(user: string, other: string | undefined): void {
    this.account(user).defaultAccount = other;
  }

  select(user: string, spreadsheetId: string, sheetId: number, row: number, column: number): void {
    this.account(user).selections.set(spreadsheetId, { sheetId, row, column });
  }

  /** The active cell. When its sheet is gone or hidden, the first cell of the first visible sheet. */
  selection(user: string, spreadsheetId: string): Selection {
    const visible = this.drive.spreadsheet(spreadsheetId).sheets.filter((sheet) => !sheet.hidden);
    const chosen = this.account(user).selections.get(spreadsheetId);
    const sheet = visible.find(({ id }) => id === chosen?.sheetId);
    if (!chosen || !sheet) return { sheetId: visible[0]?.id ?? 0, row: 0, column: 0 };
    const inside = (index: number, size: number) => Math.max(0, Math.min(index, size - 1));
    return {
      ...chosen,
      row: inside(chosen.row, sheet.rowCount),
      column: inside(chosen.column, sheet.columns.length),
    };
  }

  /**
   * The account that a call runs as. A page's call goes out as the browser's default account. If that account has
   * granted no scope, or may not open the file, this throws before any of the add-on's code runs.
   */
  private callerOf({ user, spreadsheetId, fromPage }: RunOptions): string {
    const other = fromPage ? this.account(user).defaultAccount : undefined;
    if (other === undefined) return user;
    if (this.project.manifest.oauthScopes?.every((scope) => this.account(other).withheld.has(scope)))
      throw new Error('Authorization is required to perform that action.');
    if (spreadsheetId !== undefined && !this.drive.roleOf(spreadsheetId, other))
      throw new Error('You do not have permission to access the requested document.');
    return other;
  }

  private execute<T>(execution: Execution, print: Printer, body: (realm: Realm) => T): T {
    const realm = new Realm(execution);
    defineServices(realm, execution, print);
    try {
      const result = body(realm);
      execution.beforeCall();
      return result;
    } catch (thrown) {
      throw execution.ending ?? ownError(thrown);
    } finally {
      for (const held of [this.account(execution.user), ...this.documents.values()])
        if (held.lockHolder === execution) held.lockHolder = undefined;
    }
  }
}
