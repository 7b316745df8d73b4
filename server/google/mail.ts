// The one module that calls MailApp.
import { withoutQuotes } from '../../shared/platform-errors.ts';
import { unpack } from './gzip.ts';
import { withRetries } from './retry.ts';
import { missingAuthorization } from './triggers.ts';

export interface Mail {
  to: string;
  subject: string;
  body: string;
  htmlBody?: string;
  attachments?: GoogleAppsScript.Base.Blob[];
}

/** Gives nothing when the user has allowed mail. */
export const missingMailPermission = () => missingAuthorization('script.send_mail');

/** How many more recipients Google allows the user for now. Gives nothing without the permission. */
export const mailsLeft = (): number | undefined =>
  missingMailPermission()
    ? undefined
    : withRetries({ name: 'your mail', writing: false }, () => MailApp.getRemainingDailyQuota());

/** `unknown` may have been sent all the same. */
export type NotSent = { why: 'quota' | 'address' } | { why: 'unknown'; said: string };

/** It never tries twice, since a mail cannot be called back. Google's errors here have no code, and are translated. */
export function sendMail(mail: Mail): NotSent | undefined {
  // A comma or a bracket would let one address stand for several.
  if (!/^[^\s@,;<>"]+@[^\s@,;<>"]+$/.test(mail.to)) return { why: 'address' };
  try {
    MailApp.sendEmail(mail);
    return undefined;
  } catch (error) {
    const { message = '' } = error as { message?: string };
    if (message.includes(mail.to)) return { why: 'address' };
    return mailsLeft() === 0 ? { why: 'quota' } : { why: 'unknown', said: withoutQuotes(message) };
  }
}

export const attachmentOf = (name: string, type: string, packed: string): GoogleAppsScript.Base.Blob =>
  unpack(packed).setName(name).setContentType(type);
