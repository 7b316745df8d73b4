// Google translates errors that have no status code into the user's language. So these patterns match, where they can,
// the parts that are not translated: a scope's URL, an error's name, an HTTP status. An error that matches none of them
// is treated as worth another try.
import { Failure } from './failure.ts';
import { reports } from './language/words.ts';

const ONE_ACCOUNT = 'Open this spreadsheet in a browser profile that has only one account, and try again.';

/** Only Apps Script's own storage puts this code into the text. The Sheets and Drive services give a status instead. */
const STORAGE_DENIED = /PERMISSION_DENIED/;
const SCOPE_MISSING =
  /googleapis\.com\/auth\/|do not have permission to call|permissions are not sufficient|insufficient authentication scopes/i;
const NOT_AUTHORISED = /authori[sz]ation is required/i;
const NO_ACCESS = /do not have (permission|access) to (access|perform)/i;
const INTERRUPTED =
  /NetworkError|HTTP \d+|maximum execution time|server error occurred|too many simultaneous/i;

export const withheldPermission = (): Failure =>
  new Failure(
    'permission',
    'ColumnSeal was not given a permission that this needs. Open it again from the Extensions menu, and tick every box when Google asks.',
  );

export const severalAccounts = (): Failure =>
  new Failure(
    'several-accounts',
    `Google ran this as another of your accounts, which happens when you are signed in to several accounts. ${ONE_ACCOUNT}`,
  );

const textOf = (error: unknown) =>
  typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);

/**
 * Turns an error from Google, in the browser or on the server, into plain words. Quoted text is dropped, as it may be a
 * cell's value.
 */
export function explainError(error: unknown): Failure {
  if (error instanceof Failure) return error;
  const text = textOf(error);
  const hasStatus = typeof error === 'object' && error !== null && 'details' in error;
  if (!hasStatus && STORAGE_DENIED.test(text)) return severalAccounts();
  if (SCOPE_MISSING.test(text)) return withheldPermission();
  if (NOT_AUTHORISED.test(text)) {
    return new Failure(
      'permission',
      `Google wants your permission again. Open ColumnSeal from the Extensions menu. If it does not ask, you are signed in to several accounts. ${ONE_ACCOUNT}`,
    );
  }
  if (INTERRUPTED.test(text)) {
    return new Failure(
      'busy',
      'The connection to Google was interrupted. Check that you are online, and try again.',
    );
  }
  return new Failure('unexpected', reports.unexpected(withoutQuotes(text)));
}

/**
 * Explains a call that failed in `google.script.run`. The server returns its own errors as replies, so this one is from
 * Google. The user who opened the page had access and had given permission, so a refusal means that Google ran the call
 * as another of their accounts.
 */
export function explainFailedCall(error: unknown): Failure {
  const text = textOf(error);
  if (NOT_AUTHORISED.test(text) || NO_ACCESS.test(text)) {
    const { code, message } = severalAccounts();
    return new Failure(
      code,
      `${message} If you have only one, open ColumnSeal again from the Extensions menu.`,
    );
  }
  const known = explainError(error);
  if (known.code !== 'unexpected') return known;
  return new Failure(
    'busy',
    `Google did not finish the request. Try again. If it keeps happening and you are signed in to several accounts, use a browser profile that has only one. Google said: ${withoutQuotes(text)}`,
  );
}

export const withoutQuotes = (text: string): string =>
  text.replace(/".*"|'.*'|[«“„「].*[»”“」]/gs, '…').slice(0, 300);
