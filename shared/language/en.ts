// Everything that the reader page says, and the note that leads to it. The other catalogues have this one's shape.
import type { Interval } from '../contract/publishing.ts';
import type { Fault } from '../reveal/opening.ts';
import type { LeftOut } from '../statement/totals.ts';
import { counted, figure, listed, listedNames as names } from '../wording.ts';
import type { Some } from './grammar.ts';

const some = ({ first, count }: Some) => listed(first, first.length, count);
const was = (count: number) => (count === 1 ? 'was' : 'were');
const timeOf = (instant: number) =>
  new Date(instant).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
const overLimit = (needed: number, unit: string, limit: number) =>
  `${figure(needed)} ${unit}, and the limit is ${figure(limit)}.`;

const ASK = 'Ask the owner to publish again.';
const USE_ADDON = 'Read it with the add-on in Google Sheets, or ask the owner for a smaller clone.';
const FAULTS: Record<Fault, string> = {
  damaged: 'damaged',
  'typed-over': 'typed over',
  cleared: 'cleared',
  moved: 'moved from another row',
  foreign: 'pasted from another column or an earlier publish',
};
const doubt = (fault: Fault, count: number) =>
  fault === 'moved'
    ? `, or the row's own label was changed. Do not trust ${count === 1 ? 'it' : 'them'}`
    : '';

/** What is wrong with a clone. A `place` is "File › Sheet", and `what` comes from `columnIn`. */
export const reports = {
  unexpected: (detail: string) =>
    `Something went wrong. Try again, and report this if it keeps happening: ${detail}`,
  columnIn: (column: string, place: string) => `"${column}" in ${place}`,
  publishedAs: (name: string, published: string) => `${name} (published as ${published})`,
  notAClone: (title: string) =>
    `"${title}" has no encrypted columns. Choose the spreadsheet that your key came with.`,
  wrongKeys: (title: string) =>
    `These keys open nothing in "${title}". They may be for another spreadsheet, or the owner has replaced them.`,
  beingUpdated: (place: string) =>
    `${place} is being updated, and is not complete yet. Try again in a few minutes. If it stays so, tell the owner.`,
  tagMissing: (what: string) =>
    `The hidden details that unlock ${what} are missing. That happens when cells are copied to another sheet or the file is exported. Use the original, or ask the owner to publish again.`,
  tagDamaged: (what: string) => `The hidden details that unlock ${what} were changed. ${ASK}`,
  newerVersion: (what: string) =>
    `${what} was published by a newer version of ColumnSeal. Update the add-on to open it.`,
  faultyCell: (fault: Fault) => `This cell was ${FAULTS[fault]}.`,
  faultyCells: (fault: Fault, cells: Some, what: string) =>
    `${cells.count === 1 ? 'Cell' : 'Cells'} ${some(cells)} of ${what} ${was(cells.count)} ${FAULTS[fault]}${doubt(fault, cells.count)}. ${ASK}`,
  faultyRows: (fault: Fault, rows: Some, columns: string[], place: string) =>
    `In ${rows.count === 1 ? 'row' : 'rows'} ${some(rows)} of ${place}, the cells of ${names(columns)} were ${FAULTS[fault]}${doubt(fault, 2)}. ${ASK}`,
  copied: (columns: string[], place: string, isOwn: boolean) =>
    `A value of ${names(columns)} in ${place} ${isOwn ? 'is a copy of another of yours' : 'was replaced by a copy of another'}. ${ASK}`,
  rowCount: (sheet: string, published: number, now: number) =>
    `${counted(Math.abs(now - published), 'row')} ${was(Math.abs(now - published))} ${now < published ? 'deleted from' : 'added to'} "${sheet}": it was published with ${figure(published)}, and now has ${figure(now)}. ${ASK}`,
  ownRowsMissing: (count: number, sheet: string, cells: Some) =>
    `${figure(count)} of your rows ${was(count)} deleted from "${sheet}", or written over.${cells.count > 0 ? ` Look at ${some(cells)}, where an encrypted value should be.` : ''} ${ASK}`,
  headerSwapped: (what: string, published: string) =>
    `${what} holds the values that were published as "${published}": it has been given another column's header. ${ASK}`,
  mixedPublishes: (sheet: string) =>
    `The encrypted columns of "${sheet}" come from different publishes, so some may be out of date. ${ASK}`,
  anchorLost: (sheet: string) =>
    `The column that tells the rows of "${sheet}" apart is gone, so values that were moved between rows cannot be noticed.`,
  columnsDeleted: (columns: string[], place: string) =>
    `The encrypted ${columns.length === 1 ? 'column' : 'columns'} ${names(columns)} ${was(columns.length)} deleted from ${place}. ${ASK}`,
  sheetDeleted: (sheet: string, title: string) => `The sheet "${sheet}" was deleted from "${title}". ${ASK}`,
  plainChanged: (columns: string[], sheet: string) =>
    `${names(columns)} in "${sheet}" ${was(columns.length)} sorted or edited after the publish, so your values may stand beside the wrong entries there. ${ASK}`,
};

