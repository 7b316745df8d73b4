import { MINUTE } from './clock.ts';
import { Refusal, type Unimplemented } from './errors.ts';
import type { Google } from './google.ts';
import type { Watcher } from './realm.ts';

const SCOPE_PREFIX = 'https://www.googleapis.com/auth/';

export interface RunOptions {
  user: string;
  /** The active spreadsheet. */
  spreadsheetId?: string;
  authMode?: 'NONE' | 'LIMITED' | 'FULL';
  /** `formula` is a custom function, and `script` is someone's own script. */
  context?: 'ui' | 'trigger' | 'formula' | 'script';
  /** The call comes from a sidebar or dialog, and so goes out as the browser's default account. */
  fromPage?: boolean;
}

/** One run of a script: who it runs as, what it may do, and whether it is still alive. */
export class Execution implements Watcher {
  readonly user: string;
  readonly spreadsheetId: string | undefined;
  readonly authMode: NonNullable<RunOptions['authMode']>;
  readonly context: NonNullable<RunOptions['context']>;
  readonly timeLimit: number;
  /** Why the execution was ended, such as its time limit. Once it is set, every call of a service throws it. */
  ending: Error | undefined;
  /** The first thing that the script asked for and the stand-in lacks. */
  unimplemented: Unimplemented | undefined;
  private readonly started: number;

  constructor(
    readonly google: Google,
    { user, spreadsheetId, authMode = 'FULL', context = 'ui' }: RunOptions,
  ) {
    this.user = user;
    this.spreadsheetId = spreadsheetId;
    this.authMode = authMode;
    this.context = context;
    this.timeLimit = this.isAuthorized ? 6 * MINUTE : MINUTE / 2;
    this.started = this.now();
  }

  get isAuthorized(): boolean {
    return this.authMode === 'FULL' && this.context !== 'formula';
  }

  now(): number {
    return this.google.clock.now();
  }

  beforeCall(): void {
    if (this.ending) throw this.ending;
    if (this.now() - this.started > this.timeLimit) this.end('Exceeded maximum execution time');
  }

  onUnimplemented(error: Unimplemented): void {
    this.unimplemented ??= error;
  }

  wait(milliseconds: number): void {
    this.google.clock.advance(milliseconds);
    this.beforeCall();
  }

  end(reason: string): never {
    this.ending ??= new Error(reason);
    throw this.ending;
  }

  /** Whether the manifest lists a scope and the user granted it. Takes its URL or its last part. */
  hasScope(scope: string): boolean {
    const url = scopeUrl(scope);
    const listed = this.google.project.manifest.oauthScopes?.includes(url) ?? false;
    return listed && !this.google.account(this.user).withheld.has(url);
  }

  /** Throws unless the execution is fully authorised and has one of these scopes. */
  requireScope(method: string, ...scopes: string[]): void {
    if (this.isAuthorized && scopes.some((scope) => this.hasScope(scope))) return;
    const required = scopes.map(scopeUrl).join(' || ');
    throw new Refusal(`You do not have permission to call ${method}. Required permissions: ${required}`, 403);
  }

  /** Throws in `AuthMode.NONE`, where a script may only build its menu. */
  requireEnabled(method: string): void {
    if (this.authMode === 'NONE') throw new Refusal(`You do not have permission to call ${method}`, 403);
  }
}

export const scopeUrl = (scope: string) => (scope.startsWith('https:') ? scope : SCOPE_PREFIX + scope);
