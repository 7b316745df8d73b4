import { describe, expect, test } from 'vitest';
import { UPDATING_NOTICE } from '../../shared/format/updating.ts';
import { failureOf, script, settingsFor, Sidebar, world } from '../support/addon.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';
import { interrupted, staff, STAFF } from './clones.ts';

const HOUR = 3_600_000;
const onward = (more) => ({
  clone: { id: 'second' },
  masters: [{ id: 'clone', sheets: [{ name: 'S', copy: ['Team'], ...more }] }],
});

/** A viewer publishes the owner's clone onward. The owner's next refresh takes several batches. */
function chain() {
  const { google, owner } = world([spreadsheet('master', { S: staff(250, 'old') })]);
  owner.publish(settingsFor(STAFF));
  google.drive.add(spreadsheet('second', { Notes: [] }), { owner: 'viewer' });
  const viewer = new Sidebar(google, 'viewer');
  const { settings } = viewer.publish(onward());
  google.limits.rows = 130;
  return {
    google,
    owner,
    viewer,
    settings,
    halfPaste: () => interrupted(google, () => owner.refresh()),
    rows: () => valuesOf(google, 'second', 'S').length,
  };
}

describe('a master that is half pasted', () => {
  test('stops a review, a refresh and a script', () => {
    const { google, viewer, settings, halfPaste, rows } = chain();
    halfPaste();
    const run = (given) =>
      script(google, '(settings) => ColumnSeal.newCrypter({ settings }).exec()', given, 'viewer');
    const failures = [
      viewer.call('review', { settings }).problems[0],
      failureOf(() => viewer.refresh()),
      failureOf(() => run(onward())),
      failureOf(() => run(onward({ headerRow: 2, copy: ['E0'] }))),
    ];
    for (const { message } of failures) expect(message).toContain('clone › S is being updated');
    expect([failures.slice(0, 2).map(({ code }) => code), rows()]).toEqual([['updating', 'updating'], 251]);
  });

  test('stops a weekly schedule, which tries again an hour later', () => {
    const { google, owner, viewer, halfPaste, rows } = chain();
    viewer.call('setSchedule', { every: 'weekly' });
    const runAfter = (hours) => {
      google.clock.advance(hours * HOUR);
      google.fireTriggers();
      return [viewer.call('start').lastRun, rows()];
    };
    halfPaste();
    expect(runAfter(7 * 24)).toMatchObject([
      { outcome: 'failed', messages: expect.arrayContaining([expect.stringContaining('is being updated')]) },
      251,
    ]);
    owner.refresh();
    expect(runAfter(1)).toMatchObject([{ outcome: 'published' }, 251]);
  });

  test('stops a job that was planned before the paste began', () => {
    const { viewer, halfPaste, rows } = chain();
    viewer.call('refresh');
    halfPaste();
    expect([failureOf(() => viewer.call('step', { kind: 'publish', keys: [] })).code, rows()]).toEqual([
      'updating',
      251,
    ]);
  });

  test.each([
    ['updating', ({ halfPaste }) => halfPaste()],
    ['changed', ({ owner }) => owner.refresh()],
  ])('stops with %s a plan whose reading the paste ran into', (code, meanwhile) => {
    const chained = chain();
    const { google, viewer } = chained;
    let reads = 0;
    google.onCall = ({ params }) => {
      if (params?.spreadsheetId !== 'clone' || ++reads < 2) return;
      google.onCall = undefined;
      meanwhile(chained);
    };
    expect(failureOf(() => viewer.call('refresh')).code).toBe(code);
  });

  test('is known by the notice in any header cell, and not by a value that quotes it', () => {
    const { google, owner } = world([spreadsheet('master', { S: staff(5, 'old') })]);
    owner.publish(settingsFor({ name: 'S', copy: ['Id'] }));
    const master = editing(google, 'master', 'S');
    master.set(3, 2, UPDATING_NOTICE);
    expect(owner.refresh().sheets).toEqual([{ name: 'S', rows: 5 }]);
    master.set(0, 2, UPDATING_NOTICE);
    expect(failureOf(() => owner.refresh()).code).toBe('updating');
  });
});
