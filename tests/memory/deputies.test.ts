// An owner shares a setup with deputies. All names and figures are made up.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { listingManifest } from '../../local/build/manifest.ts';
import { HOUR, MINUTE } from '../../local/google/clock.ts';
import { Google } from '../../local/google/google.ts';
import { toCsv } from '../../shared/csv.ts';
import { keyedBy, office, published, staff, STAFF } from '../publish/slip-tables.ts';
import { exec, failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { pickFile } from '../support/commissions.ts';
import { opened } from '../support/opened.ts';
import { editing, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';
import { restore } from '../support/snapshot.ts';

const ALL = staff(121);
const ROWS = ALL.slice(0, 121);
const SALARY = ROWS[0].indexOf('Salary');
const BY_ID = keyedBy('Id', STAFF, ['Salary']);

const keysOf = (sidebar, set = 'own') =>
  Object.fromEntries(sidebar.call('listGroups', { set }).groups.map((one) => [one.value, one.privateKey]));
const recordOf = (google) =>
  google.drive.list('owner').find(({ title }) => title.startsWith('ColumnSeal record')).id;
const fixture = (name) =>
  JSON.parse(readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), 'utf8'));

/** Shares by hand what the add-on could not, as the owner is asked to. */
function invite(owner, user) {
  const { byHand } = owner.call('addDeputy', { address: ` ${user.toUpperCase()}@example.org` });
  for (const { id, role } of byHand)
    owner.google.drive.share(id, user, role === 'master' ? 'viewer' : 'editor');
  return new Sidebar(owner.google, user, owner.host);
}

const accept = (deputy) =>
  deputy.call('acceptInvitation', { invitation: deputy.call('start').invitations[0].id });

function join(owner, user = 'dana') {
  const deputy = invite(owner, user);
  expect(accept(deputy)).toEqual({ setup: '' });
  return deputy;
}

function shared() {
  const made = office({ S: ROWS }, BY_ID);
  const { settings } = made.owner.call('review', { settings: made.settings });
  settings.keys = ['Salary', 'Bonus'].map((name) => ({ name, kind: 'generated' }));
  for (const column of settings.masters[0].sheets[0].columns)
    if (column.action === 'encrypt') column.keys = [column.name === 'Bonus' ? 'Bonus' : 'Salary'];
  made.owner.publish(settings);
  const keys = keysOf(made.owner);
  const salary = (key) => opened(made.google, 'clone', 'S', key).Salary;
  return { ...made, keys, salary, dana: join(made.owner) };
}

const hourPasses = (google) => {
  google.clock.advance(HOUR);
  expect(google.fireTriggers().flatMap(({ error }) => error ?? [])).toEqual([]);
};

test('a deputy refreshes, reviews and hands out keys, and every key is unchanged', () => {
  const { owner, dana, keys, master, fill, salary, stopped } = shared();
  master.insertRows(1, [ALL[121]]);
  expect(dana.refresh().warnings.map(({ code }) => code)).toEqual(['new-groups']);
  const now = keysOf(dana);
  expect(now).toMatchObject(keys);
  expect(keysOf(owner)).toEqual(now);
  expect([salary(keys[ROWS[5][0]]), salary(now[ALL[121][0]])]).toEqual([
    [ROWS[5][SALARY]],
    [ALL[121][SALARY]],
  ]);
  expect(salary(owner.keys.Salary)).toHaveLength(121);

  const settings = dana.call('start').published;
  expect(dana.call('review', { settings }).changes).toEqual([]);
  dana.publish(settings);
  expect(owner.refresh().sheets).toEqual([{ name: 'S', rows: 121 }]);
  // The baseline is one for both.
  fill(
    23,
    ROWS[0].indexOf('Office'),
    ROWS.slice(21, 26).map((row) => row[SALARY]),
  );
  expect(stopped(() => dana.refresh())).toContain('D23:D27 of "Office"');
});

