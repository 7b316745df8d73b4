// Whole publishes and reveals of the sample staff sheet: ten columns, three of them encrypted.
import { randomBytes } from 'node:crypto';
import { toSpreadsheet } from '../local/sample.ts';
import { sampleMasters, staffSheet } from '../sample/masters.ts';
import type { JobKind } from '../shared/contract.ts';
import { addressOf, generateKey, parseKey } from '../shared/format/keys.ts';
import { openAddon, timed, type Addon } from './addon.ts';

export const ENCRYPTED = ['Salary', 'Bonus', 'Promotion advice'];

export interface JobCost {
  seconds: number;
  calls: number;
  sent: number;
  received: number;
  largestBody: number;
  /** Measured only when asked for, as collecting garbage spoils the time. */
  heap: number;
}

function liveHeap(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

/**
 * The most heap that one execution holds at any of its calls to Google, over what is left when it has ended. To that we
 * add the largest reply that it reads, with the garbage that it makes of it before its next call.
 */
function heapOfStep({ google }: Addon, step: () => void): number {
  let live = liveHeap();
  let [most, growth, reading] = [live, 0, false];
  google.onCall = ({ method }) => {
    if (reading) growth = Math.max(growth, process.memoryUsage().heapUsed - live);
    reading = /get$/i.test(method);
    if (!method.endsWith('batchUpdate')) most = Math.max(most, (live = liveHeap()));
    return undefined;
  };
  step();
  google.onCall = undefined;
  return growth + Math.max(0, most - liveHeap());
}

export function runJob(addon: Addon, kind: JobKind, keys: string[], begin: () => unknown, withHeap: boolean) {
  const { google, call } = addon;
  Object.assign(google.traffic, { calls: 0, sent: 0, received: 0, largestBody: 0 });
  let heap = 0;
  let result: ReturnType<typeof call<'step'>>['result'];
  const step = () => void (result = call('step', { kind, keys }).result);
  const seconds = timed(() => {
    if (withHeap) heap = heapOfStep(addon, begin);
    else begin();
    while (!result) {
      if (withHeap) heap = Math.max(heap, heapOfStep(addon, step));
      else step();
    }
  });
  return { result, cost: { seconds, heap, ...google.traffic } };
}

/** Adds the staff sheet and an empty clone, and reviews a publish with a new key for each column. */
export function reviewStaff({ google, user, call }: Addon, rows: number, portable?: boolean) {
  const sheet = staffSheet({ seed: 1, rows });
  const id = google.drive.add(toSpreadsheet({ id: 'staff', title: 'Staff (made up)', sheets: [sheet] }), {
    owner: user,
  });
  const cloneId = google.drive.add({ properties: { title: 'Clone' } }, { owner: user });
  const { settings, publicKey } = call('review', {
    settings: {
      clone: { id: cloneId, portable },
      masters: [{ id, sheets: [{ name: 'People', copy: ['*'], encrypt: ENCRYPTED }] }],
    },
  });
  const keys = (settings.keys ?? [])
    .filter(({ address }) => !address)
    .map((key) => {
      const privateKey = generateKey(randomBytes);
      key.address = addressOf(parseKey(privateKey));
      return privateKey;
    });
  return { cloneId, keys, publishing: { settings, publicKey, replace: [], newKeys: [] } };
}

export function measureJobs(rows: number, withHeap: boolean): { publish: JobCost; reveal: JobCost } {
  const addon = openAddon();
  const { call } = addon;
  const { cloneId, keys, publishing } = reviewStaff(addon, rows);
  const publish = runJob(addon, 'publish', [], () => call('publish', publishing), withHeap);
  const reveal = runJob(
    addon,
    'reveal',
    keys,
    () => call('reveal', { access: { cloneId, keys }, target: 'private' }),
    withHeap,
  );
  const whole = publish.result?.kind === 'publish' && publish.result.sheets[0]?.rows === rows;
  if (!whole || reveal.result?.kind !== 'reveal' || reveal.result.problems.length > 0)
    throw new Error('Not every row came back.');
  return { publish: publish.cost, reveal: reveal.cost };
}

/** The Sheets calls of a script that publishes three small sheets from two masters. */
export function countSmallCalls(): number {
  const { google, user } = openAddon();
  const masters = sampleMasters({ seed: 1, rows: 100 })
    .slice(0, 2)
    .map((master) => ({
      id: google.drive.add(toSpreadsheet(master), { owner: user }),
      sheets: master.sheets.map(({ name, headers }) => ({ name, copy: ['*'], encrypt: headers.slice(-1) })),
    }));
  const settings = { clone: { id: google.drive.add({}, { owner: user }) }, masters };
  google.runScript(`ColumnSeal.newCrypter({ settings: ${JSON.stringify(settings)} }).exec()`, { user });
  return google.traffic.calls;
}
