import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { builtFiles, DIST, ensureDist, ROOT } from '../../local/build/dist.ts';
import { includedClasp } from '../../local/deploy/clasp.ts';
import { Google } from '../../local/google/google.ts';
import { Sidebar } from '../support/addon.ts';

const SCRIPT = 'script-1'.padEnd(57, 'x');
const SIGNED_IN = { email: 'owner@example.com' };
const API_KEY = 'AIza-made-up-key'.padEnd(39, '0');
const READER = ['--reader-url', 'https://example.org/read/', '--api-key', API_KEY];
const EMPTY_PROJECT = { files: {}, versions: [] };

// A copy of the package, so that a developer's own .clasp.local.json is neither read nor written.
const base = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'columnseal-test-')));
const installed = join(base, 'package');
let home = '';

const readJson = (name: string) => JSON.parse(fs.readFileSync(join(home, name), 'utf8'));
const write = (name: string, data: unknown) => fs.writeFileSync(join(home, name), JSON.stringify(data));
const google = () => readJson('google.json');
const commandsRun = () => (google().calls ?? []).map(([command]: string[]) => command);
const isSaved = () => fs.existsSync(join(home, '.clasp.local.json'));

function deploy(args: string[] = [], env = {}) {
  const command = [join(installed, 'bin/columnseal.mjs'), 'deploy', ...args];
  return spawnSync(process.execPath, [...command, '--clasp', join(ROOT, 'tests/deploy/fake-clasp.mjs')], {
    cwd: home,
    encoding: 'utf8',
    env: { HOME: home, TMPDIR: join(home, 'tmp'), FAKE_GOOGLE: join(home, 'google.json'), ...env },
  });
}

beforeAll(async () => {
  await ensureDist();
  for (const name of ['bin', 'dist', 'local', 'shared', '.clasp.json', 'package.json'])
    fs.cpSync(join(ROOT, name), join(installed, name), { recursive: true });
  fs.symlinkSync(join(ROOT, 'node_modules'), join(installed, 'node_modules'), 'junction');
});

beforeEach(() => {
  home = fs.mkdtempSync(join(base, 'home-'));
  fs.mkdirSync(join(home, 'tmp'));
  write('google.json', SIGNED_IN);
});

afterAll(() => fs.rmSync(base, { recursive: true }));

test('the first run signs in, makes a project in a new spreadsheet, and pushes exactly the build', () => {
  write('google.json', {});
  const { status, stdout } = deploy();
  expect(status).toBe(0);
  expect(commandsRun()).toEqual([
    'show-authorized-user',
    'login',
    'show-authorized-user',
    'create-script',
    'push',
  ]);
  const { title, files } = google().projects[SCRIPT];
  expect(title).toBe('ColumnSeal');
  expect(Object.keys(files)).toEqual(expect.arrayContaining(['Code.js', 'appsscript.json', 'check.html']));
  expect(Object.keys(files)).not.toContain('.built-from');
  expect(files['Code.js']).toContain('function onOpen()');
  for (const [name, text] of Object.entries(files))
    expect(text).toBe(fs.readFileSync(join(installed, 'dist', name), 'utf8'));
  expect(readJson('.clasp.local.json')).toEqual({
    scriptId: SCRIPT,
    parentId: 'new-spreadsheet',
    rootDir: 'dist',
  });
  expect(stdout).toContain('https://docs.google.com/spreadsheets/d/new-spreadsheet/edit');
  expect(fs.readdirSync(join(home, 'tmp')).filter((name) => name.startsWith('columnseal'))).toEqual([]);
});

test('a later run reuses the project, and makes a version when asked', () => {
  deploy(['--standalone']);
  const { stdout } = deploy(['--standalone', '--new-version=-1 bug; "fixed"']);
  expect(Object.keys(google().projects)).toEqual([SCRIPT]);
  expect(google().projects[SCRIPT].parentId).toBeUndefined();
  expect(google().projects[SCRIPT].versions).toEqual(['-1 bug; "fixed"']);
  expect(commandsRun()).not.toContain('login');
  expect(stdout).toMatch(/already up to date.*Made version 1\..*Test deployments/s);
});

test('a listing gets narrow scopes and a project of its own, which a plain run never widens', () => {
  const scopesOf = (project) =>
    JSON.parse(project.files['appsscript.json']).oauthScopes.map((scope) => scope.split('/').pop());
  const others = ['drive.file', 'script.container.ui', 'script.scriptapp', 'script.send_mail'];
  expect(deploy(['--listing', ...READER]).stdout).toContain(
    'opens only files that are selected in the Drive picker',
  );
  expect(deploy(['--script', SCRIPT]).stderr).toContain('notes that project as the listing');
  deploy();
  deploy(['--listing', '--new-version', 'Second']);
  const [listing, own, ...more] = Object.values(google().projects);
  expect([scopesOf(listing), listing.parentId, listing.versions]).toEqual([
    ['spreadsheets.currentonly', ...others],
    undefined,
    ['Second'],
  ]);
  expect([scopesOf(own), more]).toEqual([['spreadsheets', ...others], []]);
  expect(listing.files['Code.js']).toBe(own.files['Code.js']);
  expect([listing.files['deployed.js'], own.files['deployed.js']]).toEqual([
    expect.stringContaining('"LISTED":"true"'),
    undefined,
  ]);
});