test('the secret reaches the deputy and no other editor, and is not the owner’s', () => {
  const { google, owner } = published({ S: ROWS }, BY_ID);
  const dana = invite(owner, 'dana');
  const { id } = dana.call('start').invitations[0];
  for (const file of ['owner-home', 'master', recordOf(google)]) google.drive.share(file, 'editor', 'editor');
  const editor = new Sidebar(google, 'editor', 'owner-home');
  expect(editor.call('start')).not.toHaveProperty('invitations');
  expect(failureOf(() => editor.call('acceptInvitation', { invitation: id })).message).toContain(
    'no longer works',
  );
  google.drive.share(recordOf(google), 'dana', null);
  expect(failureOf(() => accept(dana)).code).toBe('no-access');
  google.drive.share(recordOf(google), 'dana', 'editor');
  accept(dana);

  const [own, { secret }] = [
    JSON.parse(google.properties('owner').secret.slice(2)),
    JSON.parse(google.properties('dana')['member:owner-home'].slice(2)),
  ];
  const everywhere =
    JSON.stringify(google.document('owner-home').properties) +
    ['owner-home', 'clone', recordOf(google)].map((file) => google.drive.history(file)).join();
  expect([secret, own].filter((one) => everywhere.includes(one))).toEqual([]);
  expect(JSON.stringify(google.properties('dana'))).not.toContain(own);
  expect(failureOf(() => editor.refresh()).code).toBe('not-saved');
});

test('what one takes away holds for the other', () => {
  const { owner, dana, keys, salary } = shared();
  const { id, value } = dana.call('listGroups', { set: 'own' }).groups[3];
  dana.call('replaceGroupKey', { set: 'own', id });
  const settings = dana.call('start').published;
  settings.keys = settings.keys.filter(({ name }) => name !== 'Bonus');
  for (const column of settings.masters[0].sheets[0].columns)
    if (column.name === 'Bonus') column.keys = ['Salary'];
  dana.call('saveDraft', { settings });
  owner.refresh();
  expect(salary(keys[value])).toBeUndefined();
  expect(opened(owner.google, 'clone', 'S', owner.keys.Bonus)).toEqual({});
  expect(salary(keysOf(owner)[value])).toEqual([ROWS[4][SALARY]]);
});

test('one publish runs at a time, and one that has stood still can be finished by the other', () => {
  const { google, owner, dana } = shared();
  owner.call('refresh');
  for (const attempt of [() => dana.call('refresh'), () => dana.finish('publish')])
    expect(failureOf(attempt).message).toContain('A colleague is publishing this setup');
  google.clock.advance(3 * MINUTE);
  expect(dana.finish('publish').sheets).toEqual([{ name: 'S', rows: 120 }]);
  expect(owner.call('start').jobs).toEqual([]);
});

test('there is one schedule, and the deputy’s trigger takes it over when the owner’s account is gone', () => {
  const { google, owner, dana, master, keys, salary } = shared();
  dana.call('setSchedule', { every: 'daily' });
  owner.call('setSchedule', { every: 'hourly' });
  expect(dana.call('start').schedule).toBe('hourly');
  const readsInAnHour = () => {
    google.trace.length = 0;
    hourPasses(google);
    return google.trace.length;
  };
  const both = readsInAnHour();
  const [standby] = google.triggers.splice(
    google.triggers.findIndex(({ user }) => user === 'dana'),
    1,
  );
  expect([both > 0, readsInAnHour()]).toEqual([true, both]);

  master.set(5, SALARY, ROWS[5][SALARY] + 500);
  google.triggers.splice(0, 1, standby);
  for (const item of google.drive.items.values()) item.roles.delete('owner');
  for (const name of Object.keys(google.properties('owner')))
    Reflect.deleteProperty(google.properties('owner'), name);
  for (let hours = 0; hours < 3; hours++) hourPasses(google);
  expect(dana.call('start').lastRun).toMatchObject({ outcome: 'published', scheduled: true });
  expect(salary(keys[ROWS[5][0]])).toEqual([ROWS[5][SALARY] + 500]);
  expect(keysOf(join(dana, 'eli'))).toEqual(keys);
});

