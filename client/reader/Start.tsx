import { labels } from '../../shared/language/words.ts';
import { FileSteps } from './FileSteps.tsx';
import { api } from './link/sheets-api.ts';
import { NoteStep } from './NoteStep.tsx';
import { goTo } from './screens.ts';
import { closeFile, file, held, lock, pasted, take } from './state.ts';
import { Title } from './Title.tsx';

export function Start() {
  const open = file.value;
  const mayBeOld = open?.unlocking.error.value !== undefined && open.mayBeOld.value;
  return (
    <main class="start stack">
      <header class="stack">
        <p class="brand">ColumnSeal</p>
        <Title>{labels.startTitle}</Title>
        <p>{api ? labels.link.promise : labels.promise}</p>
        {held.value.length > 0 && (
          <div class="row">
            <p class="grow">
              {open && open.keys.value.length > 0 ? (
                <button type="button" class="link" onClick={() => goTo('table')}>
                  ← {labels.backToTable}
                </button>
              ) : (
                labels.keyKept
              )}
            </p>
            <button type="button" onClick={lock}>
              {labels.lock}
            </button>
          </div>
        )}
      </header>
      <ol class="stack">
        <NoteStep />
        <FileSteps
          first={2}
          cloneId={pasted.value.cloneId}
          open={open}
          mayBeOld={mayBeOld}
          onFile={take}
          onCancel={closeFile}
        />
      </ol>
    </main>
  );
}
