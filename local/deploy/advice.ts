import { linkTo } from '../../shared/links.ts';
import { SITE } from '../build/site.ts';
import type { Reader, Script } from './script-file.ts';

const CHECK = 'Extensions > ColumnSeal > Check this installation';

const inSpreadsheet = (id: string) => `Spreadsheet: ${linkTo(id)}

Open or reload the spreadsheet, and choose ${CHECK}.
Whoever may edit it may change the add-on's code. Keep it to yourself, and publish to another one.`;

const STANDALONE = `
To try a standalone project, open it and choose Deploy > Test deployments > Editor add-on.
Then, in the test spreadsheet, choose ${CHECK}.`;

const PICKER_OPTIONAL = `Pasted links work at once. The Drive picker needs the script properties PICKER_API_KEY and
CLOUD_PROJECT_NUMBER: see docs/deploy.md.`;

const PICKER_NEEDED = `With a listing's scopes, ColumnSeal opens only files that are selected in the Drive picker. So set the
script properties PICKER_API_KEY and CLOUD_PROJECT_NUMBER before you try it: see docs/marketplace.md.`;

const OWN_PROJECT = `Take the page's API key from a Cloud project of its own. Anyone can read it from the page, and
could otherwise use up the add-on's quota.`;

function readerAdvice({ url, apiKey }: Reader): string {
  if (apiKey && url) return `Put the files of ${SITE} at ${url}, after every update.\n${OWN_PROJECT}`;
  if (apiKey) return `Host the files of ${SITE}, and run this again with --reader-url.\n${OWN_PROJECT}`;
  if (url)
    return `Links lead to ${url}. Update that page too. It opens clones by link only if it has an API key.`;
  return `Unless the script property READER_URL names a hosted reader page, readers need a computer. For links
that open on a phone, see docs/hosting.md.`;
}

/** What to do once the script is pushed. */
export const adviceFor = ({ scriptId, parentId, reader = {} }: Script, listing = false): string =>
  [
    `Project:     https://script.google.com/d/${scriptId}/edit`,
    parentId ? inSpreadsheet(parentId) : STANDALONE,
    '',
    listing ? PICKER_NEEDED : PICKER_OPTIONAL,
    '',
    readerAdvice(reader),
  ].join('\n');
