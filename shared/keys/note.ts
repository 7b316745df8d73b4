import { linkTo } from '../links.ts';
import type { KeyKind } from '../settings.ts';
import { listedNames } from '../wording.ts';

export interface KeyNote {
  name: string;
  kind: KeyKind;
  /** Only a generated key goes into its note. */
  privateKey?: string;
  columns: string[];
}

function keyLine({ kind, privateKey }: KeyNote): string {
  if (kind === 'address') return 'Use the key that you made yourself.';
  if (kind === 'password') return 'Use the password that I gave you.';
  return privateKey ? `Your key:\n${privateKey}` : 'Use the key that I sent you before.';
}

/** What the owner sends to one key's readers. It holds no other key. */
export const noteFor = (note: KeyNote, clone: { id: string; title: string }): string =>
  [
    `Key "${note.name}" opens ${listedNames(note.columns)} in "${clone.title}":`,
    linkTo(clone.id),
    '',
    keyLine(note),
    '',
    'Open the spreadsheet, choose Extensions > ColumnSeal > Open, and paste it under Reveal.',
    'If you may only view it, do that in a spreadsheet of your own, and paste the link too.',
  ].join('\n');

/** Every key in one file, for the owner to keep. */
export const keyFileFor = (notes: KeyNote[], clone: { id: string; title: string }): string =>
  [
    'ColumnSeal keys. Keep this file private, and send each reader only their own part.',
    ...notes.map((note) => noteFor(note, clone)),
  ].join('\n\n----------\n\n') + '\n';
