import { SCRATCH_TITLE } from '../../shared/self-check.ts';
import { quoted } from '../../shared/wording.ts';
import { mount } from '../page.tsx';
import { CopyButton } from '../ui/CopyButton.tsx';
import { Loading } from '../ui/Notice.tsx';
import { Results } from './Results.tsx';
import { PART_COUNT, report, runChecks, running, sections } from './run.ts';
import './check.css';

function Introduction() {
  return (
    <>
      <p>
        This tries what ColumnSeal expects of Google: it writes awkward values, publishes and reveals them,
        and measures speed. Allow a few minutes.
      </p>
      <p>
        It works in new spreadsheets named {quoted(SCRATCH_TITLE)}, and moves them to the trash. It opens none
        of yours.
      </p>
    </>
  );
}

function CheckDialog() {
  const finished = sections.value.length === PART_COUNT;
  return (
    <main class="check">
      <h1 class="unseen">Check this installation</h1>
      <div class="stack content" role="group" aria-label="Checks" tabIndex={0}>
        {finished ? <Results /> : <Introduction />}
        {running.value && (
          <>
            <progress aria-label="Progress" value={sections.value.length} max={PART_COUNT} />
            <Loading>Checking: {running.value}</Loading>
          </>
        )}
      </div>
      <div class="row actions">
        <p class="hint grow">{finished && 'The report holds none of your data.'}</p>
        <button
          type="button"
          class={finished ? '' : 'primary'}
          disabled={Boolean(running.value)}
          onClick={runChecks}
        >
          {finished ? 'Run again' : 'Run the check'}
        </button>
        {finished && <CopyButton class="primary" label="Copy report" text={report} />}
      </div>
    </main>
  );
}

mount(<CheckDialog />);
