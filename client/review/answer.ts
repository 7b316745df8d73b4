// The sidebar holds the passwords and the new keys, so it does the publishing. This dialog only hands it an answer.
import type { ReviewAnswer } from '../../shared/contract/screens.ts';
import { Failure } from '../../shared/failure.ts';
import { callPatiently, pause } from '../bridge.ts';
import { announce, ANSWERED, listenFor, TAKEN } from '../frames.ts';

const MOST_TRIES = 30;
const BETWEEN_TRIES_MS = 400;

export async function handOver(ticket: string, answer: ReviewAnswer): Promise<void> {
  listenFor(TAKEN, () => google.script.host.close());
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    if ((await callPatiently('answerReview', { ticket, answer })).isTaken) return google.script.host.close();
    announce(ANSWERED);
    await pause(BETWEEN_TRIES_MS);
  }
  throw new Failure(
    'no-job',
    'The sidebar does not answer. Close this window, and open ColumnSeal again from the Extensions menu.',
  );
}
