import { describe, expect, test } from 'vitest';
import { HOUR } from '../../local/google/clock.ts';
import { PEOPLE } from '../../shared/contract/people.ts';
import { failureOf } from '../support/addon.ts';
import { keyIn, LETTERS, PAGE, parent, pupils, school } from './school.ts';

const addressesOf = (mails) => mails.map(({ to }) => to).sort();
const everyParent = (count) => Array.from({ length: count }, (_, number) => parent(number)).sort();

describe('mailing links', () => {
  test('goes over the quota by itself, and gives each parent a key to their own children alone', () => {
    const { google, owner, cloneId, start, drain, wait, mailsTo } = school();
    expect(start().counts.waiting).toBe(120);
    expect(drain()).toMatchObject({
      counts: { sent: 100, waiting: 20 },
      held: expect.stringMatching(/no more mails today/),
    });
    expect(owner.call('describeMailing')).toMatchObject({ goesOnAlone: true, mailsLeft: 0 });
    const reads = google.traffic.calls;
    google.clock.advance(22 * HOUR);
    wait(1);
    expect([google.mails.length, google.traffic.calls]).toEqual([100, reads]);
    wait(2);
    expect(addressesOf(google.mails)).toEqual(everyParent(120));
    expect(new Set(google.mails.map(keyIn)).size).toBe(120);
    expect(google.triggers).toEqual([]);
    expect(owner.call('listPeople').people.filter(({ isNew }) => isNew)).toEqual([]);

    const [mail] = mailsTo(parent(0));
    expect(mail.subject).toBe('Your link to Year 7 marks');
    expect(mail.body).toBe(`Hello,\n${PAGE}#id=${cloneId}&key=${keyIn(mail)}`);
    const names = pupils(120).map(([name]) => name);
    const read = owner
      .read(cloneId, [keyIn(mail)])
      .cells.flat()
      .map((cell) => cell?.value ?? cell);
    expect(read.filter((value) => names.includes(value))).toEqual(names.slice(0, 2));
  });

  test('skips nobody and repeats at most one mail, wherever a run is killed', () => {
    const { google, owner, start, wait } = school({ count: 60 });
    google.limits.mailsPerDay = 1500;
    start('people');
    let kills = 0;
    // Each run gets a little further than the last, so that the kills fall on every kind of call.
    for (let isDone = false; !isDone;) {
      let calls = 0;
      const before = google.mails.length - new Set(addressesOf(google.mails)).size;
      google.onCall = () => (++calls > 10 + kills ? 'kill' : undefined);
      try {
        isDone = !owner.call('sendStep').canGoOn;
      } catch (error) {
        expect(error.message).toBe('The execution was killed.');
        kills += 1;
      }
      expect(google.mails.length - new Set(addressesOf(google.mails)).size - before).toBeLessThanOrEqual(1);
    }
    google.onCall = undefined;
    wait(1);
    expect(kills).toBeGreaterThan(15);
    expect([...new Set(addressesOf(google.mails))]).toEqual(everyParent(60));
    expect(owner.call('describeMailing').counts.sent).toBe(60);
  });

  test('lists a mail that Google keeps refusing as failed, sends the others, and sends it again', () => {
    const { google, owner, start, drain, wait, mailsTo } = school({ count: 12 });
    google.onCall = ({ service, body }) => (service === 'Mail' && body.to === parent(0) ? 500 : undefined);
    start();
    expect(drain().held).toMatch(/did not take a mail just now/);
    wait(2);
    const { counts, recipients } = owner.call('describeMailing');
    expect(counts).toMatchObject({ sent: 11, failed: 1, waiting: 0 });
    expect(recipients[0]).toMatchObject({
      address: parent(0),
      reason: expect.stringMatching(/did not confirm this mail/),
    });
    google.onCall = undefined;
    owner.call('sendLinks', { to: 'failed' });
    expect(drain().counts.sent).toBe(12);
    owner.call('sendLinks', { to: { id: recipients[0].id } });
    drain();
    expect([mailsTo(parent(0)).length, google.mails.length]).toEqual([2, 13]);
  });

  test('stops when asked, and sends nothing to someone who lost access while they waited', () => {
    const { google, owner, start, drain, wait, type, mailsTo } = school({ count: 12 });
    google.limits.mailsPerDay = 4;
    start();
    drain();
    const [{ address }] = owner.call('describeMailing', { status: 'waiting', search: parent(9) }).recipients;
    type('Marks!C11', ['']);
    owner.refresh();
    google.clock.advance(24 * HOUR);
    wait(1);
    expect([google.mails.length, mailsTo(address)]).toEqual([8, []]);
    owner.call('stopSending');
    google.clock.advance(24 * HOUR);
    wait(1);
    expect(owner.call('describeMailing').counts).toMatchObject({ sent: 8, unsent: 3, waiting: 0 });
    expect(google.triggers).toEqual([]);
  });

  test('holds back a mail whose key has been replaced, and then sends the new key', () => {
    const { owner, start, drain, mailsTo } = school({ count: 12 });
    start();
    const person = () => owner.call('listPeople', { search: parent(9) }).people[0];
    const { id, privateKey } = person();
    owner.call('replaceGroupKey', { set: PEOPLE, id });
    expect([drain().counts.sent, mailsTo(parent(9))]).toEqual([11, []]);
    owner.refresh();
    const sent = mailsTo(parent(9)).map(keyIn);
    expect(sent).toEqual([person().privateKey]);
    expect(sent).not.toContain(privateKey);
  });

  test('shares its trigger with a schedule, and outlives it', () => {
    const { google, owner, start, drain, wait } = school({ count: 12 });
    google.limits.mailsPerDay = 8;
    owner.call('setSchedule', { every: 'weekly' });
    start();
    drain();
    owner.call('setSchedule', { every: null });
    expect(google.triggers).toHaveLength(1);
    google.clock.advance(24 * HOUR);
    wait(1);
    expect([google.mails.length, google.triggers]).toEqual([12, []]);
  });

  test("sends the owner a test that holds nobody's key", () => {
    const { google, owner, cloneId } = school({ count: 12 });
    expect(owner.call('sendTest', { letter: LETTERS.link })).toEqual({ to: 'owner@example.org' });
    expect(google.mails).toMatchObject([{ to: 'owner@example.org', body: `Hello,\n${PAGE}#id=${cloneId}` }]);
  });

  test('with no hosted page, sends the key and attaches the page', () => {
    const { google, cloneId, start, drain } = school({ count: 4, page: null });
    start('people');
    drain();
    const [mail] = google.mails;
    expect(mail.body).toBe(`Hello,\nhttps://docs.google.com/spreadsheets/d/${cloneId}/edit\n${keyIn(mail)}`);
    expect(mail.attachments).toMatchObject([
      { name: 'ColumnSeal reader.html', text: expect.stringMatching(/^<!doctype html>/i) },
    ]);
  });
});