describe('removing a deputy', () => {
  const remove = (owner, replaceKeys) =>
    owner.call('removeDeputy', { address: 'dana@example.org', replaceKeys });

  test('shuts them out, and readers and other deputies notice nothing', () => {
    const { google, owner, dana, keys, master } = shared();
    const [eli, fay] = [join(owner, 'eli'), invite(owner, 'fay')];
    expect(remove(owner, false).byHand.map(({ role }) => role)).toEqual(['host', 'clone', 'master']);
    expect(google.drive.roleOf(recordOf(google), 'dana')).toBeNull();
    expect(dana.call('start')).toMatchObject({ lapse: 'removed' });
    expect(failureOf(() => dana.refresh()).code).toBe('not-saved');
    master.insertRows(1, [ALL[121]]);
    eli.refresh();
    accept(fay);
    expect(keysOf(fay)).toMatchObject(keys);
    const secretOf = (user) => JSON.parse(google.properties(user)['member:owner-home'].slice(2)).secret;
    expect(secretOf('dana')).not.toBe(secretOf('eli'));
  });

  test('says which keys they could have seen, and replaces them all', () => {
    const { google, owner, dana, keys, salary, master } = shared();
    const settings = dana.call('start').published;
    delete settings.keys.find(({ name }) => name === 'Bonus').address;
    dana.publish(settings, { tick: ['key-shut-out', 'new-reader'] });
    master.deleteRows(1, 1);
    dana.refresh();
    expect(owner.call('listDeputies')).toMatchObject({
      members: [
        { state: 'owner', isYou: true },
        { state: 'deputy', namedKeys: ['Bonus'] },
      ],
      derivedKeys: [{ column: 'Id', count: 119 }],
    });
    remove(owner, true);
    // Someone who returns after an undo does not get back a key that the deputy saw.
    master.insertRows(1, [ROWS[1]]);
    owner.refresh();
    const now = keysOf(owner);
    expect(Object.keys(keys).filter((id) => now[id] === keys[id])).toEqual([]);
    expect([salary(keys[ROWS[9][0]]), salary(now[ROWS[9][0]])]).toEqual([undefined, [ROWS[9][SALARY]]]);
    expect(opened(google, 'clone', 'S', dana.keys.Bonus)).toEqual({});
    owner.publish(owner.call('start').draft, { tick: ['key-shut-out', 'new-reader'] });
    expect(Object.keys(opened(google, 'clone', 'S', owner.keys.Bonus))).toEqual(['Bonus']);
    expect(keysOf(owner)).toEqual(now);
  });

  test.each([7, 12])('that dies at its call %i leaves every key as it was', (fatal) => {
    const { google, owner, keys } = shared();
    let calls = 0;
    google.onCall = ({ service }) => (service === 'Sheets' && ++calls === fatal ? 'kill' : undefined);
    try {
      remove(owner, false);
    } catch (error) {
      expect(error.message).toBe('The execution was killed.');
    }
    google.onCall = undefined;
    owner.refresh();
    expect(keysOf(owner)).toEqual(keys);
  });
});

describe('a deputy cannot lock the owner out', () => {
  const removeOwner = (dana, replaceKeys = false) =>
    dana.call('removeDeputy', { address: 'owner@example.org', replaceKeys });
  const members = (sidebar) => sidebar.call('listDeputies').members.map(({ address }) => address);

  test('unless the owner has been asked, and has stayed away for 30 days', () => {
    const { google, owner, dana, keys, salary } = shared();
    removeOwner(dana);
    expect(google.mails.map(({ to }) => to)).toEqual(['owner@example.org']);
    google.clock.advance(29 * 24 * HOUR);
    expect(owner.call('start').notices[0].message).toContain('dana@example.org asked to remove the owner');
    google.clock.advance(2 * 24 * HOUR);
    // The keys that the owner saw can be replaced with no wait.
    removeOwner(dana, true);
    dana.refresh();
    expect([members(dana).length, salary(keys[ROWS[9][0]])]).toEqual([2, undefined]);
    google.clock.advance(30 * 24 * HOUR);
    removeOwner(dana);
    expect([members(dana), owner.call('start').lapse]).toEqual([['dana@example.org'], 'removed']);
  });

  test('but takes the schedule over from an owner who was asked, and has lost the files', () => {
    const { google, owner, dana, master, keys, salary } = shared();
    owner.call('setSchedule', { every: 'hourly' });
    dana.call('start');
    removeOwner(dana);
    master.set(5, SALARY, ROWS[5][SALARY] + 500);
    google.drive.item('master').roles.delete('owner');
    hourPasses(google);
    expect(salary(keys[ROWS[5][0]])).toEqual([ROWS[5][SALARY] + 500]);
  });

  test('by inviting the owner again, and leaving', () => {
    const { owner, dana, keys } = shared();
    dana.call('addDeputy', { address: 'owner@example.org' });
    dana.call('deleteSetup');
    expect(keysOf(owner)).toEqual(keys);
  });
});

test('a hand-over that dies before any write to the owner’s store has happened wholly, or not at all', () => {
  const isShared = [0, 1].map((spared) => {
    const { google, owner } = published({ S: ROWS }, BY_ID);
    const keys = keysOf(owner);
    let writes = 0;
    google.onCall = ({ service, params }) =>
      service === 'Properties' &&
      params.store === 'user' &&
      Object.keys(google.document('owner-home').properties).some((name) => name.startsWith('team:')) &&
      writes++ === spared
        ? 'kill'
        : undefined;
    expect(() => invite(owner, 'dana')).toThrow('The execution was killed.');
    google.onCall = undefined;
    owner.refresh();
    expect(keysOf(owner)).toEqual(keys);
    const { colleagues, published: settings } = owner.call('start');
    if (colleagues === undefined) return false;
    return failureOf(() => exec(google, settings)).message.includes('has deputies');
  });
  expect(isShared).toEqual([false, true]);
});

