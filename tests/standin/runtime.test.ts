import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { withStaff } from './staff.ts';

const GET = `Sheets.Spreadsheets.get('staff')`;
const ADD = `Sheets.Spreadsheets.batchUpdate({ requests: [{ addSheet: {} }] }, 'staff')`;

test('each execution has a fresh context with no web or Node globals', () => {
  const { evaluate } = withStaff();
  const absent =
    'crypto TextEncoder atob setTimeout fetch URL process performance structuredClone queueMicrotask';
  expect(
    evaluate(`globalThis.left = 1; '${absent}'.split(' ').filter((name) => name in globalThis)`),
  ).toEqual([]);
  expect(evaluate('typeof left')).toBe('undefined');
});

test('replies, errors and functions belong to the script', () => {
  const source = `let thrown; try { Sheets.Spreadsheets.get('gone'); } catch (error) { thrown = error; }
    [${GET}.sheets instanceof Array, thrown instanceof Error, thrown.details instanceof Object, Utilities.sleep instanceof Function]`;
  expect(withStaff().evaluate(source)).toEqual([true, true, true, true]);
});

test('calls follow the value rules of google.script.run', () => {
  const { google, evaluate } = withStaff();
  expect(evaluate('({ list: [undefined], map: new Map() })')).toEqual({ list: [null], map: {} });
  expect(evaluate('({ deep: [new Date()] })')).toBeNull();
  expect(() => evaluate('new Uint8Array(1)')).toThrow('not a supported return type');
  expect(() => google.run('evaluate', [{ at: new Date() }], { user: 'owner' })).toThrow(
    'illegal value in property: 0',
  );
  expect(() => new Google({ code: 'function own_() {}' }).run('own_', [], { user: 'owner' })).toThrow(
    'not found: own_',
  );
});

test('something unimplemented fails the run even when it is caught', () => {
  expect(() => withStaff().evaluate('try { Utilities.zip(); } catch (error) {}')).toThrow(
    'does not implement Utilities.zip',
  );
});

test('the 61st read in a minute is refused, until the script has waited', () => {
  const { evaluate } = withStaff();
  expect(() => evaluate(`for (let i = 0; i < 61; i++) ${GET}`)).toThrow('Read requests per minute per user');
  expect(evaluate(`${ADD}.spreadsheetId`)).toBe('staff');
  expect(evaluate(`${GET}.spreadsheetId`, { user: 'editor' })).toBe('staff');
  expect(
    evaluate(`const start = new Date(); Utilities.sleep(60000); ${GET}; Date.now() - start`),
  ).toBeGreaterThanOrEqual(60_000);
});

test.each([
  [429, 'Quota exceeded', 2],
  [500, 'Internal error', 2],
  ['kill', 'killed', 2],
  ['lost', 'Empty response', 3],
])('an injected %s fails the call', (fault, message, sheets) => {
  const { google, evaluate } = withStaff();
  google.onCall = () => fault;
  expect(() => evaluate(ADD)).toThrow(message);
  expect(google.drive.export('staff').sheets).toHaveLength(sheets);
});

test('after six minutes nothing can be cleaned up, and the lock is free', () => {
  const { google, evaluate } = withStaff();
  google.latency = 200_000;
  const source = `LockService.getUserLock().tryLock(0);
    try { ${GET}; ${GET}; } catch (error) { try { PropertiesService.getUserProperties().setProperty('a', 'b'); } catch (again) {} }`;
  expect(() => evaluate(source)).toThrow('Exceeded maximum execution time');
  expect(google.properties('owner')).toEqual({});
  expect(evaluate('LockService.getUserLock().tryLock(0)')).toBe(true);
});

test('a lock keeps out another execution of the same user', () => {
  const { google, evaluate } = withStaff();
  const tries = [];
  google.onCall = () =>
    void tries.push(
      ...['owner', 'editor'].map((user) => evaluate('LockService.getUserLock().tryLock(9)', { user })),
    );
  evaluate(`LockService.getUserLock().tryLock(0); ${GET}`);
  expect(tries).toEqual([false, true]);
});

test.each([
  ['PropertiesService.getUserProperties()', { authMode: 'NONE' }, 'do not have permission'],
  ['SpreadsheetApp.getActive()', { authMode: 'NONE' }, 'do not have permission'],
  [
    `SpreadsheetApp.getUi().showSidebar(HtmlService.createHtmlOutput(''))`,
    { authMode: 'LIMITED' },
    'script.container.ui',
  ],
  ['SpreadsheetApp.getUi()', { context: 'trigger' }, 'from this context'],
  [GET, { context: 'formula' }, 'do not have permission to call sheets.spreadsheets.get'],
  ['1', { user: 'viewer' }, 'only for those who may edit'],
])('%s is refused under %o', (source, options, message) => {
  expect(() => withStaff().evaluate(source, options)).toThrow(message);
});

test('a withheld scope ends the execution that requires it', () => {
  const { google, evaluate } = withStaff();
  google.withhold('owner', 'spreadsheets');
  expect(evaluate(`ScriptApp.getAuthorizationInfo('FULL').getAuthorizationStatus()`)).toBe('REQUIRED');
  expect(() => evaluate(GET)).toThrow('Requested entity was not found');
  expect(() => evaluate(`try { ScriptApp.requireAllScopes('FULL'); } catch (error) {}`)).toThrow(
    'Authorization is required',
  );
});

test('a script gets the public functions as a library, and may reuse its names', () => {
  const google = new Google({
    code: 'var inner = 2; function twice(n) { return inner * n; } function own_() {}',
  });
  const source = `console.log(Object.keys(bmCrypter), typeof inner); console.warn('%d!', 1); ColumnSeal.twice(4)`;
  expect(google.runScript(source, { user: 'owner' })).toEqual({
    output: ["[ 'twice' ] undefined"],
    result: 8,
  });
  expect(google.logs).toEqual(['1!']);
  expect(google.runScript('bmPreFiddler.inner', { user: 'owner' }).result).toBe(2);
  expect(google.runScript('const bmCrypter = 1; bmCrypter', { user: 'owner' }).result).toBe(1);
  expect(() => google.runScript('throw new RangeError("far")', { user: 'owner' })).toThrow('far');
});

test('calls are traced and counted, and each new shape goes to COLUMNSEAL_TRACE', () => {
  const folder = mkdtempSync(join(tmpdir(), 'shapes-'));
  vi.stubEnv('COLUMNSEAL_TRACE', folder);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
  });
  const { google, evaluate } = withStaff();
  evaluate(`for (const range of ['A1', 'A2']) Sheets.Spreadsheets.Values.get('staff', range)`);
  const first = { method: 'sheets.spreadsheets.values.get', params: { spreadsheetId: 'staff', range: 'A1' } };
  expect(google.trace[0]).toEqual(first);
  expect(google.traffic).toMatchObject({ calls: 2, sent: 0 });
  expect(JSON.parse(readFileSync(join(folder, readdirSync(folder)[0]), 'utf8'))).toEqual(first);
});
