import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { DIST, ensureDist } from '../../local/build/dist.ts';
import { Google, type GoogleOptions } from '../../local/google/google.ts';
import { CHECK_GROUPS, failedFinding, type ProbeResult } from '../../shared/self-check.ts';

beforeAll(ensureDist);

function installation(options?: GoogleOptions) {
  const google = new Google(options);
  const spreadsheetId = google.drive.add({ properties: { title: 'Payroll' } }, { owner: 'owner' });
  const run = (group: string): ProbeResult[] => {
    const request = JSON.stringify({ name: 'runCheck', input: { group } });
    return JSON.parse(google.run('call', [request], { user: 'owner', spreadsheetId }) as string).result;
  };
  const failures = (group: string) => run(group).filter(({ passed }) => !passed);
  const files = () => google.drive.list('owner').map(({ title }) => title);
  return { google, spreadsheetId, run, failures, files };
}

/** The add-on on a Google that differs in one way. `change` may alter the arguments of a method of `Sheets.Spreadsheets`. */
function onOtherGoogle(method: string, change: string) {
  const code = `${readFileSync(join(DIST, 'Code.js'), 'utf8')}
    (function (real) {
      var S = real.Spreadsheets;
      Sheets = { Spreadsheets: { get: S.get, create: S.create, batchUpdate: S.batchUpdate, DeveloperMetadata: S.DeveloperMetadata,
        Values: { batchGet: S.Values.batchGet, batchUpdate: S.Values.batchUpdate } } };
      Sheets.Spreadsheets.${method} = function (body, id) { ${change}; return S.${method}(body, id); };
    })(Sheets);`;
  return installation({ code });
}

test('every assumption holds on the stand-in, and nothing is left behind or logged', () => {
  const { google, spreadsheetId, run, files } = installation({ history: false });
  const findings = CHECK_GROUPS.flatMap(run);
  expect(findings.filter(({ passed }) => !passed)).toEqual([]);
  expect(findings).toHaveLength(31);
  expect(files()).toEqual(['Payroll']);
  expect(Object.keys(google.properties('owner'))).toEqual(['secret']);
  expect(JSON.stringify(google.trace)).not.toContain(spreadsheetId);
  expect(google.logs).toEqual([]);
});

test('it notices a Google that drops a leading apostrophe', () => {
  const { failures, files } = onOtherGoogle(
    'Values.batchUpdate',
    `body = JSON.parse(JSON.stringify(body).split('"\\'x"').join('"x"'))`,
  );
  expect(failures('cells')[0]).toMatchObject({
    title: expect.stringContaining('Raw writes'),
    detail: expect.stringMatching(/expected .*"'x".* got .*"x"/),
  });
  expect(failures('engine').map(({ title }) => title)).toEqual([expect.stringContaining('Awkward values')]);
  expect(files()).toEqual(['Payroll']);
});

test('it notices a Google whose batches are not atomic', () => {
  const { failures } = onOtherGoogle(
    'batchUpdate',
    'while (body.requests.length > 1) S.batchUpdate({ requests: [body.requests.shift()] }, id)',
  );
  expect(failures('batches').map(({ title }) => title)).toEqual(['A batch that fails changes nothing']);
});

test('it notices a Google that takes a metadata id twice', () => {
  const { failures } = onOtherGoogle(
    'batchUpdate',
    'delete body.requests[0].createDeveloperMetadata?.developerMetadata.metadataId',
  );
  expect(failures('batches').map(({ detail }) => detail)).toEqual([
    'Google accepted a second entry with the same id.',
  ]);
});

test.each([
  [
    'does not shift a copied formula',
    `if (r.copyPaste) r.copyPaste.pasteType = 'PASTE_VALUES'`,
    'References shift',
  ],
  [
    'does not take a rule back as it gave it',
    `if (body.requests[0].deleteConditionalFormatRule) delete r.addConditionalFormatRule?.rule.booleanRule.format`,
    'A conditional rule',
  ],
  [
    "keeps a cell's link",
    `if (r.updateCells?.fields.includes('link')) r.updateCells.fields = 'dataValidation'`,
    'A value can be cleared',
  ],
])('it notices a Google that %s', (_, change, title) => {
  const { failures } = onOtherGoogle(
    'batchUpdate',
    `body = JSON.parse(JSON.stringify(body)); for (const r of body.requests) ${change}`,
  );
  expect(failures('cells')).toContainEqual(
    expect.objectContaining({
      title: expect.stringContaining(title),
      detail: expect.stringContaining('expected'),
    }),
  );
});

test("it tells this spreadsheet's trigger from another's, and notices when its own is not listed", () => {
  const { google, spreadsheetId, run } = installation();
  for (const [id, host] of [
    ['1', 'elsewhere'],
    ['2', spreadsheetId],
  ]) {
    google.triggers.push({
      id,
      functionName: 'refreshOnSchedule',
      user: 'owner',
      spreadsheetId: host,
      hours: 1,
      due: Infinity,
    });
    google.properties('owner')[`trigger:${id}`] = `1:"${host}"`;
  }
  const finding = () => run('script').find(({ title }) => title.includes('trigger'));
  expect(finding()).toMatchObject({
    passed: true,
    detail: 'Google lists 1 of the 1 in your other spreadsheets',
  });
  google.triggers.pop();
  expect(finding()).toMatchObject({ passed: false, detail: expect.stringContaining('Listed triggers') });
});

test('it notices a cipher that the build has spoilt', () => {
  const built = readFileSync(join(DIST, 'Code.js'), 'utf8');
  const code = built.replace(/(\([\w$]+\^[\w$]+),12\)/, '$1,13)');
  expect(
    installation({ code })
      .failures('script')
      .map(({ title }) => title),
  ).toEqual([expect.stringContaining('The cipher, as built')]);
});

test('it notices a Google that takes less in one batch', () => {
  const { google, failures } = installation({ history: false, trace: false });
  google.limits.longCells = 50_000;
  expect(failures('size').map(({ detail }) => detail)).toEqual([
    expect.stringContaining('halve their batches'),
  ]);
});

test('it trashes its files when every write fails', () => {
  const { google, run, files } = installation();
  google.onCall = ({ method }) => (method.endsWith('values.batchUpdate') ? 500 : undefined);
  expect(run('engine').map(({ passed, detail }) => detail ?? passed)).toEqual([
    expect.stringContaining('too busy'),
    expect.stringContaining('too busy'),
    true,
  ]);
  expect(files()).toEqual(['Payroll']);
});

test('the next check trashes the files of one that died', () => {
  const { google, run, failures, files } = installation();
  google.onCall = ({ method }) => (method.endsWith('values.batchUpdate') ? 'kill' : undefined);
  expect(() => run('engine')).toThrow('The execution was killed.');
  expect(files()).toHaveLength(3);
  google.onCall = undefined;
  expect(failures('script')).toEqual([]);
  expect(files()).toEqual(['Payroll']);
});

test('it says so when it cannot trash its files', () => {
  const { google, failures } = installation();
  google.withhold('owner', 'drive.file');
  expect(failures('cells').map(({ detail }) => detail)).toEqual([
    expect.stringContaining('1 file could not be trashed'),
  ]);
});

test("a report drops the links, addresses and ids in Google's errors", () => {
  const error = new Error(
    `No access for ann@example.com to ${'1aB-'.repeat(11)} in project 123456789012, see https://example.com/?p=1`,
  );
  expect(failedFinding('Probe', error).detail).toMatch(/No access for … to … in project …, see …$/);
});
