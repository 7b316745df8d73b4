// A made-up class, published with a key for each parent, and shared by link.
import { exec, world } from '../support/addon.ts';
import { spreadsheet } from '../support/sheets.ts';

const FIRST = ['Ada', 'Ben', 'Cleo', 'Dev', 'Eli', 'Fay', 'Gus', 'Hana', 'Ivo', 'Jude', 'Kit', 'Lena'];

/** Pupils 7 and 90 have one parent. */
export const parentOf = (pupil) => `parent${pupil === 90 ? 7 : pupil}@example.org`;

export const marks = (pupils) => [
  ['Pupil', 'Class', 'Parent', 'Mark', 'Comment'],
  ...Array.from({ length: pupils }, (_, pupil) => [
    `${FIRST[pupil % FIRST.length]} ${pupil}`,
    `7${'ABC'[pupil % 3]}`,
    parentOf(pupil),
    40 + ((pupil * 37) % 61),
    pupil % 5 === 0
      ? ''
      : `${['Keen', 'Steady', 'Improving', 'Quiet'][(pupil * 3) % 4]}. Comment on pupil ${pupil}`,
  ]),
];

export function publishedClass({
  pupils = 120,
  readers = [],
  copy = ['Pupil', 'Class'],
  statement = undefined,
} = {}) {
  const { google } = world([spreadsheet('master', { Marks: marks(pupils) })], {
    history: false,
    trace: false,
  });
  const sheet = {
    name: 'Marks',
    copy,
    encrypt: ['Mark', 'Comment'],
    readers: [{ column: 'Parent', opens: ['Mark', 'Comment'] }, ...readers],
  };
  const settings = {
    clone: { id: 'clone', portable: true, statement },
    masters: [{ id: 'master', sheets: [sheet] }],
  };
  const keys = exec(google, settings);
  google.drive.shareByLink('clone', 'viewer');
  return {
    google,
    keyOf: (address) => keys.find(({ person }) => person === address).privateKey,
    /** Gives one pupil another mark, and publishes again. */
    remark(pupil, mark) {
      google
        .sheets('owner')
        .Spreadsheets.Values.update({ values: [[mark]] }, 'master', `Marks!D${pupil + 2}`, {
          valueInputOption: 'RAW',
        });
      exec(google, settings);
    },
  };
}
