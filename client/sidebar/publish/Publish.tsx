import { Done } from './Done.tsx';
import { place } from './flow.ts';
import { Groups } from './Groups.tsx';
import { Home } from './Home.tsx';
import { Keys } from './Keys.tsx';
import { ReviewScreen } from './Review.tsx';
import { SheetScreen } from './Sheet.tsx';

export function Publish() {
  const current = place.value;
  switch (current.name) {
    case 'home':
      return <Home />;
    case 'sheet':
      return <SheetScreen at={current.ref} />;
    case 'keys':
      return <Keys />;
    case 'groups':
      return <Groups set={current.set} onBack={() => (place.value = current.back)} />;
    case 'review':
      return <ReviewScreen />;
    case 'done':
      return <Done result={current.result} />;
  }
}
