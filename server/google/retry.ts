import { Failure } from '../../shared/failure.ts';
import { explainError, withoutQuotes } from '../../shared/platform-errors.ts';
import { random, RETRY_DEADLINE, SECOND } from './execution.ts';

/** In all, these outlast the one-minute window of Google's quotas. */
const WAITS = [1, 2, 4, 8, 16, 32, 16].map((seconds) => seconds * SECOND);

const PASSING =
  /empty response|internal error|unavailable|backend error|quota exceeded|rate limit|timed? ?out|server error|try again|service error|too many times/i;

/** The file that a call is about, in the user's terms. */
export interface Subject {
  name: string;
  writing: boolean;
}

function describe(error: unknown): { status?: number; text: string } {
  const { details, message } = (error ?? {}) as { details?: { code?: number }; message?: string };
  return { status: details?.code, text: String(message ?? error) };
}

function isPassing(error: unknown): boolean {
  const { status, text } = describe(error);
  if (status === undefined) return PASSING.test(text) && !/PERMISSION_DENIED/.test(text);
  return status === 429 || status >= 500 || (status === 403 && /rate limit/i.test(text));
}

function failureOf(error: unknown, { name, writing }: Subject): Failure {
  const { status, text } = describe(error);
  const known = explainError(error);
  if (known.code !== 'unexpected') return known;
  if (status === 404)
    return new Failure(
      'not-found',
      `Google cannot find ${name}. It may have been deleted. Check the link, or pick it again.`,
    );
  if (status === 403 && !/has not been used|is disabled/.test(text)) {
    return writing
      ? new Failure(
          'read-only',
          `You may not edit ${name}. Ask its owner for edit access, or choose another.`,
        )
      : new Failure('no-access', `You have no access to ${name}. Ask its owner to share it with you.`);
  }
  if (/not supported for this document/.test(text)) {
    return new Failure(
      'not-a-spreadsheet',
      `Google Sheets cannot read ${name}: it is an Excel or other file. Open it, choose File > Save as Google Sheets, and use that copy.`,
    );
  }
  const cellLimit = /above the limit of (\d+) cells/.exec(text)?.[1];
  if (cellLimit)
    return new Failure(
      'limit',
      `This would take ${name} past Google's limit of ${cellLimit} cells. Delete unused sheets or rows, or use a new spreadsheet.`,
    );
  if (/metadata.*(limit|exceed)|storage quota/i.test(text)) {
    return new Failure(
      'limit',
      `Google has no room left for ColumnSeal's details in ${name}. Use fewer encrypted columns or keys on one sheet.`,
    );
  }
  return status === undefined
    ? known
    : new Failure('refused', `Google refused a request about ${name}: ${withoutQuotes(text)}`);
}

/** Calls Google, waiting out quota and server errors. Throws only a `Failure`; `busy` when the waiting did not help. */
export function withRetries<T>(subject: Subject, call: () => T): T {
  for (let attempt = 0; ; attempt++) {
    try {
      return call();
    } catch (error) {
      if (!isPassing(error)) throw failureOf(error, subject);
      const wait = WAITS[attempt];
      if (wait === undefined || Date.now() + wait > RETRY_DEADLINE) {
        throw new Failure('busy', 'Google is too busy to answer. Try again in a few minutes.');
      }
      Utilities.sleep(wait + 2 * (random(1)[0] ?? 0));
    }
  }
}
