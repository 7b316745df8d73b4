// Fails unless clasp would push exactly the built add-on. Takes the output of `clasp show-file-status --json`.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

const { filesToPush } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const names = filesToPush.map((path) => basename(path)).sort();
console.log(names.join(', '));
assert.deepEqual(names, [
  'Code.js',
  'appsscript.json',
  'check.html',
  'password-judge.html',
  'picker.html',
  'reader-packed.html',
  'reader.html',
  'review.html',
  'sidebar.html',
  'try.html',
  'viewer.html',
]);
