// Makes sorted.xlsx and keys.txt again: node bin/run.mjs tests/reader/libreoffice/make.ts
// It needs LibreOffice Calc and its Python bridge. The tests need neither.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { ensureDist } from '../../../local/build/dist.ts';
import { exportXlsx } from '../../../local/files/export.ts';
import { exec, settingsFor, world } from '../../support/addon.ts';
import { spreadsheet } from '../../support/sheets.ts';
import { MASTER } from './master.ts';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const names = Object.keys(MASTER);

await ensureDist();
const { google } = world([spreadsheet('master', MASTER)]);
const settings = settingsFor(...names.map((name) => ({ name, copy: ['*'], encrypt: ['Value'] })));
const keys = exec(google, { ...settings, clone: { id: 'clone', portable: true } });
writeFileSync(here('keys.txt'), keys.map(({ privateKey }) => `${privateKey}\n`).join(''));
writeFileSync(here('sorted.xlsx'), await exportXlsx(google.drive.export('clone')));
execFileSync('/usr/bin/python3', [here('sort.py'), here('sorted.xlsx'), here('sorted.xlsx'), ...names], {
  stdio: 'inherit',
});
