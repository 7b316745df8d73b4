import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { ROOT } from '../../local/build/dist.ts';

let folder;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'script-'));
  mkdirSync(join(folder, 'drive'));
  writeFileSync(join(folder, 'drive/pets.csv'), 'Name,Legs\nRex,4\n');
  writeFileSync(join(folder, 'drive/notes.json'), '[1, 2]');
});
afterEach(() => rmSync(folder, { recursive: true }));

function script(source, flags = '') {
  writeFileSync(join(folder, 'job.js'), source);
  const command = `npm --prefix "${ROOT}" run -s script -- job.js --drive drive ${flags}`;
  return spawnSync(command, { cwd: folder, shell: true, encoding: 'utf8' });
}

test('a script that only reads prints its output and saves nothing', () => {
  const run = script(
    `console.log(Sheets.Spreadsheets.Values.get('pets', 'pets').values.join(' '), typeof ColumnSeal)`,
  );
  expect(run).toMatchObject({ status: 0, stdout: 'Name,Legs Rex,4 object\n' });
  expect(readdirSync(join(folder, 'drive')).sort()).toEqual(['notes.json', 'pets.csv']);
});

test('changes, properties and the trace are saved even when the script throws', () => {
  const failed = script(
    `Sheets.Spreadsheets.Values.update({ values: [[3]] }, 'pets', 'B2', { valueInputOption: 'RAW' });
     PropertiesService.getUserProperties().setProperty('seen', 'yes');
     throw new Error('Stopped here');`,
    '--trace trace.jsonl',
  );
  expect(failed).toMatchObject({ status: 1, stderr: 'Stopped here\n' });
  expect(JSON.parse(readFileSync(join(folder, 'trace.jsonl'), 'utf8'))).toEqual({
    method: 'sheets.spreadsheets.values.update',
    params: { spreadsheetId: 'pets', range: 'B2', valueInputOption: 'RAW' },
    body: { values: [[3]] },
  });
  const next = script(`console.log(SpreadsheetApp.openById('pets').getRange('B2').getValue(),
    PropertiesService.getUserProperties().getProperty('seen'))`);
  expect(next.stdout).toBe('3 yes\n');
});

test.each(['missing();', 'let broken = {;', 'null.length;'])(
  'the mistake in %s is given its line',
  (code) => {
    expect(script(`const fine = 1;\n${code}`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^\w+\.js, line 2: \w/),
    });
  },
);

test('a file that is no spreadsheet fails when it is opened', () => {
  expect(script(`SpreadsheetApp.openById('notes')`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('notes.json'),
  });
});
