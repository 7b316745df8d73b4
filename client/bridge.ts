// google.script.run as promises, typed by the contract.
import type { CallName, Input, Outputs, Reply } from '../shared/contract.ts';
import type { Bookmark } from '../shared/contract/basics.ts';
import { failedWith, Failure } from '../shared/failure.ts';
import { toBase64 } from '../shared/format/bytes.ts';
import { explainFailedCall } from '../shared/platform-errors.ts';
import { longReadings } from './ui/task.ts';

interface Runner {
  withSuccessHandler(handler: (reply: string) => void): Runner;
  withFailureHandler(handler: (error: unknown) => void): Runner;
  call(request: string, proof: { fromPage: true }): void;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Google's own global is a namespace
  namespace google.script {
    const run: Runner;
    const host: { origin: string; close(): void };
  }
}

export const random = (length: number): Uint8Array => crypto.getRandomValues(new Uint8Array(length));

/** Shows files in the Picker, and resolves with whether the user selected any. */
type Confirm = (fileIds: string[]) => Promise<boolean>;

let confirm: Confirm | undefined;

/**
 * Sets how `call` asks the user to confirm files. Only the sidebar sets it, because the Picker's dialog would replace
 * any other dialog.
 */
export function confirmFilesWith(way: Confirm): void {
  confirm = way;
}

let pageSetup = '';

/** Names the setup that this page's calls act on. */
export function serveSetup(id: string): void {
  pageSetup = id;
}

async function send<Name extends CallName>(
  name: Name,
  input: Input<Name>,
  setup: string,
  bookmark?: Bookmark,
): Promise<Reply<Name>> {
  const opener = document.getElementById('page-opener')?.textContent ?? undefined;
  const request = JSON.stringify({ name, input, entropy: toBase64(random(32)), opener, setup, bookmark });
  const text = await new Promise<string>((resolve, reject) =>
    google.script.run
      .withSuccessHandler(resolve)
      .withFailureHandler((error) => reject(explainFailedCall(error)))
      // A cell's formula can call server functions too, but cannot pass an object. This one tells the server that a
      // page is calling.
      .call(request, { fromPage: true }),
  );
  return JSON.parse(text) as Reply<Name>;
}

export function resultOf<Name extends CallName>(reply: Reply<Name>): Outputs[Name] {
  if ('problem' in reply) throw new Failure(reply.problem.code, reply.problem.message, reply.problem.master);
  return reply.result;
}

/** Sends a call until it no longer pauses, or is no longer wanted. */
async function sendToEnd<Name extends CallName>(
  name: Name,
  input: Input<Name>,
  setup: string,
  isWanted: () => boolean,
): Promise<Reply<Name>> {
  let reply = await send(name, input, setup);
  while ('problem' in reply && reply.problem.bookmark && isWanted()) {
    longReadings.value += 1;
    reply = await send(name, input, setup, reply.problem.bookmark).finally(() => (longReadings.value -= 1));
  }
  return reply;
}

/**
 * Calls the server, and again once the user has confirmed any files that it could not reach. It rejects only with a
 * `Failure`, which is `paused` if a long reading was given up because `isWanted` said so.
 */
export async function call<Name extends CallName>(
  name: Name,
  input: Input<Name>,
  { setup = pageSetup, isWanted = (): boolean => true } = {},
): Promise<Outputs[Name]> {
  const attempt = () => sendToEnd(name, input, setup, isWanted);
  const reply = await attempt();
  const fileIds = 'problem' in reply ? reply.problem.confirm : undefined;
  return resultOf(fileIds && (await confirm?.(fileIds)) ? await attempt() : reply);
}

export const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** The waits between tries. They add up to half a minute, which is enough for a device to change networks. */
const RETRY_MS = [500, 1000, 2000, 4000, 8000, 15_000];

/** As `call`, but it waits out a dropped connection. Use it only where a repeat is harmless. */
export async function callPatiently<Name extends CallName>(
  name: Name,
  input: Input<Name>,
): Promise<Outputs[Name]> {
  for (const wait of RETRY_MS) {
    try {
      return await call(name, input);
    } catch (error) {
      if (!failedWith(error, 'busy')) throw error;
      await pause(wait);
    }
  }
  return call(name, input);
}
