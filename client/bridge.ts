// google.script.run as promises, typed by the contract.
import type { CallName, Input, Outputs, Reply } from '../shared/contract.ts';
import { Failure } from '../shared/failure.ts';
import { toBase64 } from '../shared/format/bytes.ts';
import { explainError } from '../shared/platform-errors.ts';

interface Runner {
  withSuccessHandler(handler: (reply: string) => void): Runner;
  withFailureHandler(handler: (error: unknown) => void): Runner;
  call(request: string): void;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Google's own global is a namespace
  namespace google.script {
    const run: Runner;
    const host: { origin: string; close(): void };
  }
}

export const random = (length: number): Uint8Array => crypto.getRandomValues(new Uint8Array(length));

/** Calls the server. It rejects only with a `Failure`. */
export async function call<Name extends CallName>(name: Name, input: Input<Name>): Promise<Outputs[Name]> {
  const request = JSON.stringify({ name, input, entropy: toBase64(random(32)) });
  const text = await new Promise<string>((resolve, reject) =>
    google.script.run
      .withSuccessHandler(resolve)
      .withFailureHandler((error) => reject(explainError(error)))
      .call(request),
  );
  const reply = JSON.parse(text) as Reply<Name>;
  if ('problem' in reply) throw new Failure(reply.problem.code, reply.problem.message);
  return reply.result;
}

export const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