describe('the two options', () => {
  test('mail new people and those whose rows changed, and nobody else', () => {
    const { google, owner, start, drain, type, wait } = school({ count: 30 });
    start('link', { sendsToNew: true, tellsOfChanges: true });
    drain();
    owner.call('setSchedule', { every: 'hourly' });
    wait(1);
    type('Marks!E7', [777]);
    type('Marks!A32', ['Nia Osei', '7A', 'new@example.com', 55]);
    wait(2);
    const later = google.mails.slice(30);
    expect(later.map(({ to, subject }) => [to, subject]).sort()).toEqual([
      ['new@example.com', 'Your link to Year 7 marks'],
      [parent(5), 'News in Year 7 marks'],
    ]);
    expect(later.map(({ body }) => body.replace(/https\S+/, '')).sort()).toEqual([
      'Hello,\n',
      'Look again: ',
    ]);
    type('Marks!E8', [61]);
    owner.refresh();
    expect(addressesOf(google.mails.slice(32))).toEqual([parent(6)]);
  });

  test('are off until asked for, and do not reach back', () => {
    const { google, owner, start, drain, type } = school({ count: 12 });
    start();
    drain();
    type('Marks!E7', [77]);
    type('Marks!A14', ['Nia Osei', '7A', 'new@example.com', 55]);
    owner.refresh();
    owner.call('saveMailing', { sendsToNew: true, tellsOfChanges: true });
    owner.refresh();
    expect([google.mails.length, drain().counts.unsent]).toEqual([12, 1]);
  });
});

describe('without the permission to send mail', () => {
  test('shares, and gives the links that a search found, which then count as handed out', () => {
    const { google, owner, cloneId, share, drain } = school({ count: 30 });
    google.withhold('owner', 'script.send_mail');
    share('people');
    expect(failureOf(() => owner.call('sendLinks', { to: 'unsent' })).code).toBe('permission');
    const { links } = owner.call('listLinks', { search: 'PARENT2' });
    expect(links).toHaveLength(11);
    expect(links.every(({ link, privateKey }) => link === `${PAGE}#id=${cloneId}&key=${privateKey}`)).toBe(
      true,
    );
    owner.call('confirmLinksSaved', { keys: links });
    expect(drain().counts).toMatchObject({ 'handed-out': 11, unsent: 19 });
    expect([parent(2), parent(3)].map((one) => google.drive.roleOf(cloneId, one))).toEqual(['viewer', null]);
    expect(owner.call('describeMailing')).toMatchObject({
      authorizationUrl: expect.stringMatching(/authorize/),
    });
  });
});

describe('a schedule that stops', () => {
  test('is told once, and so is its recovery', () => {
    const { google, owner, type, wait } = school({ count: 30 });
    owner.call('setSchedule', { every: 'hourly' });
    wait(1);
    const master = google.drive.item('master');
    google.drive.items.delete('master');
    wait(4);
    expect(google.mails).toMatchObject([
      {
        to: 'owner@example.org',
        subject: expect.stringMatching(/has stopped refreshing/),
        body: expect.stringMatching(/Google cannot find/),
      },
    ]);
    google.drive.items.set('master', master);
    type('Marks!E2', [70]);
    wait(3);
    expect(google.mails.slice(1)).toMatchObject([
      { to: 'owner@example.org', subject: expect.stringMatching(/is refreshing again/) },
    ]);
  });

  test('is not told for one bad hour at Google, and is told late when the quota was used up', () => {
    const { google, owner, wait } = school({ count: 12 });
    owner.call('setSchedule', { every: 'hourly' });
    const beBusy = () => (google.onCall = ({ service }) => (service === 'Sheets' ? 429 : undefined));
    beBusy();
    wait(1);
    google.onCall = undefined;
    wait(1);
    expect(google.mails).toEqual([]);
    google.limits.mailsPerDay = 0;
    beBusy();
    wait(4);
    google.limits.mailsPerDay = 100;
    google.clock.advance(HOUR);
    wait(2);
    expect(google.mails).toMatchObject([
      { subject: expect.stringMatching(/has stopped/), body: expect.stringMatching(/too busy/) },
    ]);
  });
});
