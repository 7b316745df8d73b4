import { labels } from '../../../shared/language/words.ts';
import { Loading } from '../../ui/Notice.tsx';
import type { Visit } from './visit.ts';

/** What is being waited for: a count down while Google is busy, and otherwise the pieces of a large clone. */
export function Waiting({ visit, doing }: { visit: Visit; doing: string }) {
  const { waiting, progress } = visit.linked.value ?? {};
  const pause = waiting?.value;
  const bar = pause ?? progress?.value;
  return (
    <div class="stack waiting">
      {pause ? (
        <p role="timer" class="loading">
          {labels.link.waiting(pause.total - pause.done)}
        </p>
      ) : (
        <Loading>{doing}</Loading>
      )}
      {bar && bar.total > 1 && <progress aria-label={doing} value={bar.done} max={bar.total} />}
    </div>
  );
}
