import type { CallName, Input, Outputs } from '../contract.ts';

/** Throws the server's own words when it refuses. */
export async function post<T>(path: string, body: BodyInit): Promise<T> {
  const response = await fetch(path, { method: 'POST', body }).catch((cause: unknown) => {
    throw new Error('The playground has stopped. Start it again, and reload this page.', { cause });
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json() as Promise<T>;
}

export const call = <Name extends CallName>(name: Name, input: Input<Name>) =>
  post<Outputs[Name]>(`/call/${name}`, JSON.stringify(input));
