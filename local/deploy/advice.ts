import { linkTo } from '../../shared/links.ts';
import type { Script } from './script-file.ts';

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

/** What to do once the script is pushed. */
export const adviceFor = ({ scriptId, parentId }: Script, listing = false): string =>
  [
    `Project:     https://script.google.com/d/${scriptId}/edit`,
    parentId ? inSpreadsheet(parentId) : STANDALONE,
    '',
    listing ? PICKER_NEEDED : PICKER_OPTIONAL,
  ].join('\n');
