import type { CallName, Outputs, Reply } from '../../shared/contract.ts';
import { problemOf } from '../../shared/failure.ts';
import { explainError } from '../../shared/platform-errors.ts';
import { PausedReading } from '../publish/read/pausing.ts';
import { UnconfirmedFiles } from './picked-files.ts';

/** Returns an error as part of the reply instead of throwing it, so that Google does not log it. */
export function replyWith<Name extends CallName>(answer: () => Outputs[Name]): Reply<Name> {
  try {
    return { result: answer() };
  } catch (error) {
    const problem = problemOf(explainError(error));
    if (error instanceof PausedReading) return { problem: { ...problem, bookmark: error.bookmark } };
    return { problem: error instanceof UnconfirmedFiles ? { ...problem, confirm: error.ids } : problem };
  }
}
