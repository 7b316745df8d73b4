import type { Outcome, Pickable } from '../../contract.ts';

export interface Credentials {
  token: string;
  developerKey: string;
  appId: string;
}

/** What the playground's page does for a sidebar or dialog. */
export interface Host {
  run(functionName: string, args: unknown[]): Promise<Outcome>;
  close(): void;
  resize(size: { width?: number; height?: number }): void;
  follow(url: string): void;
  pickable(credentials: Credentials): Promise<Pickable[]>;
  pick(credentials: Credentials, ids: string[]): Promise<null>;
}

/** The playground's page stores the `Host` on this frame's iframe element. */
export const host = (): Host => (frameElement as Element & { host: Host }).host;
