// Jobs that the first release stored, with their spreadsheets as it left them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { failureOf, Sidebar } from '../support/addon.ts';
import { titlesOf } from '../support/sheets.ts';
import { staff, viewed } from './clones.ts';

const { jobs } = JSON.parse(readFileSync(new URL('first-release-jobs.json', import.meta.url), 'utf8'));

function restored(name) {
  const { key, properties, files } = jobs[name];
  const google = new Google();
  for (const file of files) google.drive.add(file, { owner: 'owner', viewers: ['viewer'] });
  Object.assign(google.properties('owner'), properties);
  return { google, owner: new Sidebar(google), keys: [key] };
}

test.each([
  ['publish', ['Notes']],
  ['reveal', ['Notes', 'S']],
])('an unfinished %s ends with a message, and leaves nothing behind', (kind, titles) => {
  const { google, owner, keys } = restored(`${kind} unfinished`);
  expect(owner.call('start').jobs).toMatchObject([{ kind }]);
  expect(failureOf(() => owner.finish(kind, keys))).toEqual({
    code: 'superseded',
    message: expect.stringContaining('ColumnSeal was updated'),
  });
  expect([owner.call('start').jobs, titlesOf(google, 'clone')]).toEqual([[], titles]);
});

test('a publish that had committed is discarded too, and leaves its sheet whole', () => {
  const { google, owner, keys } = restored('publish committed');
  expect(failureOf(() => owner.finish('publish')).code).toBe('superseded');
  expect(owner.call('start').jobs).toEqual([]);
  expect(viewed(google, 'S', keys)).toEqual({ rows: staff(2, 'old'), problems: [] });
});

test.each(['reveal committed', 'reveal unfinished'])('Discard ends this job: %s', (name) => {
  const { google, owner } = restored(name);
  owner.call('cancel', { kind: 'reveal' });
  expect([owner.call('start').jobs, titlesOf(google, 'clone')]).toEqual([[], ['Notes', 'S']]);
});

test("so is a later release's job, whatever its fields", () => {
  const { google, owner } = restored('publish unfinished');
  google.properties('owner')['job:publish:owner-home'] = '1:{"kind":"publish","version":99}';
  expect([failureOf(() => owner.finish('publish')).code, owner.call('start').jobs]).toEqual([
    'superseded',
    [],
  ]);
});
