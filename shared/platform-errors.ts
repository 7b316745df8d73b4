import { Failure } from './failure.ts';

export const withheldPermission = (): Failure =>
  new Failure(
    'permission',
    'ColumnSeal was not given a permission that this needs. Open it again from the Extensions menu, and tick every box when Google asks.',
  );

/** Turns an error from Google, on either side of a call, into plain words. Quoted text is dropped, as it may be a value. */
export function explainError(error: unknown): Failure {
  if (error instanceof Failure) return error;
  const text =
    typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
  if (/storage.*PERMISSION_DENIED|PERMISSION_DENIED.*storage/is.test(text)) {
    return new Failure(
      'several-accounts',
      'Google mixes up add-ons when you are signed in to several accounts. Open this spreadsheet in a browser profile that has only one account, and try again.',
    );
  }
  if (
    /do not have permission to call|permissions are not sufficient|insufficient authentication scopes|authorization is required/i.test(
      text,
    )
  ) {
    return withheldPermission();
  }
  if (/NetworkError|HTTP 0|maximum execution time|server error occurred|too many simultaneous/i.test(text)) {
    return new Failure(
      'busy',
      'The connection to Google was interrupted. Check that you are online, and try again.',
    );
  }
  return new Failure(
    'unexpected',
    `Something went wrong. Try again, and report this if it keeps happening: ${withoutQuotes(text)}`,
  );
}

export const withoutQuotes = (text: string): string => text.replace(/".*"|'.*'/gs, '…').slice(0, 300);
