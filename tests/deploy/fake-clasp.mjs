// Acts as clasp 3.4 does, traps included. The account and its projects are in the JSON file that FAKE_GOOGLE names.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const google = { calls: [], projects: {}, ...readJson(process.env.FAKE_GOOGLE) };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    json: { type: 'boolean' },
    force: { type: 'boolean' },
    'no-localhost': { type: 'boolean' },
    title: { type: 'string' },
    type: { type: 'string', default: 'standalone' },
    parentId: { type: 'string' },
  },
});

function findUp(folder) {
  const path = join(folder, '.clasp.json');
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : findUp(dirname(folder));
}

const configPath = process.env.clasp_config_project ?? findUp(process.cwd()) ?? resolve('.clasp.json');
const config = existsSync(configPath) ? readJson(configPath) : {};
const rootDir = resolve(dirname(configPath), config.rootDir ?? '.');
const answer = (json, text) => console.log(values.json ? JSON.stringify(json, null, 2) : text);

function project() {
  const found = google.projects[config.scriptId];
  if (!found) throw new Error('Requested entity was not found.');
  return found;
}

const commands = {
  'show-authorized-user': () => answer({ loggedIn: Boolean(google.email), email: google.email }, 'Status'),
  login() {
    google.email = 'owner@example.com';
  },
  'create-script'() {
    if (config.scriptId !== undefined) return console.error('Project file already exists.');
    const scriptId = `script-${Object.keys(google.projects).length + 1}`.padEnd(57, 'x');
    const parentId = values.type === 'sheets' ? 'new-spreadsheet' : values.parentId;
    const files = { 'appsscript.json': '{}', 'Code.js': 'function myFunction() {}' };
    google.projects[scriptId] = { title: values.title, parentId, files, versions: [] };
    mkdirSync(rootDir, { recursive: true });
    for (const [name, text] of Object.entries(files)) writeFileSync(join(rootDir, name), text);
    writeFileSync(configPath, JSON.stringify({ scriptId, parentId, rootDir: '' }));
  },
  push() {
    const names = readdirSync(rootDir);
    const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(rootDir, name), 'utf8')]));
    if (names.every((name) => files[name] === project().files[name])) return answer([], 'Up to date.');
    if (!values.force && files['appsscript.json'] !== project().files['appsscript.json']) return;
    project().files = files;
    answer(names, 'Pushed.');
  },
  'create-version': (description) => answer({ versionNumber: project().versions.push(description) }, 'Made.'),
};

const [command, ...rest] = positionals;
google.calls.push(process.argv.slice(2).filter((word) => word !== '--json'));
try {
  if (google.failing === command) throw new Error(`Google refused ${command}.`);
  if (!google.email && !['login', 'show-authorized-user'].includes(command))
    throw new Error('No credentials found.');
  // clasp prints some errors, and still exits with 0.
  if (google.failingQuietly === command) console.error(`clasp refused ${command}.`);
  else commands[command](...rest);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
writeFileSync(process.env.FAKE_GOOGLE, JSON.stringify(google));
