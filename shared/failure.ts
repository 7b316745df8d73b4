export type FailureCode =
  // Input
  | 'bad-call'
  | 'bad-settings'
  | 'bad-link'
  | 'limit'
  // Files and Google
  | 'no-access'
  | 'read-only'
  | 'not-found'
  | 'not-a-spreadsheet'
  | 'permission'
  | 'several-accounts'
  | 'picker'
  | 'busy'
  | 'offline'
  | 'refused'
  | 'too-large'
  | 'drive-full'
  | 'in-the-way'
  // Planning
  | 'sheet-missing'
  | 'sheet-empty'
  | 'sheet-name'
  | 'header-row'
  | 'column-missing'
  | 'hidden-rows'
  | 'already-encrypted'
  | 'overwrites-master'
  | 'unconfirmed'
  | 'key-missing'
  | 'master-failing'
  // Running
  | 'value-too-long'
  | 'changed'
  | 'leased'
  | 'superseded'
  | 'out-of-time'
  | 'paused'
  | 'no-job'
  | 'not-saved'
  // Revealing
  | 'no-key'
  | 'mistyped-key'
  | 'wrong-key'
  | 'not-a-clone'
  | 'not-portable'
  | 'bad-file'
  | 'updating'
  | 'metadata-lost'
  | 'newer-version'
  | 'damaged'
  | 'unexpected';

/** Cells of a master. With no range, the whole sheet. */
export interface MasterCells {
  id: string;
  sheetId: number;
  range?: string;
}

export interface Problem {
  code: FailureCode;
  message: string;
  /** Where it can be corrected. */
  master?: MasterCells;
}

/** An error whose message is fit for a user. It never holds a private key or a cell's value. */
export class Failure extends Error {
  readonly code: FailureCode;
  readonly master?: MasterCells;

  constructor(code: FailureCode, message: string, master?: MasterCells) {
    super(message);
    this.code = code;
    this.master = master;
  }
}

export const failedWith = (error: unknown, ...codes: FailureCode[]): error is Failure =>
  error instanceof Failure && codes.includes(error.code);

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const problemOf = ({ code, message, master }: Problem): Problem => ({
  code,
  message,
  ...(master && { master }),
});

/** Runs one check among many. A `Failure` is added to `problems`, so that all can be reported at once. */
export function collecting<T>(problems: Problem[], check: () => T): T | undefined {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof Failure) || error.code === 'busy') throw error;
    problems.push(problemOf(error));
    return undefined;
  }
}

/** Throws all the problems as one `Failure`, which has the first one's code, and the first cells that any names. */
export function throwProblems(problems: Problem[], outcome = ''): void {
  const [first] = problems;
  if (first)
    throw new Failure(
      first.code,
      [...problems.map(({ message }) => message), outcome].join('\n').trim(),
      problems.find(({ master }) => master)?.master,
    );
}

/** The item at an index that the caller knows to exist. */
export function at<T>(items: ArrayLike<T>, index: number): T {
  const item = items[index];
  if (item === undefined) throw new RangeError(`No item ${index} among ${items.length}.`);
  return item;
}
