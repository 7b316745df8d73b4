// One reader's mail, from the owner's message.
import { PACKED_READER } from '../../shared/contract/reader-page.ts';
import type { Letter } from '../../shared/contract/sending.ts';
import { READER_FILE_NAME } from '../../shared/keys/note.ts';
import { linkTo, personalLink } from '../../shared/links.ts';
import { compose, LINK } from '../../shared/send/letter.ts';
import { attachmentOf, sendMail, type NotSent } from '../google/mail.ts';
import type { MailingList } from './queue.ts';

let readerPage: GoogleAppsScript.Base.Blob | undefined;

const attachedPage = () =>
  (readerPage ??= attachmentOf(
    READER_FILE_NAME,
    'text/html',
    HtmlService.createHtmlOutputFromFile(PACKED_READER).getContent().trim(),
  ));

export const linkOf = ({ readerUrl, clone }: MailingList, privateKey: string | undefined): string =>
  readerUrl ? personalLink(readerUrl, clone.id, privateKey) : linkTo(clone.id);

/** With no hosted page, the key stands under the clone's link, and the page goes along as a file. */
export function post(
  audience: MailingList,
  letter: Letter,
  { address, name, privateKey }: { address: string; name?: string; privateKey?: string },
): NotSent | undefined {
  const { readerUrl, clone } = audience;
  const link = linkOf(audience, privateKey);
  return sendMail({
    to: address,
    ...compose(letter, { name, title: clone.title, link, key: readerUrl ? undefined : privateKey }),
    ...(!readerUrl && letter.body.includes(LINK) && { attachments: [attachedPage()] }),
  });
}
