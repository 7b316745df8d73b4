// The reader page. This one script runs both as the page and as its worker.
import { catalogueFor } from '../../shared/language/catalogues.ts';
import { labels, speak } from '../../shared/language/words.ts';
import { mount } from '../page.tsx';
import { OwnKeySteps } from '../ui/OwnKeySteps.tsx';
import { startEngine } from './engine.ts';
import { isKeyFile } from './file.ts';
import { Linked } from './link/Linked.tsx';
import { followAddress, visit } from './link/visit.ts';
import { Opened } from './Opened.tsx';
import { followHistory, goBack, goTo, screen } from './screens.ts';
import { Start } from './Start.tsx';
import { addKey, file, lock, take } from './state.ts';
import { Title } from './Title.tsx';
import './reader.css';

function OwnKey() {
  return (
    <main class="start own-key stack">
      <button type="button" class="link" onClick={goBack}>
        ← {labels.back}
      </button>
      <Title>{labels.ownKey.title}</Title>
      <OwnKeySteps />
    </main>
  );
}

function Reader() {
  const view = file.value?.view.value;
  if (screen.value === 'own-key') return <OwnKey />;
  if (visit.value) return <Linked key={visit.value} visit={visit.value} />;
  return screen.value === 'table' && file.value && view && file.value.keys.value.length > 0 ? (
    <Opened open={file.value} view={view} onLock={lock} onAddKey={addKey} />
  ) : (
    <Start />
  );
}

/** A file may be dropped anywhere. Left to itself, the browser would leave the page to show it. */
function acceptDrops(): void {
  const mark = (dragging: boolean) => document.body.classList.toggle('dragging', dragging);
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    mark(true);
  });
  addEventListener('dragleave', () => mark(false));
  addEventListener('drop', (event) => {
    mark(false);
    const dropped = [...(event.dataTransfer?.files ?? [])];
    if (dropped.length === 0) return;
    event.preventDefault();
    // A key that is being made is shown only once, so a stray drop must not take it off the screen.
    if (screen.value === 'own-key') return;
    if (!visit.value) goTo('start');
    for (const one of dropped)
      void (visit.value ? (isKeyFile(one) ? visit.value.enterFile : visit.value.takeFile) : take)(one);
  });
}

speak(catalogueFor(navigator.languages));
if (typeof document === 'undefined') startEngine();
else {
  document.getElementById('app')?.replaceChildren();
  document.documentElement.lang = labels.language;
  document.title = labels.pageName;
  // A link takes the page over, so that its Lock leaves nothing of an earlier file.
  visit.subscribe((begun) => begun && lock());
  followHistory(followAddress);
  acceptDrops();
  mount(<Reader />);
}
