// Made-up staff, and ways to look at their clone.
import { UPDATING_NOTICE } from '../../shared/format/updating.ts';
import { Sidebar } from '../support/addon.ts';
import { sheetOf, titlesOf, valuesOf } from '../support/sheets.ts';

/** Every value but the id names its version, so a mixture of two shows. */
export const staff = (count, version) => [
  ['Id', 'Pay', 'Team'],
  ...Array.from({ length: count }, (_, index) => [
    `E${index}`,
    `pay ${version} ${index}`,
    `team ${version} ${index}`,
  ]),
];

export const STAFF = { name: 'S', copy: ['Id', 'Team'], encrypt: ['Pay'] };

/** A sheet as the private view gives it to a viewer. */
export function viewed(google, title, keys) {
  const viewer = new Sidebar(google, 'viewer');
  const { sheetId } = sheetOf(google, 'clone', title).properties;
  const rows = [];
  for (let cursor; ;) {
    const page = viewer.call('readPage', { access: { cloneId: 'clone', keys }, sheetId, cursor });
    rows.push(...page.rows.map(({ cells }) => cells));
    cursor = page.cursor;
    if (!cursor) return { rows: [page.columns.map(({ name }) => name), ...rows], problems: page.problems };
  }
}

export const isUpdating = (google, title = 'S') =>
  valuesOf(google, 'clone', title)[0].includes(UPDATING_NOTICE);

export const pastesIn = ({ body }) => (body?.requests ?? []).flatMap(({ copyPaste }) => copyPaste ?? []);

/** Kills the execution that is about to send the second batch of rows below a header. */
export function interrupted(google, act) {
  google.onCall = (call) =>
    pastesIn(call).some(({ source }) => source.startRowIndex > 1) && isUpdating(google) ? 'kill' : undefined;
  try {
    act();
  } catch (error) {
    if (!/killed/.test(error.message)) throw error;
    return;
  } finally {
    google.onCall = undefined;
  }
  throw new Error('Nothing was pasted in several batches.');
}

/** The owner's list of what was taken out of the clone, without each entry's date and reason. */
export function keptIn(google) {
  const id = google.drive.list('owner').find(({ title }) => title.startsWith('Kept from'))?.id;
  const rows = id ? valuesOf(google, id, titlesOf(google, id)[0]) : [];
  return { id, rows: rows.slice(1).map((row) => row.slice(1, 6)) };
}

const GIVEN = 'Ann Bo Cy Dana Eli Fay Gus Hana Ivo Jo Kim Lev Mia Noor Omar Pia Raj Sue Tom Uma'.split(' ');
const FAMILY =
  'Abe Berg Cruz Diaz Eng Fox Gray Holt Ito Jain Kerr Lund Moss Nair Orr Park Quin Roy Sato'.split(' ');

/** 380 different made-up names. */
export const nameAt = (row) => `${GIVEN[row % GIVEN.length]} ${FAMILY[row % FAMILY.length]}`;
