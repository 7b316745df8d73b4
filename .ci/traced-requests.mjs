// Fails unless a trace has every kind of Sheets call and batch request that the server's source can make.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';

const calls = readFileSync(process.argv[2], 'utf8')
  .split('\n')
  .filter(Boolean)
  .map((line) => JSON.parse(line));
const traced = new Set(
  calls
    .flatMap(({ method, body }) => [method, ...(body?.requests ?? []).flatMap(Object.keys)])
    .map((name) => name.toLowerCase()),
);

const source = readdirSync('server', { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => readFileSync(`server/${file}`, 'utf8'))
  .join('\n');
const methods = [...source.matchAll(/spreadsheets\(\)\.([\w.]+)\(/g)].map(
  ([, name]) => `sheets.spreadsheets.${name}`,
);
const types = readFileSync('node_modules/@types/google-apps-script/apis/sheets_v4.d.ts', 'utf8');
const allKinds = [.../interface Request \{(.*?)\}/s.exec(types)[1].matchAll(/(\w+)\?:/g)].map(
  ([, name]) => name,
);
const kinds = allKinds.filter((name) => new RegExp(`\\b${name}: \\{`).test(source));

assert.ok(methods.length > 0 && kinds.length > 0, 'No request was found in the source.');
assert.deepEqual(
  [...methods, ...kinds].filter((name) => !traced.has(name.toLowerCase())),
  [],
  'No test makes these requests.',
);
console.log(`The trace covers all ${methods.length} methods and ${kinds.length} kinds of batch request.`);
