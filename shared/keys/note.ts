import { notes } from '../language/words.ts';
import { linkTo, personalLink } from '../links.ts';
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
  /** This copy of the add-on can be installed from the Marketplace. */
  listed?: boolean;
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

/** The link that opens a clone on the hosted page, with the key if that was generated. Nothing if there is no page. */
export const linkFor = ({ id, portable, readerUrl }: NotedClone, privateKey?: string): string | undefined =>
  portable && readerUrl ? personalLink(readerUrl, id, privateKey) : undefined;

const attachedSteps = ({ kind, privateKey }: KeyNote) => [
  notes.readOnComputer,
  ...numbered([
    notes.openAttached(READER_FILE_NAME),
    privateKey ? notes.paste : kind === 'password' ? notes.pasteWithPassword : notes.pasteWithKey,
    notes.download,
  ]),
];

const addonSteps = ({ portable, listed }: NotedClone) => [
  portable ? notes.orWithAddon : notes.withAddon,
  ...numbered([listed ? notes.addonFromMarketplace : notes.addonFromOwner, ...notes.addonSteps]),
  notes.viewersStep,
];

/** What the owner sends to one key's readers. It holds no other key, and leads with the easiest way to read. */
export function noteFor(note: KeyNote, clone: NotedClone): string {
  const link = linkFor(clone, note.privateKey);
  const opening = [whatItOpens(note, clone), link ?? linkTo(clone.id)];
  const page = link
    ? [notes.tapLink, ...(note.privateKey ? [notes.linkIsPrivate] : [])]
    : attachedSteps(note);
  return [
    opening,
    ...(clone.portable ? [page] : []),
    [keyLine(note)],
    [...addonSteps(clone), ...(link ? [linkTo(clone.id)] : [])],
  ]
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** Every key in one file, for the owner to keep. */
export const keyFileFor = (all: KeyNote[], clone: NotedClone): string =>
  [notes.keyFileHeading, ...all.map((note) => noteFor(note, clone))].join('\n\n----------\n\n') + '\n';
