import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { parseLink } from '../../shared/links.ts';
import { checkApiKey } from '../build/site.ts';
import { includedClasp } from './clasp.ts';
import { readScript, savedScriptPath, type Reader, type Script } from './script-file.ts';

export const HELP = `Usage: columnseal deploy [OPTIONS]

Signs in to Google if needed, and pushes the add-on to your Apps Script project. The first run makes
that project, inside a new spreadsheet that only you can open, and notes it in .clasp.local.json.
Before that, switch on the Apps Script API at https://script.google.com/home/usersettings

On the first run, in place of the new spreadsheet:
  --standalone        Make a project of its own, for a library, a test deployment or the Marketplace.
  --spreadsheet LINK  Make the project inside this spreadsheet. Its editors can change the code.
  --script ID         Use this project. All its files are replaced.

  --reader-url URL    Where you host the reader page. Keys then get links. Later runs remember it.
  --api-key KEY       The API key with which that page reads clones. It goes into the folder reader-site,
                      for you to put at that address. Later runs remember it. A listing needs both.

  --listing           Push with the narrow scopes of a Marketplace listing, to a standalone project of its
                      own, noted in .clasp.listing.json. Give it on every run for that project.
  --new-version TEXT  After the push, make a numbered version with this description.
  --sign-in           Sign in again, even if you are signed in.
  --no-localhost      Sign in with a browser on another computer.
  --clasp FILE.js     Run this copy of clasp, and not the included one.
  --dry-run           Print the steps, and do none of them.`;

const OPTIONS = {
  standalone: { type: 'boolean' },
  spreadsheet: { type: 'string' },
  script: { type: 'string' },
  'reader-url': { type: 'string' },
  'api-key': { type: 'string' },
  listing: { type: 'boolean' },
  'new-version': { type: 'string' },
  'sign-in': { type: 'boolean' },
  'no-localhost': { type: 'boolean' },
  clasp: { type: 'string' },
  'dry-run': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

export type Target =
  | { kind: 'saved' | 'given'; script: Script }
  | { kind: 'new-spreadsheet' | 'standalone' }
  | { kind: 'bound'; spreadsheetId: string };

export interface Options {
  target: Target;
  /** The file that names the script between runs. */
  savedAt: string;
  listing: boolean;
  reader: Reader;
  newVersion?: string;
  signInAgain: boolean;
  noLocalhost: boolean;
  clasp: string;
  dryRun: boolean;
}

/** npm keeps the options that come before `--`, so `npm run deploy --dry-run` would really deploy. */
function refuseSwallowedOptions(): void {
  if (process.env.npm_lifecycle_event !== 'deploy') return;
  const swallowed = Object.keys(OPTIONS).find((name) => process.env[`npm_config_${name.replace('-', '_')}`]);
  if (swallowed)
    throw new Error(`npm kept --${swallowed} for itself. Write: npm run deploy -- --${swallowed}`);
}

function scriptIdIn(text: string): string {
  const id = /^(?:https:\/\/script\.google\.com\S*?\/(?:d|projects)\/)?([\w-]{20,})(?:[/?#]\S*)?$/.exec(
    text.trim(),
  )?.[1];
  if (!id) throw new Error(`--script takes a project's id or link, not "${text}".`);
  return id;
}

function targetOf(
  { standalone, spreadsheet, script }: { standalone?: boolean; spreadsheet?: string; script?: string },
  savedAt: string,
): Target {
  const choices = [standalone, spreadsheet, script].filter((choice) => choice !== undefined);
  if (choices.length > 1) throw new Error('Give only one of --standalone, --spreadsheet and --script.');
  const scriptId = script === undefined ? undefined : scriptIdIn(script);
  const spreadsheetId = spreadsheet === undefined ? undefined : parseLink(spreadsheet).id;
  if (!existsSync(savedAt)) {
    if (scriptId) return { kind: 'given', script: { scriptId } };
    if (spreadsheetId) return { kind: 'bound', spreadsheetId };
    return { kind: standalone ? 'standalone' : 'new-spreadsheet' };
  }
  const saved = readScript(savedAt);
  if (!saved) throw new Error(`${savedAt} has no scriptId. Mend it, or delete it to make a new project.`);
  const agrees = spreadsheetId
    ? spreadsheetId === saved.parentId
    : scriptId
      ? scriptId === saved.scriptId
      : !(standalone && saved.parentId);
  if (!agrees)
    throw new Error(`${savedAt} names another project. Move that file away to deploy to a second one.`);
  return { kind: 'saved', script: saved };
}

/** Pushing the wrong manifest would widen a listing's scopes, or cut a library off from its callers' files. */
function refuseOtherManifest(target: Target, listing: boolean): void {
  const otherPath = savedScriptPath(!listing);
  if (!('script' in target) || target.script.scriptId !== readScript(otherPath)?.scriptId) return;
  throw new Error(
    `${otherPath} notes that project as ${listing ? 'your own copy or library' : 'the listing'}, which has other scopes. ${listing ? 'Leave out' : 'Add'} --listing, or move that file away to change its scopes.`,
  );
}

function pageAddressIn(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'https:' && !url.href.includes('#')) return url.href;
  throw new Error(`--reader-url takes an address that starts with https:// and has no #, not "${text}".`);
}

/** What is given now, or else what an earlier run was given. */
function readerOf(
  given: { 'reader-url'?: string; 'api-key'?: string },
  target: Target,
  listing: boolean,
): Reader {
  const { 'reader-url': url, 'api-key': apiKey } = given;
  const reader = {
    ...('script' in target && target.script.reader),
    ...(url !== undefined && { url: pageAddressIn(url) }),
    ...(apiKey !== undefined && { apiKey: checkApiKey(apiKey, '--api-key') }),
  };
  if (listing && !(reader.url && reader.apiKey))
    throw new Error(
      'A listing needs --reader-url and --api-key, or its readers could not use a phone. See docs/hosting.md.',
    );
  return reader;
}

/** Gives nothing when help is asked for. Throws on options that are wrong or at odds. */
export function parseOptions(args: string[]): Options | undefined {
  const { values } = parseArgs({ args, options: OPTIONS });
  if (values.help) return undefined;
  refuseSwallowedOptions();
  if (values['new-version']?.trim() === '') throw new Error('--new-version takes a description.');
  const clasp = values.clasp === undefined ? includedClasp() : resolve(values.clasp);
  if (!existsSync(clasp)) throw new Error(`There is no clasp at ${clasp}.`);
  const { listing = false } = values;
  if (listing && values.spreadsheet !== undefined)
    throw new Error('A listing needs a standalone project, so --listing does not go with --spreadsheet.');
  const savedAt = savedScriptPath(listing);
  const standalone = values.standalone ?? (listing && values.script === undefined ? true : undefined);
  const target = targetOf({ ...values, standalone }, savedAt);
  refuseOtherManifest(target, listing);
  return {
    target,
    savedAt,
    listing,
    reader: readerOf(values, target, listing),
    newVersion: values['new-version'],
    signInAgain: values['sign-in'] ?? false,
    noLocalhost: values['no-localhost'] ?? false,
    clasp,
    dryRun: values['dry-run'] ?? false,
  };
}
