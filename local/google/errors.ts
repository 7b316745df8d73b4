const STATUSES = {
  400: 'INVALID_ARGUMENT',
  403: 'PERMISSION_DENIED',
  404: 'NOT_FOUND',
  429: 'RESOURCE_EXHAUSTED',
  500: 'INTERNAL',
} as const;

/** Something that Google would refuse. Built-in services throw it as it is, under Apps Script's name for it. */
export class Refusal extends Error {
  override name = 'Exception';

  constructor(
    message: string,
    readonly code: keyof typeof STATUSES = 400,
    readonly status: string = STATUSES[code],
  ) {
    super(message);
  }
}

/** Drive tells its refusals apart by a reason, such as `sharingRateLimitExceeded`. */
export class DriveRefusal extends Refusal {
  constructor(
    readonly reason: string,
    message: string,
    code: 400 | 403 | 404,
  ) {
    super(message, code);
  }
}

/** How an advanced service reports a failure. A lost reply has no details. */
export class GoogleJsonResponseException extends Error {
  override name = 'GoogleJsonResponseException';
  readonly details?: { code: number; message: string; status: string; errors?: { reason: string }[] };

  constructor(method: string, refusal?: Refusal, uncoded = 'Empty response') {
    super(`API call to ${method} failed with error: ${refusal?.message ?? uncoded}`);
    if (refusal) this.details = { code: refusal.code, message: refusal.message, status: refusal.status };
    if (this.details && refusal instanceof DriveRefusal) this.details.errors = [{ reason: refusal.reason }];
  }
}

/** How Apps Script reports a reply that is too large for it. The status is only in the text. */
export class HttpResponseException extends Error {
  override name = 'HttpResponseException';

  constructor() {
    super('Response Code: 413. Message: response too large.');
  }
}

/** The script asked for something that Google may well support, but that the stand-in does not implement. */
export class Unimplemented extends Error {
  override name = 'Unimplemented';

  constructor(what: string) {
    super(`The stand-in for Google does not implement ${what}.`);
  }
}

/** Runs an advanced service's method, and reports a refusal as that service would. */
export function asApiCall<T>(method: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw error instanceof Refusal ? new GoogleJsonResponseException(method, error) : error;
  }
}
