import { linkTo } from '../links.ts';
import type { KeyKind } from '../settings.ts';
import { listedNames } from '../wording.ts';

export interface KeyNote {
  name: string;
  kind: KeyKind;
  /** Only a generated key goes into its note. */
  privateKey?: string;
  columns: string[];
  /** For a key that opens only the rows with one value in a column. */
  group?: { column: string; value: string };
}

export interface NotedClone {
  id: string;
  title: string;
  /** Only a portable clone opens in the reader page. */
  portable?: boolean;
  /** Where the reader page is hosted. Without it, the owner sends the page along. */
  readerUrl?: string;
}

export const READER_FILE_NAME = 'ColumnSeal reader.html';

/** The last words of every note. */
export const NOTE_END = 'and paste the link too.';

function whatItOpens({ name, columns, group }: KeyNote, { title }: NotedClone): string {
  const opens = `opens ${listedNames(columns)} in "${title}"`;
  return group
    ? `Your key ${opens}, in the rows where ${group.column} is "${group.value}":`
    : `Key "${name}" ${opens}:`;
}

function keyLine({ kind, privateKey }: KeyNote): string {
  if (kind === 'address') return 'Use the key that you made yourself.';
  if (kind === 'password') return 'Use the password that I gave you.';
  return privateKey ? `Your key:\n${privateKey}` : 'Use the key that I sent you before.';
}

const pageSteps = ({ kind, privateKey }: KeyNote, { readerUrl }: NotedClone) => [
  `To read it, with nothing to install${readerUrl ? ', on a phone or a computer' : ''}:`,
  readerUrl
    ? `1. Open the reader page: ${readerUrl}`
    : `1. Open the reader page, "${READER_FILE_NAME}", in your browser. Ask me for it if it is not attached.`,
  `2. Paste this whole message there${privateKey ? '' : `, and add your ${kind === 'password' ? 'password' : 'key'}`}.`,
  '3. Download the spreadsheet with the link that appears, and choose that file.',
];

const ADDON_STEPS = [
  '1. Get it under Extensions > Add-ons > Get add-ons: search for ColumnSeal. If it is not listed, ask me.',
  '2. Open the spreadsheet, and choose Extensions > ColumnSeal > Open.',
  '3. Paste your key or password under Reveal.',
  `If you may only view the spreadsheet, do that in one of your own, ${NOTE_END}`,
];

/** What the owner sends to one key's readers. It holds no other key, and leads with the easiest way to read. */
export function noteFor(note: KeyNote, clone: NotedClone): string {
  const subject = [whatItOpens(note, clone), linkTo(clone.id)];
  const addon = `${clone.portable ? 'Or read it' : 'Read it'} with the ColumnSeal add-on, in Google Sheets on a computer:`;
  return [
    subject,
    ...(clone.portable ? [pageSteps(note, clone)] : []),
    [keyLine(note)],
    [addon, ...ADDON_STEPS],
  ]
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** Every key in one file, for the owner to keep. */
export const keyFileFor = (notes: KeyNote[], clone: NotedClone): string =>
  [
    'ColumnSeal keys. Keep this file private, and send each reader only their own part.',
    ...notes.map((note) => noteFor(note, clone)),
  ].join('\n\n----------\n\n') + '\n';