/** Why a key or a file does not work. */
export const refusals = {
  mistyped: (count: number) =>
    `${count === 1 ? 'A key is' : `${counted(count, 'key')} are`} mistyped or cut short. Copy again, whole, from where you got it.`,
  nothingOpened: 'Nothing opened. The message about each column says why.',
  keyNotForClone: (count: number, title: string) =>
    `${count === 1 ? 'That key is' : 'Those keys are'} not for "${title}". ${count === 1 ? 'It belongs' : 'They belong'} to another clone, or the owner has made new ones.`,
  keyNotForFile: (count: number, title: string) =>
    `${count === 1 ? 'That key opens' : 'Those keys open'} nothing in this download of "${title}".`,
  fileMayBeOld: (publishedAt: number) =>
    `This file was published on ${timeOf(publishedAt)}. If your note is newer, download the spreadsheet again. Otherwise ask the owner for a new note.`,
  wrongPassword: (title: string) =>
    `That password opens nothing in "${title}". Check its spelling and capital letters.`,
  isAddress: 'That is an address, which opens nothing. Paste the private key that goes with it.',
  noKey: 'There is no key in that text. A key starts with "cskey1". Paste a password by itself.',
  noteHasNoKey:
    'That note holds no key. Give your password or your own key too. In a key file, put a password on a line that starts with "Password:".',
  notUtf8:
    'That key file is not UTF-8 text. It may have been saved as UTF-16, which Notepad calls "Unicode". Save it again as UTF-8, or open it and copy the key.',
  idleKeys: (count: number) => `${counted(count, 'key')} opened nothing here.`,
  textTooLong: (count: number, limit: number) =>
    `The pasted text has ${overLimit(count, 'characters', limit)} Paste only the part with the keys.`,
  tooManyKeys: (count: number, limit: number) =>
    `The pasted text has ${overLimit(count, 'keys', limit)} Paste fewer at a time.`,
  newerFile: (title: string) =>
    `"${title}" was published by a newer version of ColumnSeal. Ask the owner for the newer reader.`,
  aboutDamaged: (sheet: string, title: string) =>
    `The sheet "${sheet}" in "${title}" was changed, so nothing can be unlocked. Download the clone again. If that does not help, ask the owner to publish again.`,
  notPortable: (title: string, sheet: string, isOutOfDate: boolean) =>
    `"${title}" cannot be opened from a download, because its sheet "${sheet}" is ${isOutOfDate ? 'out of date' : 'missing'}. Open the clone with the add-on, or ask the owner to publish it with "Let people read it without the add-on" ticked.`,
  fileKinds: {
    xls: 'This is an old .xls workbook, or one that has a password of its own.',
    webPage: 'This file is a web page. The download may have stopped at a sign-in page.',
    csv: 'This looks like a CSV file, which holds only one sheet and lacks what unlocks the columns.',
    other: 'This file is not an .xlsx workbook.',
  },
  downloadAsXlsx: 'In Google Sheets, choose File > Download > Microsoft Excel (.xlsx), and use that file.',
  emptyFile: 'This file is empty. Download it again.',
  cutOff: 'This file is cut off or damaged. Download it again, and wait until it has finished.',
  unreadableFile: 'That could not be read. Choose a file that has finished downloading.',
  browserFailed:
    'This browser could not read the file. Try a current Chrome, Edge, Firefox or Safari, on a computer if the file is large.',
  overPacked: (ratio: number) =>
    `This file would unpack to more than ${ratio} times its size, which no clone does, so it was not opened. Download the clone again from the owner's link.`,
  fileTooLarge: (megabytes: number, limit: number) =>
    `This file has ${overLimit(megabytes, 'MB', limit)} ${USE_ADDON}`,
  unpacksTooLarge: (megabytes: number, limit: number) =>
    `This file unpacks to ${overLimit(megabytes, 'MB', limit)} ${USE_ADDON}`,
  sheetTooLarge: (sheet: string, cells: number, limit: number) =>
    `The sheet "${sheet}" spans ${overLimit(cells, 'cells', limit)} Download the clone again.`,
  textTooLongToSave: (cell: string, sheet: string, count: number, limit: number) =>
    `For a workbook, ${cell} of "${sheet}" has ${overLimit(count, 'characters', limit)} Download it as CSV.`,
  tooManyRowsToSave: (sheet: string, count: number, limit: number) =>
    `For a workbook, "${sheet}" has ${overLimit(count, 'rows', limit)} Download it as CSV.`,
  tooManyColumnsToSave: (sheet: string, count: number, limit: number) =>
    `For a workbook, "${sheet}" has ${overLimit(count, 'columns', limit)} Download it as CSV.`,
};

