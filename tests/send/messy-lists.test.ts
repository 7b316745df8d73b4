// What an owner is told of lists as people keep them. All names and figures are made up.
import { expect, test } from 'vitest';
import { listAll } from '../support/firm.ts';
import { failing, spreadsheet } from '../support/sheets.ts';
import { HEADERS, parent, pupils, school, settingsOf } from './school.ts';

function schoolWith(change) {
  const rows = pupils(120);
  change(rows);
  return school({ master: spreadsheet('master', { Marks: [['Year 7'], [], HEADERS, ...rows] }) });
}

test("a parent is not greeted by their child's name, and is found by each child's", () => {
  const { owner, start, drain, mailsTo } = schoolWith((rows) =>
    [
      ['Adams, Amelia', 'adams.home@example.org'],
      ['Adams, Jack', 'Adams.Home@example.org'],
      ['Ann Berg', 'anna.berg@example.org'],
      ['Cole, Dana', 'dana.cole@example.org'],
    ].forEach(([name, address], row) => Object.assign(rows[row], { 0: name, 2: address })),
  );
  start();
  drain();
  const greetings = ['adams.home', 'anna.berg', 'dana.cole'].map(
    (user) => mailsTo(`${user}@example.org`)[0].body.split('\n')[0],
  );
  expect(greetings).toEqual(['Hello,', 'Hello,', 'Hello Cole, Dana,']);
  expect(owner.call('listPeople', { search: 'Adams, Jack' }).people).toMatchObject([
    { address: 'adams.home@example.org', rowNames: ['Adams, Amelia', 'Adams, Jack'] },
  ]);
});

test("a partner with several lines is listed by the firm's name, and not by an id or a customer", () => {
  const firms = ['Müller', 'Weiß', 'Koch', 'Böhm', 'Lang'].flatMap((name) =>
    ['GmbH', '& Söhne', 'KG', 'Nord'].map((kind) => `${name} ${kind}`),
  );
  const lines = pupils(100).map(([customer, , , amount], row) => {
    const firm = Math.floor(row / 5);
    return [`P-${1001 + firm}`, firms[firm], parent(firm), customer, amount];
  });
  const { owner } = school({
    master: spreadsheet('master', { Lines: [['Nr', 'Partner', 'Mail', 'Kunde', 'Betrag'], ...lines] }),
    settings: settingsOf({
      name: 'Lines',
      copy: [],
      encrypt: ['Betrag'],
      readers: [{ column: 'Mail', opens: ['Betrag'] }],
    }),
  });
  expect(listAll(owner)[0].rowNames).toEqual(['Böhm & Söhne']);
  expect(new Map(listAll(owner).map(({ address, rowNames }) => [address, rowNames]))).toEqual(
    new Map(firms.map((name, firm) => [parent(firm), [name]])),
  );
});

test('a mistyped address and a failing formula are named by their place, in the review and after it', () => {
  const { owner, settings } = schoolWith((rows) => {
    rows[12][2] = 'murphy@example,org';
    rows[40][3] = failing('=1/0', 'DIVIDE_BY_ZERO', 'Division by zero.');
  });
  const reviewed = owner.call('review', { settings }).warnings.map(({ message }) => message);
  for (const messages of [reviewed, owner.call('start').lastRun.messages]) {
    expect(messages.join()).toContain('no e-mail address in C16 of master › Marks');
    expect(messages.join()).toContain('Look under "Week 1" in row 44 of master › Marks.');
  }
});

test('the home screen knows that links which wait for the quota go out by themselves', () => {
  const { owner, start, drain, type, wait } = school();
  const standing = () => owner.call('start').readerSets.map(({ waiting, queued }) => [waiting, queued]);
  expect(standing()).toEqual([[120, 0]]);
  start();
  drain();
  expect(standing()).toEqual([[20, 20]]);
  // Nobody has asked for a new parent's link to be sent.
  type('Marks!C9', [`${parent(7)}, ${parent(500)}`]);
  owner.refresh();
  expect(standing()).toEqual([[21, 20]]);
  wait(26);
  expect(standing()).toEqual([[1, 0]]);
});
