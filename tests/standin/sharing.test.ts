import { describe, expect, it } from 'vitest';
import { HOUR } from '../../local/google/clock.ts';
import { Google } from '../../local/google/google.ts';

const scope = (name) => `https://www.googleapis.com/auth/${name}`;
const manifest = {
  oauthScopes: ['drive.file', 'script.send_mail'].map(scope),
  dependencies: { enabledAdvancedServices: [{ userSymbol: 'Drive', serviceId: 'drive', version: 'v3' }] },
};

function setUp() {
  const google = new Google({ code: '', manifest });
  const folder = google.drive.addFolder({ name: 'Team', owner: 'owner', viewers: ['colleague'] });
  google.drive.add({ spreadsheetId: 'file' }, { owner: 'owner', viewers: ['viewer'], folder });
  google.drive.grant('owner', 'file');
  const run = (source, user = 'owner') =>
    JSON.parse(google.runScript(`JSON.stringify(${source} ?? null)`, { user }).result);
  const reasonOf = (source, user) =>
    run(`(() => { try { ${source} } catch (error) { return error.details.errors[0].reason } })()`, user);
  return { google, run, reasonOf };
}

const invite = (address) =>
  `Drive.Permissions.create({ type: 'user', role: 'reader', emailAddress: '${address}' }, 'file', { sendNotificationEmail: false })`;
const BY_LINK = `Drive.Permissions.create({ type: 'anyone', role: 'reader' }, 'file')`;
const LIST = `Drive.Permissions.list('file', { fields: '*' })`;

describe("Drive's permissions", () => {
  it('gives and takes access, by address and by link', () => {
    const { google, run } = setUp();
    const { id } = run(invite('Ada@example.org'));
    expect(google.drive.roleOf('file', 'ada')).toBe('viewer');
    run(`Drive.Permissions.remove('file', '${id}')`);
    expect(google.drive.roleOf('file', 'ada')).toBe(null);
    run(BY_LINK);
    expect([google.drive.linkRole('file'), google.drive.roleOf('file', 'ada')]).toEqual(['viewer', 'viewer']);
    run(`Drive.Permissions.remove('file', 'anyoneWithLink')`);
    expect(google.drive.linkRole('file')).toBe(null);
  });

  it("lists a hundred at a time, with the folder's, which cannot be removed", () => {
    const { google, run, reasonOf } = setUp();
    const { id } = run(LIST).permissions.find(({ emailAddress }) => emailAddress === 'colleague@example.org');
    expect(reasonOf(`Drive.Permissions.remove('file', '${id}')`)).toBe('cannotDeletePermission');
    for (let n = 0; n < 100; n++) google.drive.share('file', `reader${n}`, 'viewer');
    const { permissions, nextPageToken } = run(LIST);
    const rest = run(`Drive.Permissions.list('file', { pageToken: '${nextPageToken}' })`);
    expect([permissions.length, rest.permissions.length, rest.nextPageToken]).toEqual([100, 3, undefined]);
  });

  it('refuses viewers, closed domains, unknown accounts and too much sharing', () => {
    const { google, run, reasonOf } = setUp();
    expect(() => run(LIST, 'viewer')).toThrow('File not found');
    google.drive.grant('viewer', 'file');
    expect(reasonOf(LIST, 'viewer')).toBe('insufficientFilePermissions');
    Object.assign(google.limits, { sharesPerDay: 1, peoplePerFile: 4 });
    google.limits.closedDomains.add('owner');
    google.limits.withoutAccount.add('none@example.org');
    expect(reasonOf(BY_LINK)).toBe('publishOutNotPermitted');
    expect(reasonOf(invite('ada@example.com'))).toBe('shareOutNotPermitted');
    expect(() => run(invite('none@example.org'))).toThrow('no Google account');
    run(invite('ada@example.org'));
    expect(reasonOf(invite('bo@example.org'))).toBe('sharingRateLimitExceeded');
    google.clock.advance(24 * HOUR);
    run(invite('bo@example.org'));
    expect(() => run(invite('cy@example.org'))).toThrow('too many people');
  });
});

describe('MailApp', () => {
  const mail = (to) => `MailApp.sendEmail({ to: '${to}', subject: 'Hello', body: 'Text' })`;

  it('counts each recipient for 24 hours', () => {
    const { google, run } = setUp();
    google.limits.mailsPerDay = 2;
    run(mail('ada@example.org, bo@example.org'));
    expect(run('MailApp.getRemainingDailyQuota()')).toBe(0);
    expect(() => run(mail('cy@example.org'))).toThrow('too many times for one day');
    google.clock.advance(24 * HOUR);
    run(mail('cy@example.org'));
    expect(google.mails.map(({ to }) => to)).toEqual(['ada@example.org', 'bo@example.org', 'cy@example.org']);
  });

  it('refuses a bad address, and a user who withheld the permission', () => {
    const { google, run } = setUp();
    expect(() => run(mail('ada@example'))).toThrow('Invalid email');
    google.withhold('owner', 'script.send_mail');
    expect(() => run(mail('ada@example.org'))).toThrow('script.send_mail');
  });
});
