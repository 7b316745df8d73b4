import { notes } from '../language/words.ts';
import { linkTo } from '../links.ts';
import type { KeyKind } from '../settings.ts';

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

const whatItOpens = ({ name, columns, group }: KeyNote, { title }: NotedClone) =>
  group ? notes.opensRows(columns, title, group.column, group.value) : notes.opens(name, columns, title);

function keyLine({ kind, privateKey }: KeyNote): string {
  if (kind === 'address') return notes.useOwnKey;
  if (kind === 'password') return notes.usePassword;
  return privateKey ? `${notes.yourKey}\n${privateKey}` : notes.useEarlierKey;
}

const numbered = (steps: string[]) => steps.map((step, index) => `${index + 1}. ${step}`);

const pageSteps = ({ kind, privateKey }: KeyNote, { readerUrl }: NotedClone) => [
  readerUrl ? notes.readAnywhere : notes.readInBrowser,
  ...numbered([
    readerUrl ? notes.openHosted(readerUrl) : notes.openAttached(READER_FILE_NAME),
    privateKey ? notes.paste : kind === 'password' ? notes.pasteWithPassword : notes.pasteWithKey,
    notes.download,
  ]),
];

/** What the owner sends to one key's readers. It holds no other key, and leads with the easiest way to read. */
export function noteFor(note: KeyNote, clone: NotedClone): string {
  const subject = [whatItOpens(note, clone), linkTo(clone.id)];
  const addon = clone.portable ? notes.orWithAddon : notes.withAddon;
  return [
    subject,
    ...(clone.portable ? [pageSteps(note, clone)] : []),
    [keyLine(note)],
    [addon, ...numbered(notes.addonSteps), notes.viewersStep],
  ]
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** Every key in one file, for the owner to keep. */
export const keyFileFor = (all: KeyNote[], clone: NotedClone): string =>
  [notes.keyFileHeading, ...all.map((note) => noteFor(note, clone))].join('\n\n----------\n\n') + '\n';
