import { describe, expect, test } from 'vitest';
import { settingsFor, world } from '../support/addon.ts';
import { editing, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';
import { keptIn, pastesIn, staff, STAFF } from './clones.ts';

/** A reader has written an entry in every row, which begins with that row's id. */
function annotated(count, length = 0) {
  const { google, owner } = world([spreadsheet('master', { S: staff(count, 'old') })], { history: false });
  owner.publish(settingsFor(STAFF));
  const entries = Array.from({ length: count }, (_, row) => `E${row} `.padEnd(length, 'x'));
  editing(google, 'clone', 'S', 'editor').insertColumn(1, ['Mine', ...entries]);
  google.trace.length = 0;
  const values = () => valuesOf(google, 'clone', 'S');
  return {
    google,
    owner,
    values,
    master: editing(google, 'master', 'S'),
    inPlace: () => values().filter(([id, entry]) => entry.startsWith(`${id} `)).length,
    pastes: () => google.trace.filter((call) => pastesIn(call).length > 0),
  };
}

const repeatsIn = (calls) => calls.length - new Set(calls.map(({ body }) => JSON.stringify(body))).size;
const isCommit = ({ body }) => JSON.stringify(body ?? '').includes('columnseal-done');

describe("a commit that is mostly copies of readers' cells", () => {
  test.each([
    ['sorted', (master) => master.sort(0)],
    ['given a new first row', (master) => master.insertRows(1, [['New', 'pay', 'team']])],
  ])('is made smaller after a 500, when the master was %s', (_, edit) => {
    const { google, owner, master, inPlace, pastes } = annotated(250);
    edit(master);
    google.limits.rows = 130;
    owner.refresh();
    expect([inPlace(), repeatsIn(pastes().filter(isCommit))]).toEqual([250, 0]);
    expect(titlesOf(google, 'clone')).toEqual(['Notes', 'S']);
  });

  test('leaves out copies whose bytes would take it over the budget', () => {
    const { owner, master, inPlace, pastes } = annotated(100, 45_000);
    master.sort(0);
    owner.refresh();
    const heights = pastesIn(pastes().find(isCommit)).map(({ destination }) => destination.endRowIndex);
    expect([inPlace(), Math.max(...heights)]).toEqual([100, 1]);
  });

  test('is not made larger by the entries of rows that leave', () => {
    const { google, owner, master, inPlace } = annotated(100, 45_000);
    master.deleteRows(1, 45);
    google.traffic.largestBody = 0;
    owner.refresh();
    expect([inPlace(), keptIn(google).rows.length]).toEqual([55, 45]);
    expect(google.traffic.largestBody).toBeLessThanOrEqual(2 * 1024 * 1024);
  });
});
