// Turns the owner's message into one reader's mail.
import type { Letter } from '../contract/sending.ts';
import { Failure } from '../failure.ts';

export const LINK = '{link}';
/** The most that Google takes. */
const SUBJECT_CHARACTERS = 250;

export interface Blanks {
  name?: string;
  title: string;
  link: string;
  /** For a link that does not carry the key. It goes on the line below. */
  key?: string;
}

/** Throws `bad-settings`. */
export function checkLetter({ subject, body }: Letter, needsLink: boolean): void {
  const unknown = /\{(?!(name|title|link)\})[^{}\n]{1,40}\}/.exec(subject + body)?.[0];
  const problem =
    (subject.trim() === '' && 'The message needs a subject.') ||
    (body.trim() === '' && 'The message needs some text.') ||
    (unknown && `ColumnSeal cannot fill in ${unknown}. A message can use {name}, {title} and {link}.`) ||
    (subject.includes(LINK) &&
      'The link is private, so it cannot go in the subject. Move {link} into the text.') ||
    (needsLink && !body.includes(LINK) && "Write {link} in the text, where each reader's link should go.");
  if (problem) throw new Failure('bad-settings', problem);
}

const oneLine = (text = '') => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();

const escaped = (text: string) =>
  text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/\r?\n/g, '<br>');

/** One pass, so that a name which looks like a blank stays a name. With no name, "Hello {name}," is "Hello,". */
const filled = (text: string, blanks: Blanks) =>
  text.replace(/( ?)\{(name|title)\}/g, (_, space: string, blank: 'name' | 'title') => {
    const value = oneLine(blanks[blank]);
    return value && space + value;
  });

export function compose(letter: Letter, blanks: Blanks): Letter & { htmlBody: string } {
  const { link, key } = blanks;
  const parts = letter.body.split(LINK).map((part) => filled(part, blanks));
  const below = key ? `\n${key}` : '';
  const anchor = `<a href="${escaped(link)}" style="word-break:break-all">${escaped(link)}</a>`;
  return {
    subject: oneLine(filled(letter.subject, blanks)).slice(0, SUBJECT_CHARACTERS),
    body: parts.join(link + below),
    htmlBody: parts.map(escaped).join(anchor + escaped(below)),
  };
}
