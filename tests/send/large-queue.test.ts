import { expect, test } from 'vitest';
import { school } from './school.ts';

test.runIf(process.env.COLUMNSEAL_LONG)(
  "a queue of 10,000 people is worked through, and takes little of the user's store",
  () => {
    const { google, owner, start, wait } = school({ count: 10_000, history: false, trace: false });
    const stored = () => JSON.stringify(google.properties('owner')).length;
    google.limits.mailsPerDay = 250;
    start();
    wait(1);
    expect(new Set(google.mails.map(({ to }) => to)).size).toBe(250);
    expect(owner.call('describeMailing').counts).toMatchObject({ sent: 250, waiting: 9_750 });
    // The store is fullest once every key is handed out.
    owner.call('confirmLinksSaved', { keys: owner.call('listLinks').links });
    expect(stored()).toBeLessThan(100_000);
  },
  900_000,
);
