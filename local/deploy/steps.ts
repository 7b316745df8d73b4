import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import type { Deployed } from '../../shared/contract/reader-page.ts';
import { builtFiles, DIST, ensureDist } from '../build/dist.ts';
import { listingManifest } from '../build/manifest.ts';
import { SITE, writeSite } from '../build/site.ts';
import type { Clasp } from './clasp.ts';
import type { Options, Target } from './options.ts';
import { readScript, writeScript } from './script-file.ts';

const TITLE = 'ColumnSeal';
const USUAL_CAUSES = `
- If the Apps Script API is off, switch it on at https://script.google.com/home/usersettings and wait a few minutes.
- If your sign-in has expired (invalid_grant) or is for another account, add --sign-in.`;

const Account = v.object({ loggedIn: v.boolean(), email: v.optional(v.string()) });

/**
 * We run clasp in a temporary folder, because it refuses to create a script where there is a project file already, and
 * after creating one it overwrites the folder's files with Google's.
 */
export interface Workspace {
  folder: string;
  clasp: Clasp;
}

export interface Step {
  title: string;
  /** The arguments that clasp gets. */
  args?: string[];
  run(workspace: Workspace): void | Promise<void>;
}

const projectFile = (folder: string) => join(folder, '.clasp.json');

function signIn({ signInAgain, noLocalhost }: Options): Step {
  const args = ['login', ...(noLocalhost ? ['--no-localhost'] : [])];
  return {
    title: signInAgain ? 'Sign in to Google' : 'Sign in to Google, if needed',
    args,
    run({ folder, clasp }) {
      // An empty project file stops clasp from looking for one in the folders above.
      writeFileSync(projectFile(folder), '{}');
      const ask = () => clasp.ask(['show-authorized-user'], Account);
      let account = signInAgain ? undefined : ask();
      if (!account?.loggedIn) account = clasp.tell(args) ? ask() : undefined;
      if (!account?.loggedIn) throw new Error('You are not signed in to Google. Nothing was deployed.');
      if (account.email) console.log(`Signed in as ${account.email}.`);
    },
  };
}

function create(title: string, where: string[], savedAt: string): Step {
  const args = ['create-script', '--title', TITLE, ...where];
  return {
    title: `${title}, and note it in ${savedAt}`,
    args,
    run({ folder, clasp }) {
      clasp.tell(args);
      const script = readScript(projectFile(folder));
      if (!script) throw new Error(`The project could not be made. Nothing was deployed.${USUAL_CAUSES}`);
      writeScript(savedAt, script);
    },
  };
}

function creation(target: Target, savedAt: string): Step[] {
  switch (target.kind) {
    case 'new-spreadsheet':
      return [create('Make a project in a new spreadsheet', ['--type', 'sheets'], savedAt)];
    case 'standalone':
      return [create('Make a standalone project', ['--type', 'standalone'], savedAt)];
    case 'bound':
      return [create('Make a project in your spreadsheet', [`--parentId=${target.spreadsheetId}`], savedAt)];
    default:
      return [];
  }
}

/** clasp cannot set a script property, so these go into a file of the script. Gives nothing if there are none. */
function deployedScript({ reader, listing }: Options): string | undefined {
  const values: Deployed = { READER_URL: reader.url, LISTED: listing ? 'true' : undefined };
  return reader.url && `var columnSealDeployed_ = ${JSON.stringify(values)};\n`;
}

function push(options: Options): Step {
  const { target, savedAt, listing, reader } = options;
  // Without --force, clasp skips a push that changes the manifest, and reports no error.
  const args = ['push', '--force'];
  const known = 'script' in target ? target.script : undefined;
  return {
    title: `Push dist/ to ${known ? `the project ${known.scriptId}` : 'it'}${listing ? ", with a listing's narrow scopes" : ''}`,
    args,
    run({ folder, clasp }) {
      const script = known ?? readScript(savedAt);
      if (!script) throw new Error(`${savedAt} has gone. Nothing was pushed.`);
      writeScript(projectFile(folder), { ...script, reader: undefined });
      mkdirSync(join(folder, 'dist'));
      for (const name of builtFiles()) copyFileSync(join(DIST, name), join(folder, 'dist', name));
      if (listing)
        writeFileSync(join(folder, 'dist', 'appsscript.json'), JSON.stringify(listingManifest(), null, 2));
      const deployed = deployedScript(options);
      if (deployed) writeFileSync(join(folder, 'dist', 'deployed.js'), deployed);
      const pushed = clasp.ask(args, v.array(v.string()));
      if (!pushed) throw new Error(`The push failed. Running this again reuses the project.${USUAL_CAUSES}`);
      const hasReader = Boolean(reader.url ?? reader.apiKey);
      if (target.kind === 'given' || hasReader)
        writeScript(savedAt, { ...script, ...(hasReader && { reader }) });
      console.log(pushed.length > 0 ? `Pushed ${pushed.length} files.` : 'It was already up to date.');
    },
  };
}

function newVersion(description: string): Step {
  const args = ['create-version', '--', description];
  return {
    title: 'Make a version',
    args,
    run({ clasp }) {
      const made = clasp.ask(args, v.object({ versionNumber: v.number() }));
      if (!made)
        throw new Error('The code was pushed, but no version was made. A project holds 200 at most.');
      console.log(`Made version ${made.versionNumber}.`);
    },
  };
}

const site = (apiKey: string): Step => ({
  title: `Write the reader page to ${SITE}`,
  run: () => writeSite(apiKey),
});

/** The build comes first, so that nothing is made at Google for code that does not build. */
export const stepsFor = (options: Options): Step[] => [
  { title: 'Build dist/', run: ensureDist },
  ...(options.reader.apiKey ? [site(options.reader.apiKey)] : []),
  signIn(options),
  ...creation(options.target, options.savedAt),
  push(options),
  ...(options.newVersion === undefined ? [] : [newVersion(options.newVersion)]),
];
