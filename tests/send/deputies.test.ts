import { expect, test } from 'vitest';
import { Sidebar } from '../support/addon.ts';
import { school } from './school.ts';

function withDeputy(owner) {
  const { byHand } = owner.call('addDeputy', { address: 'dana@example.org' });
  for (const { id, role } of byHand)
    owner.google.drive.share(id, 'dana', role === 'master' ? 'viewer' : 'editor');
  const dana = new Sidebar(owner.google, 'dana', owner.host);
  dana.call('acceptInvitation', { invitation: dana.call('start').invitations[0].id });
  return dana;
}

test('a deputy sees what was sent before they joined, and finishes the queue with no repeat', () => {
  const { google, owner, start, drain } = school({ count: 12 });
  google.limits.mailsPerDay = 8;
  start();
  drain();
  const dana = withDeputy(owner);
  expect(dana.call('describeMailing').recipients).toEqual(owner.call('describeMailing').recipients);
  expect(dana.call('sendStep').counts).toMatchObject({ sent: 12, waiting: 0 });
  expect(owner.call('describeMailing').counts.sent).toBe(12);
  expect([google.mails.length, new Set(google.mails.map(({ to }) => to)).size]).toEqual([12, 12]);
});

test('owner and deputy each get one mail when the schedule stops', () => {
  const { google, owner, wait } = school({ count: 12 });
  owner.call('setSchedule', { every: 'hourly' });
  withDeputy(owner);
  google.drive.remove('master');
  wait(3);
  expect(google.mails.map(({ to }) => to)).toEqual(['owner@example.org', 'dana@example.org']);
});
