// Decides whether to retry an error, mainly by its status code. An error with no code may have a translated text.
import { Failure } from '../../shared/failure.ts';
import { explainError, withoutQuotes } from '../../shared/platform-errors.ts';

/** In all, these outlast the one-minute window of Google's quotas. */
const WAIT_SECONDS = [1, 2, 4, 8, 16, 32, 16];
/** An error with no code may be a lost reply, or may never pass, so it gets about half a minute. */
const TRIES_WITHOUT_CODE = 5;
/** Google ends an execution after six minutes. */
const DEADLINE = Date.now() + 330_000;

/** What a call is about, in the user's terms. */
export interface Subject {
  name: string;
  writing: boolean;
  /** The caller can send less. Google answers 500 to a batch that is too big, however often it is sent. */
  divisible?: boolean;
}

function describe(error: unknown): { status?: number; text: string } {
  const { details, message } = (error ?? {}) as { details?: { code?: number }; message?: string };
  const text = String(message ?? error);
  // Apps Script itself turns down an oversized reply, and gives the code only in the text.
  return { status: details?.code ?? (/:\s*413\b/.test(text) ? 413 : undefined), text };
}

const isPassing = (status: number, text: string) =>
  [408, 409, 429].includes(status) || status >= 500 || (status === 403 && /rate limit/i.test(text));

function forbidden(text: string, { name, writing }: Subject): Failure {
  if (/storage quota/i.test(text))
    return new Failure(
      'drive-full',
      `Google cannot save to ${name}, because the Drive's storage is full. Its owner must free some space, for example by emptying the trash. Then try again.`,
    );
  return writing
    ? new Failure('read-only', `You may not edit ${name}. Ask its owner for edit access, or choose another.`)
    : new Failure('no-access', `You have no access to ${name}. Ask its owner to share it with you.`);
}

/** An error that has a code comes from the API, whose texts are in English for everyone. */
function refusal(status: number, text: string, subject: Subject): Failure {
  const { name } = subject;
  if (status === 401)
    return new Failure(
      'permission',
      'Your Google sign-in has run out. Reload the spreadsheet, and try again.',
    );
  if (status === 403 && !/has not been used|is disabled/.test(text)) return forbidden(text, subject);
  if (status === 404)
    return new Failure(
      'not-found',
      `Google cannot find ${name}. It may have been deleted. Check the link or the id, or pick it again.`,
    );
  if (status === 413 || (status === 500 && subject.divisible))
    return new Failure(
      'too-large',
      `Google cannot handle so much of ${name} at once. Choose fewer columns, or shorten its longest cells.`,
    );
  if (/not supported for this document/.test(text))
    return new Failure(
      'not-a-spreadsheet',
      `Google Sheets cannot read ${name}: it is an Excel or other file. Open it, choose File > Save as Google Sheets, and use that copy.`,
    );
  const cellLimit = /above the limit of (\d+) cells/.exec(text)?.[1];
  if (cellLimit)
    return new Failure(
      'limit',
      `This would take ${name} past Google's limit of ${cellLimit} cells. Delete unused sheets or rows, or use a new spreadsheet.`,
    );
  if (/metadata.*(limit|exceed)/i.test(text))
    return new Failure(
      'limit',
      `Google has no room left for ColumnSeal's details in ${name}. Use fewer private columns or keys on one sheet.`,
    );
  return new Failure('refused', `Google refused a request about ${name}: ${withoutQuotes(text)}`);
}

/** The failure to report, or nothing if the error may be temporary. */
function lastingFailure(error: unknown, subject: Subject): Failure | undefined {
  const known = explainError(error);
  if (known.code !== 'unexpected' && known.code !== 'busy') return known;
  const { status, text } = describe(error);
  if (status === undefined)
    return /property storage quota/i.test(text)
      ? new Failure('limit', 'Your add-on storage is full. Forget some keys, or discard an unfinished job.')
      : undefined;
  return isPassing(status, text) && !(status === 500 && subject.divisible)
    ? undefined
    : refusal(status, text, subject);
}

/** Calls Google, and retries temporary errors. Throws only a `Failure`, which is `busy` if retrying did not help. */
export function withRetries<T>(subject: Subject, call: () => T): T {
  for (let attempt = 0; ; attempt++) {
    try {
      return call();
    } catch (error) {
      const failure = lastingFailure(error, subject);
      if (failure) throw failure;
      const { status, text } = describe(error);
      const seconds =
        status === undefined && attempt >= TRIES_WITHOUT_CODE ? undefined : WAIT_SECONDS[attempt];
      if (seconds === undefined || Date.now() + seconds * 1000 > DEADLINE) {
        throw new Failure(
          'busy',
          status === undefined
            ? `Google gave no proper answer about ${subject.name}. Try again in a few minutes. It said: ${withoutQuotes(text)}`
            : 'Google is too busy to answer. Try again in a few minutes.',
        );
      }
      // Up to half a second of jitter, so that users who were refused together do not all retry together.
      Utilities.sleep(seconds * 1000 + (Date.now() % 500));
    }
  }
}
