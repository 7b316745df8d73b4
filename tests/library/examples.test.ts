import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const key = (label) => expect.stringMatching(new RegExp(`^${label}: cskey1\\w{58}$`));

const OUTPUT = {
  'another-sheet.js': [
    'Name, Salary_decrypted, Advice_decrypted, Monthly',
    'Made-up Ann, 52000, Promote, 4333',
    'Made-up Bo, 61000, Hold, 5083',
  ],
  'encrypt.js': [
    key('staff Salary'),
    key('staff Advice'),
    'teams Office: walnut ferry orbit candle',
    'teams Budget: walnut ferry orbit candle',
  ],
  'merge.js': ['People: Id, Name, Team (3 rows)', 'teams: Team, Office (2 rows)'],
  'reveal-some.js': [
    'Id, Name, Salary, Advice_decrypted, Advice',
    'Made-up Ann: Promote, salary cs1.…',
    'Made-up Bo: Hold, salary cs1.…',
    'Made-up Cy: Review, salary cs1.…',
  ],
  'stack.js': [
    'Made-up Ann, 52000, staff › staff',
    'Made-up Cy, 48000, staff › staff',
    'Made-up Di, 39000, contractors › contractors',
  ],
  'write-back.js': ['{"Id":"E1","Name":"Made-up Ann","Salary_decrypted":52000,"Advice_decrypted":"Promote"}'],
};

test.each(readdirSync('examples').filter((name) => name.endsWith('.js')))('%s', (name) => {
  const drive = mkdtempSync(join(tmpdir(), 'columnseal-'));
  onTestFinished(() => rmSync(drive, { recursive: true }));
  cpSync('examples/drive', drive, { recursive: true });
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['bin/columnseal.mjs', 'script', `examples/${name}`, '--drive', drive],
    { encoding: 'utf8' },
  );
  expect({ status, stderr, lines: stdout.trim().split('\n') }).toEqual({
    status: 0,
    stderr: '',
    lines: OUTPUT[name],
  });
});
