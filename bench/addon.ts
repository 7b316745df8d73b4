import { Google } from '../local/google/google.ts';
import type { CallName, Input, Outputs, Reply } from '../shared/contract.ts';

const user = 'owner';

/** The built server code on a stand-in that keeps no history, called as the sidebar calls it. */
export function openAddon() {
  const google = new Google({ history: false, trace: false });
  const spreadsheetId = google.drive.add({ properties: { title: 'Home' } }, { owner: user });
  function call<Name extends CallName>(name: Name, input: Input<Name>): Outputs[Name] {
    const reply = JSON.parse(
      String(google.run('call', [JSON.stringify({ name, input })], { user, spreadsheetId })),
    ) as Reply<Name>;
    if ('problem' in reply) throw new Error(reply.problem.message);
    return reply.result;
  }
  return { google, user, call };
}

export type Addon = ReturnType<typeof openAddon>;

export function timed(action: () => unknown): number {
  const began = performance.now();
  action();
  return (performance.now() - began) / 1000;
}

export const median = (values: number[]): number =>
  [...values].sort((a, b) => a - b)[values.length >> 1] ?? NaN;
