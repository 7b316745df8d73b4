import { statSync } from 'node:fs';
import { resolve } from 'node:path';

/** `npm run COMMAND` moves to the project's root, and leaves the folder that it was called from in INIT_CWD. */
export function fromCaller(command: string, path: string): string {
  const { npm_lifecycle_event: npmScript, INIT_CWD } = process.env;
  return resolve((npmScript === command && INIT_CWD) || '.', path);
}

export const statOf = (path: string) => statSync(path, { throwIfNoEntry: false });
