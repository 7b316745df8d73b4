// The review itself is in a dialog. The sidebar has what stands in its way, since that is mended here.
import { TaskStatus } from '../../ui/Notice.tsx';
import { readersOf } from '../../ui/readers.ts';
import { ReaderSentences } from '../../ui/ReaderSentences.tsx';
import { publishing } from './flow.ts';
import { ProblemNotice } from './ProblemNotice.tsx';
import { problemsOf, review, reviewing, startReview } from './reviewing.ts';
import { Step } from './Step.tsx';

export function ReviewStep() {
  const reviewed = review.value;
  const problems = reviewed ? problemsOf(reviewed) : [];
  const isReady = reviewed && problems.length === 0 && !publishing.error.value;
  const footer = !reviewing.busy.value && (
    <button type="button" class="primary" onClick={startReview}>
      {isReady ? 'Open the review' : 'Check again'}
    </button>
  );
  return (
    <Step name="review" title="Review" footer={footer}>
      <TaskStatus task={reviewing} doing="Checking your data…" />
      <TaskStatus task={publishing} />
      {problems.map((message) => (
        <ProblemNotice message={message} />
      ))}
      {isReady && (
        <>
          <p>These choices take effect only when you publish them from the review.</p>
          {reviewed.sheets.map((sheet) => (
            <section class="stack">
              <h2>{sheet.name}</h2>
              <ReaderSentences readers={readersOf(sheet)} />
            </section>
          ))}
        </>
      )}
    </Step>
  );
}
