import { describe, expect, test } from 'vitest';
import { HOUR } from '../../local/google/clock.ts';
import { failureOf, settingsFor, world } from '../support/addon.ts';
import { BY_PARENT, gradebook, PAGE, parent, school } from './school.ts';

const linkChangesIn = (owner, settings) =>
  owner.call('review', { settings }).changes.filter(({ kind }) => kind === 'shown-by-link');

/** The settings, with other actions for some columns, and other choices for the sheet. */
function changed(settings, actions, choices = {}) {
  const copy = structuredClone(settings);
  const sheet = Object.assign(copy.masters[0].sheets[0], choices);
  for (const column of sheet.columns) column.action = actions[column.name] ?? column.action;
  return copy;
}

describe('sharing by link', () => {
  test('names what it shows, and needs a tick for exactly that', () => {
    const { google, owner, cloneId } = school({ count: 12 });
    const before = owner.call('describeSharing');
    expect(before).toMatchObject({ plain: [{ sheet: 'Marks', columns: ['Class'] }], otherSheets: [] });
    expect(failureOf(() => owner.call('shareClone', { way: 'link' })).code).toBe('unconfirmed');
    const addSheet = { properties: { title: 'Staff room' } };
    google.sheets('owner').Spreadsheets.batchUpdate({ requests: [{ addSheet }] }, cloneId);
    const stale = { way: 'link', confirmed: before.shownId };
    expect(failureOf(() => owner.call('shareClone', stale)).code).toBe('unconfirmed');
    expect(google.drive.linkRole(cloneId)).toBe(null);
    const { shownId, otherSheets } = owner.call('describeSharing');
    expect(otherSheets).toEqual(['Staff room']);
    expect(owner.call('shareClone', { way: 'link', confirmed: shownId }).way).toBe('link');
    expect(google.drive.linkRole(cloneId)).toBe('viewer');
  });

  test('makes a later publish ask before it shows another column', () => {
    const { owner, settings, share } = school({ count: 12 });
    const wider = changed(settings, { Parents: 'copy' });
    const linkChanges = (reviewed) => linkChangesIn(owner, reviewed);
    expect(linkChanges(wider)).toEqual([]);
    share('link');
    expect(linkChanges(changed(settings, {}, { renameAs: 'Term 1', rename: { Class: 'Form' } }))).toEqual([]);
    const disguised = changed(wider, { Class: 'skip' }, { rename: { Parents: 'Class' } });
    expect(linkChanges(disguised)).toMatchObject([
      { message: expect.stringMatching(/would now see "Class"/) },
    ]);
    expect(linkChanges(wider)).toMatchObject([
      { needsTick: true, message: expect.stringMatching(/would now see "Parents" in "Marks"/) },
    ]);
    const others = ['made-public', 'giveaway'];
    expect(failureOf(() => owner.publish(wider, { tick: others })).message).toMatch(
      /anyone who has its link/,
    );
    owner.publish(wider, { tick: [...others, 'shown-by-link'] });
    expect(owner.call('describeSharing').plain[0].columns).toEqual(['Class', 'Parents']);
  });

  test('says when the domain forbids it, and changes nothing', () => {
    const { google, cloneId, share } = school({ count: 12 });
    google.limits.closedDomains.add('owner');
    const { isForbidden, way } = share('link');
    expect([isForbidden, way, google.drive.linkRole(cloneId)]).toEqual([true, undefined, null]);
  });

  test('sends no links while it is turned off in Drive, and is turned off by sharing with people', () => {
    const { google, cloneId, start, share, drain } = school({ count: 12 });
    start();
    google.drive.shareByLink(cloneId, null);
    expect([drain().held, google.mails]).toEqual([expect.stringMatching(/no longer shared by link/), []]);
    share('link');
    share('people');
    expect([drain().counts.sent, google.drive.linkRole(cloneId)]).toEqual([12, null]);
  });
});

