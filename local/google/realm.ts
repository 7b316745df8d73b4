import { constants, createContext, Script, type Context } from 'node:vm';
import { Unimplemented } from './errors.ts';

/** A reply as JSON. It is parsed inside the script's context, so that its objects and arrays belong to that context. */
export class JsonText {
  constructor(readonly text: string) {}
}

type Callable = (...args: unknown[]) => unknown;

/** Constructors that belong to the context. */
interface Natives {
  object(): Record<string, unknown>;
  array(): unknown[];
  date(time: number): Date;
  error(message: string): Error;
  parse(text: string): unknown;
  method(call: (args: unknown[]) => unknown): Callable;
}

const PREPARE = new Script(
  `(now) => {
    const [RealDate, RealError, parse] = [Date, Error, JSON.parse];
    const VirtualDate = function Date(...args) {
      if (!new.target) return new RealDate(now()).toString();
      return Reflect.construct(RealDate, args.length > 0 ? args : [now()], new.target);
    };
    Object.assign(VirtualDate, { prototype: RealDate.prototype, parse: RealDate.parse, UTC: RealDate.UTC });
    VirtualDate.now = () => now();
    Object.defineProperty(RealDate.prototype, 'constructor', { value: VirtualDate });
    globalThis.Date = VirtualDate;
    return {
      object: () => ({}),
      array: () => [],
      date: (time) => new RealDate(time),
      error: (message) => new RealError(message),
      parse,
      method: (call) => (...args) => call(args),
    };
  }`,
  { filename: 'realm' },
);

export interface Watcher {
  now(): number;
  /** Runs before every call of a service, and may throw. */
  beforeCall(): void;
  onUnimplemented(error: Unimplemented): void;
}

/**
 * A fresh V8 context with only the language's own globals. `adopt` copies values into it, so that checks such as
 * `instanceof Array` work in the script as they do at Google.
 */
export class Realm {
  readonly globals: Context = createContext(constants.DONT_CONTEXTIFY, { microtaskMode: 'afterEvaluate' });
  private readonly natives: Natives;
  private readonly adopted = new WeakMap<object, unknown>();

  constructor(private readonly watcher: Watcher) {
    this.natives = (PREPARE.runInContext(this.globals) as (now: () => number) => Natives)(() =>
      watcher.now(),
    );
  }

  define(name: string, value: unknown): void {
    Object.defineProperty(this.globals, name, { value, configurable: true, writable: true });
  }

  /** Defines a service. Asking it for a member that the stand-in lacks throws. */
  defineService(name: string, service: object): void {
    this.define(name, this.strict(name, service));
  }

  adopt(value: unknown): unknown {
    if (typeof value === 'function')
      return this.natives.method((args) => this.invoke(value as Callable, args));
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof JsonText) return this.natives.parse(value.text);
    if (value instanceof Date) return this.natives.date(value.getTime());
    if (Array.isArray(value)) {
      const items = this.natives.array();
      for (const item of value) items.push(this.adopt(item));
      return items;
    }
    // Methods that chain return their own object, which must stay the same one.
    if (!this.adopted.has(value)) {
      const copy = this.natives.object();
      for (const [name, member] of Object.entries(value)) copy[name] = this.adopt(member);
      this.adopted.set(value, copy);
    }
    return this.adopted.get(value);
  }

  private strict(path: string, service: object): object {
    const members = this.natives.object();
    for (const [name, member] of Object.entries(service) as [string, unknown][])
      members[name] =
        typeof member === 'object' && member ? this.strict(`${path}.${name}`, member) : this.adopt(member);
    return new Proxy(members, {
      get: (target, name) => {
        if (typeof name === 'symbol' || name in target || name === 'then' || name === 'toJSON')
          return Reflect.get(target, name) as unknown;
        throw this.adoptError(new Unimplemented(`${path}.${name}`));
      },
    });
  }

  private invoke(method: Callable, args: unknown[]): unknown {
    try {
      this.watcher.beforeCall();
      return this.adopt(method(...args));
    } catch (error) {
      throw error instanceof Error ? this.adoptError(error) : error;
    }
  }

  private adoptError(error: Error): Error {
    if (error instanceof Unimplemented) this.watcher.onUnimplemented(error);
    const details = 'details' in error && error.details ? { details: this.adopt(error.details) } : {};
    return Object.assign(this.natives.error(error.message), { name: error.name }, details);
  }
}
