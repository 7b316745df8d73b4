// Masters that take more than one execution to read. All names and figures are made up.
import { expect, test } from 'vitest';
import { staff } from '../publish/slip-tables.ts';
import { failureOf, world } from '../support/addon.ts';
import { opened } from '../support/opened.ts';
import { columnOf, editing, spreadsheet, valuesOf } from '../support/sheets.ts';

const HOUR = 3_600_000;
const [BRANCHES, ROWS_EACH] = [22, 1_020];
const [HEADERS, ...PEOPLE] = staff(BRANCHES * ROWS_EACH).map((row) => [...row.slice(0, 4), row[7]]);
const rowsOf = (branch) => PEOPLE.slice(branch * ROWS_EACH, (branch + 1) * ROWS_EACH);
const [OFFICE, SALARY] = [HEADERS.indexOf('Office'), HEADERS.indexOf('Salary')];
const masters = Array.from({ length: BRANCHES }, (_, branch) => ({
  id: `m${branch}`,
  sheets: [{ name: 'S', renameAs: 'All', stack: true, copy: HEADERS.slice(0, 4), encrypt: ['Salary'] }],
}));
const SETTINGS = { clone: { id: 'clone', portable: true }, masters };
/** Each master takes four calls, so all of them take well over an execution. */
const SLOW = 4_500;

const firm = () =>
  world(
    masters.map(({ id }, branch) => spreadsheet(id, { S: [HEADERS, ...rowsOf(branch)] })),
    { history: false },
  );

function published() {
  const made = firm();
  made.owner.publish(SETTINGS);
  made.google.latency = SLOW;
  return made;
}

const journalIn = (google) =>
  [...google.account('owner').cache].filter(([key]) => key.startsWith('reading:'));

function nextHour(google) {
  google.clock.advance(HOUR);
  google.fireTriggers();
}

