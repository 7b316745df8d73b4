import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { adviceFor } from '../deploy/advice.ts';
import { Clasp } from '../deploy/clasp.ts';
import { HELP, parseOptions, type Options } from '../deploy/options.ts';
import { readScript } from '../deploy/script-file.ts';
import { stepsFor } from '../deploy/steps.ts';

const asTyped = (word: string) => (/^[\w=-]+$/.test(word) ? word : JSON.stringify(word));

function printSteps(options: Options): void {
  for (const [index, { title, args }] of stepsFor(options).entries()) {
    console.log(`${index + 1}. ${title}`);
    if (args) console.log(`     clasp ${args.map(asTyped).join(' ')}`);
  }
  console.log('\nThis was a dry run. Nothing was done.');
}

async function deploy(options: Options): Promise<void> {
  // clasp refuses a folder that is reached through a link, as the temporary one is on macOS.
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'columnseal-deploy-')));
  try {
    for (const [index, step] of stepsFor(options).entries()) {
      console.log(`${index + 1}. ${step.title}`);
      await step.run({ folder, clasp: new Clasp(options.clasp, folder) });
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  const script = readScript(options.savedAt);
  if (script) console.log(`\n${adviceFor(script, options.listing)}`);
}

export async function main(args: string[]): Promise<void> {
  const options = parseOptions(args);
  if (!options) console.log(HELP);
  else if (options.dryRun) printSteps(options);
  else await deploy(options);
}