/** The screens and the paper. */
export const labels = {
  /** The tag by which the browser writes dates and reads the page aloud. */
  language: 'en-GB',
  figure,
  timeOf,

  pageName: 'ColumnSeal reader',
  startTitle: 'Read your encrypted columns',
  promise: 'Your key and the file stay on this device. This page sends nothing, and saves nothing.',
  done: 'done',
  back: 'Back',
  backToTable: 'Back to the table',
  keyKept: 'Your key is kept until you choose Lock.',
  pasteStep: 'Paste your note',
  noteBox: 'Your note, key or password',
  notePlaceholder: 'The whole message that you were sent, or just your key or password',
  passwordBox: 'Your password, or your own key',
  noteLacksKey: 'This note holds no key, so it needs one of these too.',
  foundKeys: (count: number) => `Found ${counted(count, 'key')}.`,
  useKeyFile: 'Use a key file',
  removeKeyFile: 'Remove the key file',
  unlock: 'Unlock',
  checking: 'Checking…',
  downloadStep: 'Download the spreadsheet',
  downloadLink: 'Download it as .xlsx',
  downloadAgain: 'Download it again',
  ifThatFails: 'If that does not work',
  signIn: 'Sign in to the Google account that it was shared with, and open the link in your note.',
  downloadByHand:
    'In Google Sheets, choose File › Download › Microsoft Excel (.xlsx). In the phone app, choose Share & export › Save as › Excel.',
  openStep: 'Open the downloaded file',
  chooseFile: 'Choose the file',
  chooseAnother: 'Choose another file',
  dropHere: 'or drop it here',
  readingFile: (name: string) => `Reading ${name}…`,
  cancel: 'Cancel',
  fileReady: (name: string) => `${name} is ready.`,
  encryptedInIt: (columns: string[]) => `Encrypted in it: ${names(columns)}.`,
  /** A clone that is opened by its link. */
  link: {
    promise:
      'Your key stays on this device. This page only fetches the spreadsheet from Google, and saves nothing.',
    opening: 'Opening…',
    waiting: (seconds: number) => `Google is busy. Trying again in ${seconds} s…`,
    askTitle: 'Enter your password or key',
    box: 'Password or key',
    show: 'Show what I type',
    lockedTitle: 'Locked',
    locked:
      'This page has forgotten your key. To read again, tap the link in your message, or enter the key here.',
    tryAgain: 'Try again',
    byFile: 'Download it instead',
    fileTitle: 'Two more steps',
    notShared:
      'Google does not let a link open this spreadsheet. It is shared only with certain people, or its downloads are turned off.',
    cannotFetch: 'This page opens a download of the spreadsheet.',
    downloadsOff:
      'If Google offers no download, the owner has turned downloads off. Ask them to allow downloads, or read it with the add-on.',
    otherRows: 'Show the public part of other people’s rows',
    otherTitle: 'This cannot be opened',
    replaced: {
      title: 'This link no longer works',
      text: 'Its key was replaced, or its access was taken away. Look for a newer message, or ask the sender for a new link.',
    },
    cut: {
      title: 'This link is incomplete',
      text: 'Part of its key is missing or was changed. Copy the whole message that you were sent, and paste it here.',
    },
    gone: {
      title: 'The spreadsheet cannot be found',
      text: 'It was deleted, or the link is incomplete. Ask the sender for a new link.',
    },
    offline: {
      title: 'No connection',
      text: 'Google could not be reached. Check your connection, and try again.',
    },
    busy: {
      title: 'Google is busy',
      text: 'Too many people are reading at once, or Google has a fault. Try again in a few minutes.',
    },
    updating: {
      title: 'The spreadsheet is being updated',
      text: 'The new values are not complete yet. Try again in a few minutes. If it stays so, tell the sender.',
    },
    pageKey: {
      title: 'This page is not set up properly',
      text: 'Google refused the page’s API key. Tell the sender. Until it is mended, you can open a download.',
    },
  },
  ownKey: {
    make: 'Make my own key',
    title: 'My own key',
    introduction:
      "With a key of your own, nothing secret has to be sent. The owner needs only the key's address, a code that is safe to share.",
    save: '1. Save your private key',
    shownOnce: 'It is shown only this once. Never send it to anyone.',
    copyKey: 'Copy key',
    saved: 'I have saved it',
    send: '2. Send your address to the owner',
    copyAddress: 'Copy address',
    appearsLater: 'It appears once your key is saved.',
    fileName: 'My ColumnSeal key.txt',
    file: (key: string, address: string) =>
      `Your private key. Never send it to anyone:\n${key}\n\nYour address. Send this to the owner of a clone:\n${address}\n`,
  },

  lock: 'Lock',
  addKey: 'Add a key',
  keyDoesNotOpen: (columns: string[]) => `Your key does not open ${names(columns)}.`,
  published: (at: number, checkedAt?: number) =>
    `Published ${timeOf(at)}.${checkedAt ? ` Still up to date on ${timeOf(checkedAt)}.` : ''}`,
  overdue: (every: Interval) =>
    `This may be out of date: its ${every} refresh is overdue. If you have a download, get a new one. Otherwise tell the owner.`,
  sheet: 'Sheet',
  problems: 'Problems',
  revealing: 'Revealing…',
  loadAgain: 'Load again',
  onlyYou: 'Only you see this. Nothing is saved.',
  asTable: 'Sort and filter',
  asStatement: 'Show as a statement',

  row: 'Row',
  rowNumber: (number: number) => `Row ${number}`,
  rows: (count: number) => counted(count, 'row'),
  rowsOf: (count: number, total: number) => `${figure(count)} of ${counted(total, 'row')}`,
  revealedRows: 'Revealed rows',
  rowsByKeyboard: 'Revealed rows. Use the arrow keys to select one.',
  selectedRow: 'Selected row',
  closeRow: 'Close the row',
  yourRow: 'Your row',
  ownRows: (count: number) => `Your key opens ${counted(count, 'row')}.`,
  noOwnRows: 'No row here is yours.',
  showOthers: (count: number) => `Show ${counted(count, 'other row')}`,
  showMore: (left: number) => `Show more (${figure(left)} left)`,
  locked: 'Locked',
  withoutGroup: (column: string) => `No ${column}`,

  search: 'Search',
  filter: 'Filter',
  filterColumn: (column: string) => `Filter ${column}`,
  filterHelp: 'Type part of a value, or a test such as =Sales, >100 or 10..20',
  filterNotUnderstood: (typed: string, column: string, example?: string) =>
    `"${typed}" is not understood for "${column}", so it filters nothing. ${example ? `Write the value as the column shows it, such as ${example}` : 'Type part of a value instead.'}`,
  noRowForFilters: 'No row matches your filters',
  noRowForSearch: 'No row matches your search',
  showAll: 'Show all',
  sortBy: 'Sort by',
  sortByColumn: (column: string) => `Sort by ${column}`,
  usualOrder: 'The usual order',
  ascending: 'ascending',
  descending: 'descending',

  totals: 'Totals',
  totalNames: { Count: 'Count', Sum: 'Sum', Average: 'Average' },
  /** Of a column or a group. */
  totalOf: { Sum: (name: string) => `${name}, total`, Average: (name: string) => `${name}, average` },
  overall: { Sum: 'Total', Average: 'Average' },
  filledCells: 'Count of filled cells',
  totalsPending: 'They appear once every row is here.',
  column: 'Column',
  allRows: 'All rows',
  leftOut: 'Left out',
  cellsLeftOut: ({ unreadable, doubtful, notNumbers }: LeftOut) =>
    listed(
      [
        unreadable > 0 && counted(unreadable, 'unreadable cell'),
        doubtful > 0 && `${counted(doubtful, 'cell')} that may belong to another row`,
        notNumbers > 0 && `${counted(notNumbers, 'cell')} with no number`,
      ].filter((part) => part !== false),
    ),
  totalsLeaveOut: (columns: string[], cells: string) =>
    `The totals of ${names(columns)} ${columns.length > 1 ? 'each ' : ''}leave out ${cells}.`,

  download: 'Download',
  print: 'Print or save as PDF',
  printTooEarly: 'Not every row is here yet. Wait a moment, and print again.',
  copy: 'Copy',
  copyRow: 'Copy row',
  copied: 'Copied',
  copyBlocked: 'Copying is blocked',
  downloadCsv: 'Download CSV',
  downloadXlsx: 'Download .xlsx',
  makingWorkbook: 'Making the workbook…',
};

