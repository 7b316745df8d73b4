import { Failure } from '../../shared/failure.ts';
import { fromBase64 } from '../../shared/format/bytes.ts';
import type { weaknessOf } from '../../shared/keys/password.ts';
import { call } from '../bridge.ts';

type Judge = typeof weaknessOf;

declare global {
  var passwordJudge: Judge | undefined;
}

async function fetchJudge(): Promise<Judge> {
  const { packed } = await call('loadPasswordJudge', {});
  const zipped = new Blob([new Uint8Array(fromBase64(packed) ?? [])]).stream();
  const textContent = await new Response(zipped.pipeThrough(new DecompressionStream('gzip'))).text();
  document.head.append(Object.assign(document.createElement('script'), { textContent }));
  if (globalThis.passwordJudge) return globalThis.passwordJudge;
  throw new Failure('unexpected', 'The password check could not start. Try again, or use a generated key.');
}

let loading: Promise<Judge> | undefined;

/** Fetches the judge once, or again after a failure. It runs in the browser, so a password is never sent. */
export function loadPasswordJudge(): Promise<Judge> {
  loading ??= fetchJudge().catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}
