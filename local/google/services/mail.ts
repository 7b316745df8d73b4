import { emailOf } from '../account.ts';
import { check } from '../api/schema.ts';
import { HOUR } from '../clock.ts';
import { Refusal, Unimplemented } from '../errors.ts';
import type { Execution } from '../execution.ts';
import type { Blob } from './blob.ts';

const MAX_RECIPIENTS = 50;
const MAX_SUBJECT = 250;
const MAX_BODY_BYTES = 200 * 1024;
/** Virtual milliseconds, so that a long mailing meets the limit on an execution. */
const TIME_TO_SEND = 400;

const MESSAGE = { to: 'string', subject: 'string', body: 'string', htmlBody: 'string' } as const;

/** One recipient's copy. */
export interface Mail {
  from: string;
  to: string;
  subject: string;
  body: string;
  htmlBody?: string;
  attachments: { name: string | null; type: string | null; text: string }[];
  at: number;
}

/** `MailApp`. Each recipient counts against the quota for 24 hours. */
export function createMailApp(execution: Execution) {
  const { google } = execution;
  const from = emailOf(execution.user);

  function remaining(): number {
    const since = execution.now() - 24 * HOUR;
    const used = google.mails.filter((mail) => mail.from === from && mail.at > since);
    return Math.max(0, google.limits.mailsPerDay - used.length);
  }

  function sendEmail(
    { attachments: blobs = [], ...message }: { attachments?: Blob[] },
    ...rest: unknown[]
  ): void {
    execution.requireScope('MailApp.sendEmail', 'script.send_mail');
    if (rest.length > 0) throw new Unimplemented('MailApp.sendEmail with several arguments');
    const sent = check(JSON.parse(JSON.stringify(message)), MESSAGE, 'message');
    const { to = '', subject = '', body = '', htmlBody } = sent;
    const fault = google.onCall?.({ service: 'Mail', method: 'sendEmail', params: {}, body: sent });
    if (fault === 'kill') execution.end('The execution was killed.');
    if (fault === 429) throw new Refusal('Service invoked too many times in a short time: email.');
    if (fault === 500)
      throw new Refusal("We're sorry, a server error occurred. Please wait a bit and try again.");
    if (typeof fault === 'object' && !fault.applied) throw new Refusal(fault.message);
    if (to.trim() === '') throw new Refusal('Failed to send email: no recipient');
    const recipients = to.split(',').map((address) => address.trim().toLowerCase());
    const invalid = recipients.find(
      (address) => !/^[\w.!#$%&'*+/=?^`{|}~-]+@[\w-]+(\.[\w-]+)+$/.test(address),
    );
    if (invalid !== undefined) throw new Refusal(`Invalid email: ${invalid}`);
    if (recipients.length > MAX_RECIPIENTS)
      throw new Refusal('Limit Exceeded: Email Recipients Per Message.');
    if (subject.length > MAX_SUBJECT) throw new Refusal('Argument too large: subject');
    if (Buffer.byteLength(body + (htmlBody ?? '')) > MAX_BODY_BYTES)
      throw new Refusal('Limit Exceeded: Email Body Size.');
    if (recipients.length > remaining())
      throw new Refusal('Service invoked too many times for one day: email.');
    const attachments = Array.from(blobs, (blob) => ({
      name: blob.getName(),
      type: blob.getContentType(),
      text: blob.getDataAsString(),
    }));
    for (const recipient of recipients)
      google.mails.push({ from, to: recipient, subject, body, htmlBody, attachments, at: execution.now() });
    execution.wait(TIME_TO_SEND);
    if (fault === 'lost') throw new Refusal('Empty response');
    if (typeof fault === 'object') throw new Refusal(fault.message);
  }

  return {
    sendEmail,
    getRemainingDailyQuota() {
      execution.requireScope('MailApp.getRemainingDailyQuota', 'script.send_mail');
      return remaining();
    },
  };
}