test('a clone that is added later is offered for sharing, and a later deputy can refresh it', () => {
  const { google, owner } = world([spreadsheet('master', { S: ROWS })], { manifest: listingManifest() });
  for (const id of ['owner-home', 'master', 'clone']) google.drive.grant('owner', id);
  const joinPicking = (user) => {
    const deputy = invite(owner, user);
    for (const id of google.drive.items.keys())
      if (google.drive.roleOf(id, user)) google.drive.grant(user, id);
    accept(deputy);
    return deputy;
  };
  const { settings } = owner.publish({ ...settingsFor(BY_ID), clone: { id: 'clone', portable: true } });
  const dana = joinPicking('dana');
  expect(owner.call('start').laterFiles).toEqual([]);
  const { id } = owner.publish({ ...settings, clone: { title: 'Next year', portable: true } }).clone;
  expect(owner.call('start').laterFiles).toEqual([{ id, title: 'Next year', role: 'clone' }]);
  expect(owner.call('shareLaterFiles')).toEqual({ byHand: [] });
  expect([google.drive.roleOf(id, 'dana'), dana.call('start').laterFiles]).toEqual(['editor', []]);
  expect(joinPicking('eli').refresh().clone.id).toBe(id);
  owner.call('removeDeputy', { address: 'dana@example.org', replaceKeys: false });
  expect(google.drive.roleOf(id, 'dana')).toBeNull();
  expect(owner.call('readHistory').past.events.map(({ kind, address }) => `${kind} ${address}`)).toEqual([
    'joined dana@example.org',
    'invited eli@example.org',
    'joined eli@example.org',
    'removed dana@example.org',
  ]);
});

test('a trigger that is given no spreadsheet publishes nothing for deputies, and the sidebar says that it is overdue', () => {
  const { google, owner } = shared();
  owner.call('setSchedule', { every: 'hourly' });
  google.triggers[0].spreadsheetId = undefined;
  for (let hours = 0; hours < 4; hours++) hourPasses(google);
  expect(owner.call('start')).toMatchObject({
    lastRun: { scheduled: false },
    overdueSince: expect.any(Number),
  });
});

test('a record that cannot be opened stops both, until one of them starts a new one', () => {
  const { google, owner, dana, keys, stopped, asked, accept: publish } = shared();
  const record = recordOf(google);
  editing(google, record, titlesOf(google, record)[0]).write(0, 1, [Array(8).fill('earlier')]);
  expect(stopped(() => dana.refresh(), 'damaged')).toContain('Restore its latest version');
  expect(owner.call('listDeputies').recordProblem).toContain('start a new record');
  owner.call('restartRecord');
  expect(stopped()).toContain('Every group would get a new key');
  publish(asked());
  const now = keysOf(dana);
  expect(Object.keys(keys).filter((id) => now[id] === keys[id])).toEqual([]);
  expect(failureOf(() => dana.call('restartRecord')).message).toContain('so it was kept');
});

test('shared state that goes back to an earlier version is not used', () => {
  const { google, owner } = shared();
  const { properties } = google.document('owner-home');
  const earlier = { ...properties };
  owner.call('replaceGroupKey', { set: 'own', id: owner.call('listGroups', { set: 'own' }).groups[0].id });
  owner.refresh();
  for (const name of Object.keys(properties)) Reflect.deleteProperty(properties, name);
  Object.assign(properties, earlier);
  expect(owner.call('start').lapse).toBe('outdated');
  expect(failureOf(() => owner.refresh()).code).toBe('not-saved');
});

test('the owner’s scripts and other setups cannot bring back keys that the team has retired', () => {
  const { google, owner } = shared();
  expect(failureOf(() => exec(google, owner.call('start').published)).message).toContain('has deputies');
});

test('a clone that a script also publishes to is not handed over, and nor is a bad address used', () => {
  const { google, owner } = published({ S: ROWS, T: ROWS }, BY_ID);
  const add = (address) => failureOf(() => owner.call('addDeputy', { address })).message;
  expect(add('Dana')).toContain('"dana" is not an e-mail address');
  expect(add('owner@example.org')).toContain('your own address');
  exec(google, settingsFor({ ...STAFF, name: 'T' }));
  expect(add('dana@example.org')).toContain('publishes "T" to this clone');
  expect(owner.call('listDeputies').members).toEqual([]);
});

