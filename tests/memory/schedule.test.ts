import { expect, test } from 'vitest';
import { describeFreshness } from '../../shared/reveal/freshness.ts';
import { settingsFor, Sidebar, world } from '../support/addon.ts';
import { editing, grid, spreadsheet, titlesOf } from '../support/sheets.ts';

const HOUR = 3_600_000;

function scheduled(
  every,
  rows = [
    ['Id', 'Pay'],
    [1, 10],
  ],
) {
  const { google, owner } = world([spreadsheet('master', { S: rows })]);
  owner.publish(settingsFor({ name: 'S', copy: ['*'], encrypt: ['Pay'] }));
  owner.call('setSchedule', { every });
  const pass = (hours) => {
    for (let hour = 0; hour < hours; hour++) {
      google.clock.advance(HOUR);
      expect(google.fireTriggers().flatMap(({ error }) => error ?? [])).toEqual([]);
    }
  };
  return {
    google,
    owner,
    pass,
    master: editing(google, 'master', 'S'),
    firstPay: () => owner.read('clone', [owner.keys.Pay]).cells[1][1],
    lastRun: () => owner.call('start').lastRun,
  };
}

test.each([
  ['hourly', 1],
  ['daily', 24],
  ['weekly', 168],
])('%s runs after %i hours, and not before', (every, hours) => {
  const { pass, master, firstPay, lastRun } = scheduled(every);
  master.set(1, 1, 11);
  pass(hours - 1);
  expect(firstPay()).toBe(10);
  pass(1);
  expect([firstPay(), lastRun()]).toMatchObject([11, { scheduled: true, outcome: 'published' }]);
});

test('there is one trigger however often the schedule changes, and none once it is off', () => {
  const { google, owner } = scheduled('hourly');
  owner.call('setSchedule', { every: 'weekly' });
  expect([google.triggers.length, owner.call('start').schedule]).toEqual([1, 'weekly']);
  owner.call('setSchedule', { every: null });
  expect([google.triggers.length, owner.call('start').schedule]).toEqual([0, undefined]);
});

test('a failure is kept for the sidebar', () => {
  const { pass, master, lastRun } = scheduled('hourly');
  master.deleteColumn(1);
  pass(1);
  expect(lastRun()).toMatchObject({
    outcome: 'failed',
    messages: [expect.stringContaining('"Pay" is no longer in'), 'Nothing was published.'],
  });
});

test('after a run that stopped, the next refresh is the next try', () => {
  const { google, owner, pass, master } = scheduled('hourly');
  master.deleteColumn(1);
  pass(2);
  const wait = owner.call('start').nextRunAt - google.clock.now();
  expect([wait > 0, wait <= HOUR]).toEqual([true, true]);
});

test('a column that a pattern covers is named by the run that first publishes it, and by no other', () => {
  const { google, owner } = world([spreadsheet('master', { S: grid('Id,Week 1/a,70/b,55') })]);
  owner.publish(settingsFor({ name: 'S', copy: ['Id'], encrypt: ['Week*'] }));
  const master = editing(google, 'master', 'S');
  master.insertColumn(2, ['Week 2', 61, 48]);
  master.insertColumn(3, ['52000', 'x', 'y']);
  const news = () => owner.refresh().warnings.map(({ message }) => message);
  const leftOut = 'New in master › S, and left out until you choose: column D.';
  expect(news()).toEqual([leftOut, 'New in master › S, and private by your pattern: "Week 2".']);
  expect(news()).toEqual([leftOut]);
});

test('without the permission for triggers, it offers the way to give it', () => {
  const { google, owner } = scheduled(null);
  google.withhold('owner', 'script.scriptapp');
  expect(owner.call('setSchedule', { every: 'daily' }).authorizationUrl).toMatch(/^https:/);
  expect(google.triggers).toEqual([]);
});

const LONG = [['Id', 'Pay'], [0, 10], ...Array.from({ length: 900 }, (_, id) => [id + 1, 'x'.repeat(8000)])];

test.each([
  ['goes on at the next firing', () => undefined],
  ['starts over when the master has shifted since', (master) => master.insertRows(5, [['new', 1]])],
])('a run that is out of time %s', (_, meanwhile) => {
  const { google, pass, master, firstPay, lastRun } = scheduled('hourly', LONG);
  master.set(1, 1, 11);
  google.latency = 25_000;
  pass(1);
  google.latency = 0;
  expect([firstPay(), lastRun().outcome]).toEqual([10, 'paused']);
  meanwhile(master);
  pass(1);
  expect([firstPay(), lastRun().outcome, titlesOf(google, 'clone')]).toEqual([
    11,
    'published',
    ['Notes', 'S'],
  ]);
});

test('a run that finds no change writes no cell, but once a day it publishes all the same', () => {
  const { google, pass, master, firstPay, lastRun } = scheduled('hourly');
  const writesIn = (hours) => {
    const before = google.trace.length;
    pass(hours);
    return google.trace.slice(before).filter(({ method }) => /update/i.test(method)).length;
  };
  expect([writesIn(23), lastRun().outcome]).toEqual([0, 'unchanged']);
  expect([writesIn(1) > 0, lastRun().outcome]).toEqual([true, 'published']);
  master.set(1, 1, 11);
  pass(1);
  expect(firstPay()).toBe(11);
});

