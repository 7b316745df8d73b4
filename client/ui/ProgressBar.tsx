import type { Progress } from '../../shared/contract.ts';
import { counted, figure } from '../../shared/wording.ts';

const timeLeft = (seconds: number) =>
  seconds < 60 ? 'less than a minute left' : `about ${counted(Math.round(seconds / 60), 'minute')} left`;

export function ProgressBar({ label, progress }: { label: string; progress?: Progress }) {
  if (!progress || progress.total === 0) return <progress aria-label={label} />;
  const { done, total, secondsLeft } = progress;
  return (
    <div>
      <progress aria-label={label} value={done} max={total} />
      <p class="hint" role="status">
        {figure(done)} of {counted(total, 'row')}
        {secondsLeft !== undefined && done < total && `, ${timeLeft(secondsLeft)}`}
      </p>
    </div>
  );
}
