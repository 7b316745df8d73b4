/** An error with no status code, in the account's language. With `applied`, the call is made first. */
export interface UncodedFault {
  message: string;
  applied?: boolean;
}

/** `lost` makes the call and loses its reply. `kill` ends the execution before the call. */
export type Fault = 429 | 500 | 'kill' | 'lost' | UncodedFault;