test('a schedule that Google no longer runs is overdue', () => {
  const { google, owner, pass } = scheduled('hourly');
  pass(5);
  expect(owner.call('start').overdueSince).toBeUndefined();
  const due = google.clock.now() + HOUR;
  google.clock.advance(4 * HOUR);
  expect(Math.round((owner.call('start').overdueSince - due) / HOUR)).toBeCloseTo(0);
});

test("a second spreadsheet's schedule has its own trigger, and turning it off leaves the first", () => {
  const { google, pass, master, firstPay } = scheduled('hourly');
  const second = new Sidebar(google, 'owner', 'second-home');
  google.drive.add(spreadsheet('second', { Notes: [] }), { owner: 'owner' });
  second.publish({ ...settingsFor({ name: 'S', copy: ['*'], encrypt: ['Pay'] }), clone: { id: 'second' } });
  const hosts = () => google.triggers.map(({ spreadsheetId }) => spreadsheetId);
  second.call('setSchedule', { every: 'hourly' });
  second.call('setSchedule', { every: 'daily' });
  expect(hosts()).toEqual(['owner-home', 'second-home']);
  second.call('setSchedule', { every: null });
  expect(hosts()).toEqual(['owner-home']);
  master.set(1, 1, 11);
  pass(1);
  expect(firstPay()).toBe(11);
});

test('a trigger whose record was never written does not block a schedule', () => {
  const { google, owner, pass, master, firstPay } = scheduled('hourly');
  Reflect.deleteProperty(google.properties('owner'), `trigger:${google.triggers[0].id}`);
  owner.call('setSchedule', { every: 'hourly' });
  master.set(1, 1, 11);
  pass(1);
  expect([firstPay(), google.triggers.length]).toEqual([11, 1]);
});

/** Moves the clock on to a quarter past the given hour, in UTC, of a year that is still to come. */
const jumpTo = (google, time) => google.clock.advance(Date.parse(`${time}:15Z`) - google.clock.now());

test.each([
  // The 31st in a leap year's February, then after the clocks have gone forward, then in a month of 30 days.
  [{ every: 'monthly', day: 31, hour: 7 }, ['2096-02-29T06', '2096-03-31T05', '2096-04-30T05']],
  [{ every: 'monthly', day: 1, hour: 0 }, ['2096-02-29T23', '2096-03-31T22']],
  [{ every: 'weekly', day: 7, hour: 18 }, ['2096-02-12T17', '2096-02-19T17']],
  [{ every: 'daily', hour: 9 }, ['2096-02-11T08', '2096-02-12T08']],
])('%o in Berlin runs at %o UTC, and not an hour before', (schedule, times) => {
  const { google, owner, pass, master, firstPay } = scheduled(null);
  jumpTo(google, '2096-02-10T12');
  owner.call('setSchedule', { ...schedule, timeZone: 'Europe/Berlin' });
  times.forEach((time, index) => {
    expect(owner.call('start').nextRunAt).toBe(Date.parse(`${time}:00Z`));
    master.set(1, 1, 11 + index);
    jumpTo(google, time);
    google.clock.advance(-HOUR);
    google.fireTriggers();
    expect([firstPay(), owner.call('start').overdueSince]).toEqual([10 + index, undefined]);
    pass(1);
    expect(firstPay()).toBe(11 + index);
  });
});

test("a monthly schedule goes by the open spreadsheet's zone, and a refresh by hand does not put it off", () => {
  const { google, owner } = scheduled(null);
  google.drive.spreadsheet('owner-home').timeZone = 'Asia/Kolkata';
  jumpTo(google, '2096-02-10T12');
  owner.call('setSchedule', { every: 'monthly' });
  jumpTo(google, '2096-02-27T12');
  owner.refresh();
  jumpTo(google, '2096-03-01T04');
  expect(owner.call('start').overdueSince).toBe(Date.parse('2096-03-01T00:30Z'));
});

test.each([
  [{ every: 'monthly', day: 32 }, 'from 1 to 31'],
  [{ every: 'monthly', hour: 24 }, 'from 0 to 23'],
  [{ every: 'weekly', day: 8 }, '1 (Monday) to 7'],
  [{ every: 'monthly', timeZone: 'Berlin' }, '"Berlin" is not a time zone'],
])('%o is refused, and the schedule stays', (schedule, text) => {
  const { owner } = scheduled('daily');
  expect(() => owner.call('setSchedule', schedule)).toThrow(text);
  expect(owner.call('start').schedule).toBe('daily');
});

test('readers are warned three hours after a monthly run was due, also when the last refresh was by hand', () => {
  const { google, owner, pass } = scheduled(null);
  const { published } = owner.call('start');
  owner.publish({ ...published, clone: { ...published.clone, portable: true } });
  const warningAt = (time) => {
    const { freshness } = owner.call('inspectClone', { cloneId: 'clone', keys: [] }).sheets[0];
    return describeFreshness(freshness, Date.parse(`${time}:30Z`)).warning;
  };
  const overdue = expect.stringContaining('its monthly refresh is overdue');
  jumpTo(google, '2096-02-10T12');
  owner.call('setSchedule', { every: 'monthly', day: 31, hour: 7, timeZone: 'UTC' });
  expect(['2096-02-29T09', '2096-02-29T10'].map(warningAt)).toEqual([undefined, overdue]);
  owner.refresh();
  expect(['2096-02-29T09', '2096-02-29T10'].map(warningAt)).toEqual([undefined, overdue]);
  jumpTo(google, '2096-02-29T06');
  pass(1);
  expect(['2096-03-31T09', '2096-03-31T10'].map(warningAt)).toEqual([undefined, overdue]);
});
