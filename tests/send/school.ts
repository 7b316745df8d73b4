// A made-up gradebook, whose rows are read by each pupil's parents.
import { HOUR } from '../../local/google/clock.ts';
import { Google } from '../../local/google/google.ts';
import { Sidebar } from '../support/addon.ts';
import { spreadsheet } from '../support/sheets.ts';
import { staffRows } from '../support/staff.ts';

export const PAGE = 'https://pages.example.org/read/';
export const HEADERS = ['Pupil', 'Class', 'Parents', 'Week 1', 'Week 2'];

export const LETTERS = {
  link: { subject: 'Your link to {title}', body: 'Hello {name},\n{link}' },
  notice: { subject: 'News in {title}', body: 'Look again: {link}' },
};

export const parent = (number) => `parent${number}@example.com`;

/** Pupils 0 and 1 have one parent between them, and pupil 2 has two. So there are as many parents as pupils. */
export function pupils(count) {
  const names = staffRows(count, ['Name']).slice(1);
  const parentsOf = (row) =>
    [parent(0), parent(0), `${parent(1)}, ${parent(2).toUpperCase()}`][row] ?? parent(row);
  return names.map(([name], row) => [
    name,
    `7${'ABCD'[row % 4]}`,
    parentsOf(row),
    40 + ((row * 37) % 59),
    '',
  ]);
}

export const gradebook = (count) => spreadsheet('master', { Marks: [HEADERS, ...pupils(count)] });

export const BY_PARENT = {
  copy: ['Class'],
  encrypt: ['Pupil', 'Week*'],
  readers: [{ column: 'Parents', opens: ['Pupil', 'Week*'] }],
};

export const settingsOf = (...sheets) => ({
  clone: { title: 'Year 7 marks', portable: true },
  masters: [{ id: 'master', sheets }],
});

export function school({
  count = 120,
  page = PAGE,
  master = gradebook(count),
  settings = settingsOf({ name: 'Marks', ...BY_PARENT }),
  ...options
} = {}) {
  const google = new Google({ scriptProperties: page ? { READER_URL: page } : {}, ...options });
  google.drive.add(master, { owner: 'owner' });
  const owner = new Sidebar(google);
  const published = owner.publish(settings);
  const share = (way) => owner.call('shareClone', { way, confirmed: owner.call('describeSharing').shownId });
  function drain() {
    for (;;) {
      const progress = owner.call('sendStep');
      if (!progress.canGoOn) return progress;
    }
  }
  return {
    google,
    owner,
    cloneId: published.clone.id,
    settings: published.settings,
    share,
    drain,
    /** Shares the clone, and queues everyone's mail. */
    start(way = 'link', choices = {}) {
      share(way);
      owner.call('saveMailing', { letters: LETTERS, ...choices });
      return owner.call('sendLinks', { to: 'unsent' });
    },
    type: (range, ...values) =>
      google
        .sheets('owner')
        .Spreadsheets.Values.update({ values }, 'master', range, { valueInputOption: 'RAW' }),
    wait(hours) {
      for (let hour = 0; hour < hours; hour++) {
        google.clock.advance(HOUR);
        for (const { error } of google.fireTriggers()) if (error) throw error;
      }
    },
    mailsTo: (address) => google.mails.filter(({ to }) => to === address),
  };
}

export const keyIn = ({ body }) => /cskey1\w+/i.exec(body)?.[0];