test('a review goes on in a second call, and says what a quick one says', () => {
  const { google, owner } = firm();
  const quick = owner.call('review', { settings: SETTINGS });
  google.latency = SLOW;
  const { problem } = owner.send('review', { settings: SETTINGS });
  expect(problem).toMatchObject({ code: 'paused', bookmark: { turn: 2 } });
  const kept = journalIn(google).map(([, { value }]) => Buffer.from(value, 'base64url').toString('latin1'));
  expect(kept.length).toBeGreaterThan(1);
  // Neither in clear, nor merely gzipped.
  expect(kept.filter((text) => /Salary|^"?H4sI/.test(text) || text.startsWith('\x1f\x8b'))).toEqual([]);

  const { result } = owner.send('review', { settings: SETTINGS }, problem.bookmark);
  expect([result.problems, result.changes, result.sheets]).toEqual([[], quick.changes, quick.sheets]);
  expect(journalIn(google)).toEqual([]);
});

test.each([3_500, 8_000])('no call of a review runs much past its deadline, at %d ms a read', (latency) => {
  const { google, owner } = firm();
  google.latency = latency;
  const seconds = [];
  let reply;
  do {
    const began = google.clock.now();
    reply = owner.send('review', { settings: SETTINGS }, reply?.problem.bookmark);
    seconds.push((google.clock.now() - began) / 1000);
  } while (reply.problem?.bookmark);
  expect([reply.result.problems, seconds.length > 1]).toEqual([[], true]);
  expect(Math.max(...seconds)).toBeLessThan(300);
});

test('a publish that paused while reading has every row, and its key opens them', () => {
  const { google, owner } = firm();
  google.latency = SLOW;
  owner.begin(SETTINGS);
  google.latency = 0;
  owner.finish('publish');
  expect(valuesOf(google, 'clone', 'All').map((row) => row[0])).toEqual(['Id', ...PEOPLE.map(([id]) => id)]);
  expect(opened(google, 'clone', 'All', Object.values(owner.keys)[0]).Salary).toEqual(
    columnOf([HEADERS, ...PEOPLE], 'Salary'),
  );
});

test('a pause is no failed refresh, and salaries pasted meanwhile into a master that was read stop the job', () => {
  const { google, owner } = published();
  const { problem } = owner.send('refresh');
  expect([problem.code, owner.call('start').lastRun.outcome]).toEqual(['paused', 'published']);
  const master = editing(google, `m${BRANCHES - 1}`, 'S');
  for (let row = 1_005; row < 1_010; row++) master.set(row + 1, OFFICE, rowsOf(BRANCHES - 1)[row][SALARY]);
  expect(owner.send('refresh', {}, problem.bookmark)).toHaveProperty('result');
  google.latency = 0;
  expect(failureOf(() => owner.finish('publish'))).toMatchObject({
    code: 'unconfirmed',
    message: expect.stringMatching(/D1007:D1011.*while it was being published/s),
  });
});

test('answers that the cache has lost are asked for again', () => {
  const { google, owner } = firm();
  google.latency = SLOW;
  const { bookmark } = owner.send('review', { settings: SETTINGS }).problem;
  for (const [key] of journalIn(google)) if (/:0#/.test(key)) google.account('owner').cache.delete(key);
  google.latency = 0;
  const { result } = owner.send('review', { settings: SETTINGS }, bookmark);
  expect([result.problems, result.sheets[0].columns[0].from.length]).toEqual([[], BRANCHES]);
});

test('a reading that six calls cannot finish stops, says what to do, and leaves nothing in the cache', () => {
  const { google, owner } = firm();
  google.latency = 40_000;
  expect(failureOf(() => owner.call('review', { settings: SETTINGS }))).toMatchObject({
    code: 'out-of-time',
    message: expect.stringContaining('Choose fewer masters or sheets'),
  });
  expect(journalIn(google)).toEqual([]);
});

test('a schedule goes on reading in the next hour, and publishes', () => {
  const { google, owner } = published();
  owner.call('setSchedule', { every: 'hourly' });
  editing(google, 'm3', 'S').set(1, OFFICE, 'Lisbon');
  nextHour(google);
  const pausedAt = google.clock.now();
  expect(owner.call('start').lastRun).toMatchObject({ outcome: 'paused', scheduled: true });
  for (let hours = 0; hours < 4 && owner.call('start').lastRun.outcome === 'paused'; hours++)
    nextHour(google);
  const { lastRun, publishedAt } = owner.call('start');
  expect([lastRun.outcome, publishedAt < pausedAt]).toEqual(['published', true]);
  expect(valuesOf(google, 'clone', 'All')[3 * ROWS_EACH + 1][OFFICE]).toBe('Lisbon');
});

test('a slow schedule publishes while masters are edited every hour, and is never taken for stopped', () => {
  const { google, owner } = published();
  owner.call('setSchedule', { every: 'hourly' });
  editing(google, 'm0', 'S').set(1, OFFICE, 'Lisbon');
  google.latency = 8_000;
  const states = [];
  do {
    editing(google, 'm20', 'S').set(2, SALARY, 50_000 + states.length);
    nextHour(google);
    states.push(owner.call('start'));
  } while (states.length < 8 && states.at(-1).lastRun.outcome === 'paused');
  expect(states.at(-1)).toMatchObject({ lastRun: { outcome: 'published' } });
  expect([states.length > 3, states.at(-1).overdueSince]).toEqual([true, undefined]);
  expect(states.filter(({ isSilent }) => isSilent)).toEqual([]);
  expect(valuesOf(google, 'clone', 'All')[1][OFFICE]).toBe('Lisbon');
});

test("a stop's cells stay on the screen while the next reading is under way", () => {
  const { google, owner } = published();
  owner.call('setSchedule', { every: 'hourly' });
  for (let row = 20; row < 25; row++) editing(google, 'm3', 'S').set(row + 1, OFFICE, rowsOf(3)[row][SALARY]);
  const outcomes = [1, 2, 3].map(() => (nextHour(google), owner.call('start').lastRun));
  expect(outcomes.map(({ outcome }) => outcome)).toEqual(['paused', 'failed', 'failed']);
  expect(outcomes[2].messages[0]).toContain('D22:D26');
});

test('a schedule starts its reading over when the owner has refreshed meanwhile', () => {
  const { google, owner } = published();
  owner.call('setSchedule', { every: 'hourly' });
  nextHour(google);
  google.latency = 0;
  editing(google, `m${BRANCHES - 1}`, 'S').set(1_010, OFFICE, 'Lisbon');
  owner.refresh();
  nextHour(google);
  expect(owner.call('start').lastRun.outcome).toBe('unchanged');
});

test('a script stops before the time limit, however many masters are left', () => {
  const { google } = firm();
  google.latency = 20_000;
  const script = `ColumnSeal.newCrypter({ settings: ${JSON.stringify(SETTINGS)} }).exec()`;
  expect(failureOf(() => google.runScript(script, { user: 'owner' })).code).toBe('out-of-time');
});
