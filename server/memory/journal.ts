// Google's answers to one long reading of the masters, kept encrypted in the user's cache. They are stored a bundle at
// a time, so that neither keeping nor replaying them holds many in memory. One that is lost is simply asked for again.
import { failedWith, Failure, problemOf, type Problem } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { pack, unpack } from '../google/gzip.ts';
import { cached, dropCached, keepCached, type Keeping } from './cache.ts';

const BUNDLE_CHARACTERS = 3_000_000;
/** As long as Google keeps anything, since a schedule goes on only once an hour. */
const KEEPING: Keeping = { pieces: 60, seconds: 6 * 60 * 60 };

export type Answer<T> = { reply: T } | { problem: Problem };

/** A refusal that is part of an ordinary reading is an answer too: the reading then asks in another way. */
export function answerOf<T>(ask: () => T): Answer<T> {
  try {
    return { reply: ask() };
  } catch (error) {
    if (failedWith(error, 'refused', 'too-large', 'not-a-spreadsheet')) return { problem: problemOf(error) };
    throw error;
  }
}

export function replyIn<T>(answer: Answer<T>): T {
  if ('reply' in answer) return answer.reply;
  throw new Failure(answer.problem.code, answer.problem.message);
}

const keyOf = (request: unknown[]) => digestOf(JSON.stringify(request));

export class Journal {
  private readonly name: string;
  /** For each stored bundle, the requests that it answers. A bundle has one line of JSON for each. */
  private readonly bundles: string[][];
  private readonly waiting = new Map<string, string>();
  private waitingCharacters = 0;
  private opened?: { bundle: number; lines: string[] };

  constructor(id: string, isNew: boolean) {
    this.name = `reading:${id}`;
    this.bundles = (isNew ? undefined : cached<string[][]>(this.name, this.name, KEEPING)) ?? [];
  }

  find<T>(request: unknown[]): Answer<T> | undefined {
    const key = this.bundles.length > 0 ? keyOf(request) : '';
    const bundle = this.bundles.findIndex((keys) => keys.includes(key));
    if (bundle < 0) return undefined;
    if (this.opened?.bundle !== bundle) {
      const packed = cached<string>(this.nameOf(bundle), this.nameOf(bundle), KEEPING);
      if (packed === undefined) {
        this.bundles[bundle] = [];
        return this.find(request);
      }
      this.opened = { bundle, lines: unpack(packed).getDataAsString().split('\n') };
    }
    return JSON.parse(this.opened.lines[this.bundles[bundle]?.indexOf(key) ?? -1] ?? '') as Answer<T>;
  }

  add(request: unknown[], answer: Answer<unknown>): void {
    const line = JSON.stringify(answer);
    if (this.waitingCharacters + line.length > BUNDLE_CHARACTERS) this.storeWaiting();
    this.waiting.set(keyOf(request), line);
    this.waitingCharacters += line.length;
  }

  save(): void {
    this.storeWaiting();
    keepCached(this.name, this.name, this.bundles, KEEPING);
  }

  drop(): void {
    this.bundles.forEach((_, bundle) => dropCached(this.nameOf(bundle), KEEPING));
    if (this.bundles.length > 0) dropCached(this.name, KEEPING);
  }

  private nameOf(bundle: number): string {
    return `${this.name}:${bundle}`;
  }

  private storeWaiting(): void {
    if (this.waiting.size === 0) return;
    const name = this.nameOf(this.bundles.length);
    keepCached(name, name, pack([...this.waiting.values()].join('\n')), KEEPING);
    this.bundles.push([...this.waiting.keys()]);
    this.waiting.clear();
    this.waitingCharacters = 0;
  }
}
