import { OwnKeySteps } from '../../ui/OwnKeySteps.tsx';
import { Screen } from '../Screen.tsx';

export function OwnKey({ onBack }: { onBack: () => void }) {
  return (
    <Screen title="My own key" onBack={onBack}>
      <OwnKeySteps />
    </Screen>
  );
}
