import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import * as v from 'valibot';
import { parseJson } from '../../shared/format/bytes.ts';

export const includedClasp = (): string => createRequire(import.meta.url).resolve('@google/clasp');

/** Runs clasp in one folder. It exits with 0 after some of its own errors, so callers check its results too. */
export class Clasp {
  constructor(
    private readonly program: string,
    private readonly folder: string,
  ) {}

  /** Lets clasp talk to the user. Says whether it claims success. */
  tell(args: string[]): boolean {
    return this.run(args, 'inherit').status === 0;
  }

  /** The JSON that a command prints, or nothing if it fails or prints something else. */
  ask<Schema extends v.GenericSchema>(args: string[], schema: Schema): v.InferOutput<Schema> | undefined {
    const { status, stdout } = this.run(['--json', ...args], 'pipe');
    const answer = v.safeParse(schema, parseJson(stdout));
    return status === 0 && answer.success ? answer.output : undefined;
  }

  private run(args: string[], output: 'inherit' | 'pipe') {
    // These two variables could point clasp at another project of the user's. We leave them out, so that it uses only
    // the project file in our folder.
    const { clasp_config_project, clasp_config_ignore, ...env } = process.env;
    const result = spawnSync(process.execPath, [this.program, ...args], {
      cwd: this.folder,
      env,
      encoding: 'utf8',
      stdio: ['inherit', output, 'inherit'],
    });
    if (result.error) throw result.error;
    return result;
  }
}
