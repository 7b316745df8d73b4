import { useEffect } from 'preact/hooks';
import { Deputies } from '../deputies/Deputies.tsx';
import { History } from '../history/History.tsx';
import { People } from '../people/People.tsx';
import { session, sync } from '../session.ts';
import { AccessStep } from './AccessStep.tsx';
import { DataStep } from './DataStep.tsx';
import { Destination } from './Destination.tsx';
import { EveryReaderForm } from './EveryReaderForm.tsx';
import { newKeys, outcome, publishing } from './flow.ts';
import { Groups } from './Groups.tsx';
import { Home } from './Home.tsx';
import { KeyForm } from './KeyForm.tsx';
import { goBack, place } from './place.ts';
import { ReaderKinds } from './ReaderKinds.tsx';
import { ReviewStep } from './ReviewStep.tsx';
import { RowKeyForm } from './RowKeys.tsx';
import { RuleForm } from './RuleForm.tsx';
import { SendStep } from './SendStep.tsx';
import { SheetScreen } from './Sheet.tsx';

/** What belongs to one screen goes when the owner leaves it: an error, and the keys that are shown only once. */
function useLeaving(): void {
  useEffect(() => {
    let earlier = place.value;
    return place.subscribe((now) => {
      if (now === earlier) return;
      // Sending changes who still waits for a link.
      if (earlier.name === 'send') void sync();
      earlier = now;
      publishing.error.value = undefined;
      if (now.name === 'send' || now.name === 'groups' || now.name === 'people') return;
      outcome.value = undefined;
      newKeys.value = new Map();
    });
  }, []);
}

export function Publish() {
  useLeaving();
  // An error tells of how things stood.
  useEffect(() => {
    let { stamp } = session.value;
    return session.subscribe((now) => {
      if (now.stamp !== stamp) publishing.error.value = undefined;
      stamp = now.stamp;
    });
  }, []);
  const current = place.value;
  switch (current.name) {
    case 'home':
      return <Home />;
    case 'data':
      return <DataStep />;
    case 'access':
      return <AccessStep />;
    case 'review':
      return <ReviewStep />;
    case 'send':
      return <SendStep />;
    case 'destination':
      return <Destination />;
    case 'sheet':
      return <SheetScreen key={JSON.stringify(current.ref)} at={current.ref} />;
    case 'readers':
      return <ReaderKinds table={current.table} />;
    case 'rule':
      return <RuleForm {...current} />;
    case 'every-reader':
      return <EveryReaderForm table={current.table} />;
    case 'key':
      return <KeyForm earlier={current.earlier} onClose={goBack} />;
    case 'row-keys':
      return <RowKeyForm earlier={current.earlier} onClose={goBack} />;
    case 'groups':
      return <Groups set={current.set} onBack={goBack} />;
    case 'people':
      return <People />;
    case 'deputies':
      return <Deputies onBack={goBack} />;
    case 'history':
      return <History onBack={goBack} />;
  }
}