/** The message that the owner sends. The add-on's screens are in English, so their buttons keep their English names. */
export const notes = {
  opens: (key: string, columns: string[], title: string) =>
    `Key "${key}" opens ${names(columns)} in "${title}":`,
  opensRows: (columns: string[], title: string, column: string, value: string) =>
    `Your key opens ${names(columns)} in "${title}", in the rows where ${column} is "${value}":`,
  tapLink: 'Open the link on a phone or a computer. There is nothing to install.',
  linkIsPrivate: 'It holds your key, so do not pass it on.',
  readOnComputer: 'To read it, you need a computer, and nothing to install:',
  openAttached: (file: string) =>
    `Open the reader page, "${file}", in your browser. Ask me for it if it is not attached.`,
  paste: 'Paste this whole message there.',
  pasteWithPassword: 'Paste this whole message there, and add your password.',
  pasteWithKey: 'Paste this whole message there, and add your key.',
  download: 'Download the spreadsheet with the link that appears, and choose that file.',
  yourKey: 'Your key:',
  usePassword: 'Use the password that I gave you.',
  useOwnKey: 'Use the key that you made yourself.',
  useEarlierKey: 'Use the key that I sent you before.',
  withAddon: 'Read it with the ColumnSeal add-on, in Google Sheets on a computer:',
  orWithAddon: 'Or read it with the ColumnSeal add-on, in Google Sheets on a computer:',
  addonFromMarketplace: 'Get it under Extensions > Add-ons > Get add-ons: search for ColumnSeal.',
  addonFromOwner: 'If you do not have it, ask me how to get it.',
  addonSteps: [
    'Open the spreadsheet, and choose Extensions > ColumnSeal > Open.',
    'Paste your key or password under Reveal.',
  ],
  viewersStep: 'If you may only view the spreadsheet, do that in one of your own, and paste the link too.',
  keyFileHeading: 'ColumnSeal keys. Keep this file private, and send each reader only their own part.',
  /** A line of pasted text that starts with this word and a colon gives a password. */
  passwordLabel: 'Password',
};
