import { expect } from 'vitest';
import { opened } from './opened.ts';
import { valuesOf } from './sheets.ts';

/** The headers of a clone's sheet under which any value can be read without a key. */
export function plainColumnsOf(google, cloneId, sheet) {
  const [headers, ...rows] = valuesOf(google, cloneId, sheet);
  return headers.filter((_, column) =>
    rows.some((row) => (row[column] ?? '') !== '' && !/^cs\d\./.test(row[column])),
  );
}

/** The key in the last mail to an address. */
const mailedKey = (google, address) =>
  /cskey1\w+/.exec(google.mails.findLast(({ to }) => String(to).includes(address)).body)[0];

/** Everyone has had one mail, and the keys in those open exactly what the job says. */
export function expectJobDone({ google, server }, job) {
  const { id } = server.call('start').published.clone;
  expect(plainColumnsOf(google, id, job.sheet)).toEqual(job.plain);
  expect([google.mails.length, new Set(google.mails.map(({ to }) => String(to))).size]).toEqual([
    job.people,
    job.people,
  ]);
  google.drive.share(id, 'viewer', 'viewer');
  for (const [address, expected] of Object.entries(job.opens)) {
    expect(opened(google, id, job.sheet, mailedKey(google, address)), address).toEqual(expected);
  }
}