describe('sharing with people', () => {
  test('takes off those who lose access, but only viewers whom it added', () => {
    const { google, owner, cloneId, start, drain, type } = school({ count: 30 });
    const roles = () => [4, 5, 6, 7, 8].map((number) => google.drive.roleOf(cloneId, parent(number)));
    google.drive.share(cloneId, parent(4), 'editor');
    google.drive.share(cloneId, parent(5), 'viewer');
    start('people');
    drain();
    expect(roles()).toEqual(['editor', 'viewer', 'viewer', 'viewer', 'viewer']);
    expect(owner.call('describeSharing').holders).toContainEqual({
      type: 'user',
      name: parent(4),
      role: 'editor',
    });
    google.drive.share(cloneId, parent(6), 'editor');
    for (const { id, address } of owner.call('listPeople').people)
      if ([4, 5, 6, 7].map(parent).includes(address)) owner.call('removeAccess', { id });
    owner.refresh();
    expect(roles()).toEqual(['editor', 'viewer', 'editor', null, 'viewer']);
    type('Marks!C10', ['']);
    owner.refresh();
    expect(roles()[4]).toBe(null);
  });

  test('adds nobody once the clone holds a master', () => {
    const { google, owner, cloneId, settings, start, drain } = school({ count: 12 });
    start('people');
    const { Spreadsheets } = google.sheets('owner');
    Spreadsheets.batchUpdate({ requests: [{ addSheet: { properties: { title: 'Rooms' } } }] }, cloneId);
    const values = [
      ['Room', 'Seats'],
      ['North', 28],
      ['South', 31],
    ];
    Spreadsheets.Values.update({ values }, cloneId, 'Rooms!A1', { valueInputOption: 'RAW' });
    settings.masters.push({
      id: cloneId,
      sheets: [{ name: 'Rooms', renameAs: 'Room list', copy: ['Room'] }],
    });
    owner.publish(settings);
    expect(drain().held).toMatch(/also holds a master/);
    expect([google.mails, google.drive.roleOf(cloneId, parent(0))]).toEqual([[], null]);
  });

  test('reports an address with no Google account, and waits out the limit on sharing', () => {
    const { google, owner, start, drain, wait, mailsTo } = school({ count: 12 });
    google.limits.withoutAccount.add(parent(0));
    google.limits.sharesPerDay = 7;
    start('people');
    expect(drain()).toMatchObject({
      counts: { sent: 7 },
      held: expect.stringMatching(/share with no more people today/),
    });
    google.clock.advance(24 * HOUR);
    wait(1);
    const { counts, recipients } = owner.call('describeMailing');
    expect(counts).toMatchObject({ sent: 11, failed: 1 });
    expect(recipients[0]).toMatchObject({
      address: parent(0),
      reason: expect.stringMatching(/no Google account/),
    });
    expect(mailsTo(parent(0))).toEqual([]);
  });
});

describe('a clone that ColumnSeal did not make', () => {
  const settings = {
    ...settingsFor({ name: 'Marks', ...BY_PARENT }),
    clone: { id: 'clone', portable: true },
  };

  test('can be shared once it is picked, and tells of downloads that are off', () => {
    const { google, owner } = world([gradebook(12)]);
    owner.publish(settings);
    expect(owner.call('describeSharing').holders).toBeUndefined();
    expect(failureOf(() => owner.call('shareClone', { way: 'people' })).message).toMatch(/share it yourself/);
    google.drive.grant('owner', 'clone');
    google.drive.item('clone').noDownload = 'viewers';
    expect(owner.call('shareClone', { way: 'people' })).toMatchObject({ way: 'people', isDownloadOff: true });
  });

  test('asks before it shows another column, while Drive does not tell whether the link is on', () => {
    const { google, owner } = world([gradebook(12)], { scriptProperties: { READER_URL: PAGE } });
    const wider = changed(owner.publish(settings).settings, { Parents: 'copy' });
    expect(linkChangesIn(owner, wider)).toMatchObject([
      { needsTick: true, message: expect.stringMatching(/If it is, they would now see "Parents"/) },
    ]);
    google.drive.grant('owner', 'clone');
    expect(linkChangesIn(owner, wider)).toEqual([]);
  });

  test('is never shared while it holds the master', () => {
    const { google, owner } = world([gradebook(12)]);
    const sheets = [{ name: 'Marks', renameAs: 'For parents', ...BY_PARENT }];
    owner.publish({ clone: { id: 'master', portable: true }, masters: [{ id: 'master', sheets }] });
    google.drive.grant('owner', 'master');
    const { shownId: confirmed } = owner.call('describeSharing');
    for (const way of ['link', 'people'])
      expect(failureOf(() => owner.call('shareClone', { way, confirmed })).code).toBe('overwrites-master');
  });
});
