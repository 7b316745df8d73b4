import type { ProbeResult } from '../../shared/self-check.ts';
import { Notice } from '../ui/Notice.tsx';
import { BY_HAND } from './by-hand.ts';
import { failures, sections, summary } from './run.ts';

function Findings({ findings }: { findings: ProbeResult[] }) {
  return (
    <ul>
      {findings.map(({ title, passed, detail }) => (
        <li class="finding">
          <b class={passed ? 'passed' : 'failed'}>{passed ? 'Passed' : 'Failed'}</b>
          <div>
            {title}
            {detail && <p class="hint">{detail}</p>}
          </div>
        </li>
      ))}
    </ul>
  );
}

export function Results() {
  const failed = failures.value.length > 0;
  return (
    <>
      <Notice tone={failed ? 'error' : 'good'}>
        {summary.value}
        {failed &&
          ' Run the check again. If it still fails, send the report to whoever installed ColumnSeal before you rely on it.'}
      </Notice>
      {failed && <Findings findings={failures.value} />}
      <details>
        <summary>Show every check</summary>
        <div class="stack">
          {sections.value.map(({ title, findings }) => (
            <section>
              <h2>{title}</h2>
              <Findings findings={findings} />
            </section>
          ))}
        </div>
      </details>
      <section>
        <h2>Not checked: try these by hand</h2>
        <ul>
          {BY_HAND.map(({ title, how }) => (
            <li class="finding by-hand">
              <b>{title}</b>
              {typeof how === 'string' ? (
                <p>{how}</p>
              ) : (
                <ol>
                  {how.map((step) => (
                    <li>{step}</li>
                  ))}
                </ol>
              )}
            </li>
          ))}
        </ul>
      </section>
    </>
  );
}
