import type { ComponentChildren } from 'preact';
import { Notice } from '../../ui/Notice.tsx';
import { LinkButton } from '../../ui/buttons.tsx';
import { longReadings } from '../../ui/task.ts';
import { Screen } from '../Screen.tsx';
import { session } from '../session.ts';
import { exportSettings, isDraft, saveProblem, settings } from './draft.ts';
import { hasUnsavedKeys } from './flow.ts';
import { goHome, goToStep, type StepName } from './place.ts';
import { reviewing, startReview } from './reviewing.ts';
import { sheetsIn } from './tables.ts';

const STEPS: [StepName, string][] = [
  ['data', 'Data'],
  ['access', 'Who sees what'],
  ['review', 'Review'],
  ['send', 'Send'],
];

export function SaveProblem() {
  if (!saveProblem.value) return null;
  return (
    <Notice tone="warning">
      {saveProblem.value}
      <LinkButton onClick={exportSettings}>Keep them in a file</LinkButton>
    </Notice>
  );
}

interface Props {
  name: StepName;
  title: string;
  footer?: ComponentChildren;
  children: ComponentChildren;
}

/** One of the four steps, under the marker that shows them all. */
export function Step({ name, title, footer, children }: Props) {
  const current = STEPS.findIndex(([step]) => step === name);
  // Leaving the step ends a long reading at its next pause.
  const isHeld = hasUnsavedKeys.value || (reviewing.busy.value && longReadings.value === 0);
  const hasData = sheetsIn(settings.value).length > 0;
  const isOpen = {
    data: true,
    access: hasData,
    review: hasData,
    send: session.value.published && !isDraft.value,
  };
  const marker = (
    <nav class="marker" aria-label="Steps">
      {STEPS.map(([step, label], index) => (
        <button
          type="button"
          class={index < current ? 'past' : ''}
          aria-label={`Step ${index + 1}: ${label}`}
          aria-current={index === current ? 'step' : undefined}
          disabled={index !== current && (isHeld || !isOpen[step])}
          onClick={() => index !== current && (step === 'review' ? startReview() : goToStep(step))}
        >
          {label}
        </button>
      ))}
    </nav>
  );
  const before = STEPS[current - 1]?.[0];
  const goBack = before && name !== 'send' ? () => goToStep(before) : goHome;
  return (
    <Screen title={title} header={marker} onBack={isHeld ? undefined : goBack} footer={footer}>
      <SaveProblem />
      {children}
    </Screen>
  );
}