test("it tells the script the reader page's address, writes that page, and remembers both", () => {
  expect(deploy(READER).stdout).toContain('a Cloud project of its own');
  fs.rmSync(join(home, 'reader-site'), { recursive: true });
  deploy();
  const { files } = google().projects[SCRIPT];
  const standIn = new Google({ code: `${files['Code.js']}\n${files['deployed.js']}` });
  expect(new Sidebar(standIn).call('start')).toMatchObject({ readerUrl: 'https://example.org/read/' });
  expect(JSON.stringify(files)).not.toContain(API_KEY);
  expect(fs.readFileSync(join(home, 'reader-site/index.html'), 'utf8')).toContain(`?key=${API_KEY}`);
});

test('it binds a project to a given spreadsheet', () => {
  deploy(['--spreadsheet', 'https://docs.google.com/spreadsheets/d/1Ab-c_d/edit#gid=0']);
  expect(google().projects[SCRIPT].parentId).toBe('1Ab-c_d');
});

test('a given project is remembered only once a push to it has worked', () => {
  const args = ['--script', `https://script.google.com/home/projects/${SCRIPT}/edit`];
  expect(deploy(args).stderr).toContain('Requested entity was not found.');
  expect(isSaved()).toBe(false);
  write('google.json', { ...SIGNED_IN, projects: { [SCRIPT]: EMPTY_PROJECT } });
  expect(deploy(args).status).toBe(0);
  expect(readJson('.clasp.local.json').scriptId).toBe(SCRIPT);
});

test("it never pushes to the user's other clasp projects", () => {
  write('google.json', { ...SIGNED_IN, projects: { other: EMPTY_PROJECT } });
  write('.clasp.json', { scriptId: 'other' });
  expect(deploy([], { clasp_config_project: join(home, '.clasp.json') }).status).toBe(0);
  expect(google().projects.other).toEqual(EMPTY_PROJECT);
  expect(readJson('.clasp.json')).toEqual({ scriptId: 'other' });
});

test('--sign-in signs in again', () => {
  deploy(['--sign-in', '--no-localhost']);
  expect(google().calls[0]).toEqual(['login', '--no-localhost']);
});

test('a dry run prints the steps and does none', () => {
  const { status, stdout } = deploy(['--dry-run', '--new-version', 'First one']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Build.*clasp login.*clasp create-script.*clasp push --force.*"First one"/s);
  expect(commandsRun()).toEqual([]);
  expect(isSaved()).toBe(false);
});

test('it does not deploy when npm has kept --dry-run for itself', () => {
  const { status, stderr } = deploy([], { npm_lifecycle_event: 'deploy', npm_config_dry_run: 'true' });
  expect([status, commandsRun()]).toEqual([1, []]);
  expect(stderr).toContain('npm run deploy -- --dry-run');
});

test.each([
  [{ failing: 'login' }, 'You are not signed in', false],
  [{ failingQuietly: 'login' }, 'You are not signed in', false],
  [{ ...SIGNED_IN, failing: 'create-script' }, 'The project could not be made', false],
  [{ ...SIGNED_IN, failingQuietly: 'create-script' }, 'The project could not be made', false],
  [{ ...SIGNED_IN, failing: 'push' }, 'The push failed', true],
  [{ ...SIGNED_IN, failingQuietly: 'push' }, 'The push failed', true],
  [{ ...SIGNED_IN, failing: 'create-version' }, 'no version was made', true],
])('it stops and says why when %j', (state, message, saved) => {
  write('google.json', state);
  const { status, stderr } = deploy(['--new-version', 'First']);
  expect(stderr).toContain(message);
  expect([status, isSaved()]).toEqual([1, saved]);
});

test.each([
  [['--standalone', '--script', SCRIPT], undefined, 'Give only one of'],
  [['--listing', '--spreadsheet', 'sheet'], undefined, 'needs a standalone project'],
  [['--listing', '--script', SCRIPT], { scriptId: SCRIPT }, 'your own copy or library'],
  [['--script', 'my script'], undefined, "--script takes a project's id or link"],
  [['--spreadsheet', 'my sheet'], undefined, 'not a link to a spreadsheet'],
  [['--listing', ...READER.slice(0, 2)], undefined, 'A listing needs --reader-url and --api-key'],
  [['--reader-url', 'http://example.org/'], undefined, 'starts with https://'],
  [['--api-key', 'my key'], undefined, 'takes an API key from the Cloud console'],
  [['--new-version', ' '], undefined, 'takes a description'],
  [['--stand-alone'], undefined, "Unknown option '--stand-alone'"],
  [[], { rootDir: 'dist' }, 'has no scriptId'],
  [['--standalone'], { scriptId: SCRIPT, parentId: 'sheet' }, 'names another project'],
  [['--script', SCRIPT], { scriptId: 'other' }, 'names another project'],
])('it refuses %j with %j saved, before it runs clasp', (args, saved, message) => {
  if (saved) write('.clasp.local.json', saved);
  const { status, stderr } = deploy(args);
  expect(stderr).toContain(message);
  expect([status, commandsRun()]).toEqual([1, []]);
});

// This command of clasp's only reads the disk, and the empty home folder holds no sign-in.
test('the real clasp takes every built file and nothing else under the committed project file', () => {
  fs.cpSync(DIST, join(home, 'dist'), { recursive: true });
  fs.copyFileSync(join(ROOT, '.clasp.json'), join(home, '.clasp.json'));
  const { stdout } = spawnSync(process.execPath, [includedClasp(), '--json', 'show-file-status'], {
    cwd: home,
    encoding: 'utf8',
    env: { HOME: home, USERPROFILE: home },
  });
  expect(JSON.parse(stdout).filesToPush.sort()).toEqual(
    builtFiles()
      .map((name) => join('dist', name))
      .sort(),
  );
  expect(readJson('.clasp.json').scriptId).toBe('SET_BY_NPM_RUN_DEPLOY');
});