test('with a listing’s scopes the files are shared for the deputy, who picks them once', () => {
  const { google, owner } = world([spreadsheet('master', { S: ROWS })], { manifest: listingManifest() });
  for (const id of ['owner-home', 'master', 'clone']) google.drive.grant('owner', id);
  owner.publish({ ...settingsFor(BY_ID), clone: { id: 'clone', portable: true } });
  expect(owner.call('addDeputy', { address: 'dana@example.org' })).toEqual({ byHand: [] });
  const files = [recordOf(google), 'owner-home', 'clone', 'master'];
  const roles = () => files.map((id) => google.drive.roleOf(id, 'dana'));
  expect(roles()).toEqual(['editor', 'editor', 'editor', 'viewer']);
  const dana = new Sidebar(google, 'dana', 'owner-home');
  expect(() => accept(dana)).toThrow(expect.objectContaining({ confirm: files }));
  for (const id of files) google.drive.grant('dana', id);
  accept(dana);
  dana.refresh();
  expect(keysOf(dana)).toEqual(keysOf(owner));
  expect(owner.call('removeDeputy', { address: 'dana@example.org', replaceKeys: false })).toEqual({
    byHand: [],
  });
  expect(roles()).toEqual([null, null, null, null]);
});

test('a deputy’s own setup in the spreadsheet stays theirs, and an owner who deletes theirs leaves it to the deputy', () => {
  const { google, owner } = published({ S: ROWS }, BY_ID);
  const dana = invite(owner, 'dana');
  dana.call('saveDraft', { settings: { clone: { title: 'Mine' }, masters: [] } });
  const { setup } = accept(dana);
  owner.call('deleteSetup');
  const request = JSON.stringify({ name: 'start', input: {}, setup });
  const { result } = JSON.parse(google.run('call', [request], { user: 'dana', spreadsheetId: 'owner-home' }));
  expect([result.published.clone.id, result.draft]).toEqual(['clone', undefined]);
  expect(dana.call('start').draft.clone.title).toBe('Mine');
  expect(owner.call('start').published).toBeUndefined();
});

describe('keys that earlier releases handed out work for a deputy', () => {
  test('from a record of version 1', () => {
    const google = restore(fixture('record-1/stored'));
    const { stayer } = fixture('record-1/keys');
    const owner = new Sidebar(google);
    owner.refresh();
    join(owner).refresh();
    expect(opened(google, 'clone', 'S', stayer.key)).toEqual({ Salary: [stayer.row[3]] });
  });

  test('from before there were records, after one refresh', () => {
    const google = new Google();
    for (const name of ['master', 'clone'])
      google.drive.add(fixture(`keys-by-row/${name}`), { owner: 'owner', viewers: ['viewer'] });
    Object.assign(google.properties('owner'), fixture('keys-by-row/user-properties'));
    const owner = new Sidebar(google, 'owner', 'master');
    expect(failureOf(() => invite(owner, 'dana')).message).toContain('Refresh it, and then add the deputy');
    owner.refresh();
    const { set } = owner.call('start').published.masters[0].sheets[0].rowKeys;
    const before = valuesOf(google, 'clone', 'Sidebar');
    const dana = join(owner);
    dana.refresh();
    expect(valuesOf(google, 'clone', 'Sidebar')).not.toEqual(before);
    const keys = Object.values(keysOf(dana, set));
    expect(keys.length).toBeGreaterThan(1);
    for (const key of keys) {
      expect(JSON.stringify(fixture('keys-by-row/keys'))).toContain(key);
      expect(opened(google, 'clone', 'Sidebar', key)).not.toEqual({});
    }
  });
});

test('a deputy is asked to pick a master that is a CSV file', async () => {
  const { google, owner } = world([]);
  await pickFile(google, 'master', 'S.csv', toCsv(ROWS.map((row) => row.slice(0, 3))));
  const [{ name }] = owner.call('listSheets', { id: 'master' }).sheets;
  owner.publish(settingsFor({ name, copy: ['Id', 'Name'], encrypt: ['Team'] }));
  const dana = invite(owner, 'dana');
  expect(() => accept(dana)).toThrow(expect.objectContaining({ confirm: ['master'] }));
  google.drive.grant('dana', 'master');
  accept(dana);
  expect(dana.refresh().sheets).toMatchObject([{ rows: 120 }]);
});
