import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { Review } from '../../shared/contract.ts';
import type { ReviewAnswer } from '../../shared/contract/screens.ts';
import { markOpen } from '../picker/presence.ts';
import { TaskStatus } from '../ui/Notice.tsx';
import { useTask } from '../ui/task.ts';
import { handOver } from './answer.ts';
import { countUnticked, Decisions, Warnings, type Consent } from './Cautions.tsx';
import { Outcome, SheetSummary } from './Summary.tsx';
import { ViewAs } from './ViewAs.tsx';

const PARTS = ['Who sees what', 'View as'] as const;

interface Props {
  ticket: string;
  review: Review;
  isImported?: boolean;
}

export function ReviewDialog({ ticket, review, isImported }: Props) {
  const answering = useTask();
  const part = useSignal<(typeof PARTS)[number]>('Who sees what');
  const consent: Consent = {
    replace: useSignal<number[]>([]),
    confirmed: useSignal<string[]>([]),
    remove: useSignal<number[]>([]),
    keep: useSignal<number[]>([]),
  };
  useEffect(() => void markOpen(ticket), []);
  const isBusy = answering.busy.value;
  const answer = (given: ReviewAnswer) => void (isBusy || answering.run(() => handOver(ticket, given)));
  const [confirmed, replace, remove] = [consent.confirmed.value, consent.replace.value, consent.remove.value];
  const unticked = countUnticked(review, consent);
  const isInDoubt = review.changes.some(
    ({ id, needsTick, master }) => needsTick && master && !confirmed.includes(id),
  );
  return (
    <main class="review">
      <h1 class="unseen">Review</h1>
      <nav class="tabs" aria-label="Parts of the review">
        {PARTS.map((name) => (
          <button type="button" aria-current={part.value === name} onClick={() => (part.value = name)}>
            {name}
          </button>
        ))}
      </nav>
      {part.value === 'View as' ? (
        <ViewAs review={review} />
      ) : (
        <div class="halves">
          <div class="half" role="group" aria-label="Readers" tabIndex={0}>
            {review.sheets.map((sheet) => (
              <SheetSummary sheet={sheet} settings={review.settings} />
            ))}
          </div>
          <div class="half" role="group" aria-label="Before you publish" tabIndex={0}>
            <Decisions review={review} consent={consent} answer={answer} />
            <Warnings review={review} consent={consent} answer={answer} isImported={isImported} />
            <Outcome review={review} />
          </div>
        </div>
      )}
      <div class="row review-footer">
        <div class="grow">
          <TaskStatus task={answering} doing="One moment…" />
          {unticked > 0 && !isBusy && (
            <p class="hint">
              {isInDoubt
                ? 'Correct the master, and check again. Tick only what is right as it is.'
                : 'Before you can publish, there is something for you to decide.'}
            </p>
          )}
        </div>
        <button type="button" disabled={isBusy} onClick={() => answer({ wish: 'back' })}>
          Change something
        </button>
        {isInDoubt && (
          <button
            type="button"
            class="primary"
            disabled={isBusy}
            onClick={() => answer({ wish: 'check-again' })}
          >
            Check again
          </button>
        )}
        <button
          type="button"
          class={isInDoubt ? '' : 'primary'}
          disabled={isBusy || unticked > 0}
          onClick={() =>
            answer({ wish: 'publish', consent: { confirmed, replace, remove, keep: consent.keep.value } })
          }
        >
          Publish now
        </button>
      </div>
    </main>
  );
}
