import type { Review, ReviewedSheet } from '../../shared/contract.ts';
import { hasWildcard } from '../../shared/plan/names.ts';
import { DEFAULT_TITLE, outputNameOf, type Settings } from '../../shared/settings.ts';
import { listedNames, quoted } from '../../shared/wording.ts';
import { Icon } from '../ui/Icon.tsx';
import { everyReaderSentence, readersOf } from '../ui/readers.ts';
import { ReaderSentences } from '../ui/ReaderSentences.tsx';
import { Matrix } from './Matrix.tsx';

/** What a sheet's rules give beyond the rows and columns that their sentences name. */
function extrasOf({ name }: ReviewedSheet, { masters }: Settings): string[] {
  const choices = masters
    .flatMap(({ sheets }) => sheets)
    .filter((choice) => outputNameOf(choice).toLowerCase() === name.toLowerCase());
  const sentences = choices.flatMap(({ everyReader, readers = [] }) => [
    ...(everyReader ? [everyReaderSentence(everyReader)] : []),
    ...readers.flatMap(({ name: list = 'your list', column = list, opens }) =>
      opens
        .filter((one) => hasWildcard(one) && choices.some(({ encrypt }) => encrypt?.includes(one)))
        .map(
          (pattern) =>
            `Later columns like ${pattern} go to the people in ${quoted(column)} too, with no review.`,
        ),
    ),
  ]);
  return [...new Set(sentences)];
}

export function SheetSummary({ sheet, settings }: { sheet: ReviewedSheet; settings: Settings }) {
  const readers = readersOf(sheet);
  return (
    <section class="stack" aria-label={sheet.name}>
      <div class="row">
        <h2 class="grow">{sheet.name}</h2>
        <span class="hint">{sheet.replaces ? 'Replaces the sheet of that name' : 'A new sheet'}</span>
      </div>
      <ReaderSentences readers={readers} />
      {extrasOf(sheet, settings).map((sentence) => (
        <div class="with-glyph">
          <Icon name="eye" />
          <p>{sentence}</p>
        </div>
      ))}
      <Matrix sheet={sheet} readers={readers} />
    </section>
  );
}

/** The changes that need no tick, and where it all goes. */
export function Outcome({ review: { settings, changes, makesRecord } }: { review: Review }) {
  const { id, title, folder } = settings.clone;
  const name = <b>{title?.trim() || (id ?? DEFAULT_TITLE)}</b>;
  const plain = changes.filter(({ needsTick }) => !needsTick);
  const withHidden = settings.masters.flatMap(({ sheets }) =>
    sheets.flatMap(({ name, skipHidden }) => (skipHidden === false ? name : [])),
  );
  return (
    <>
      {plain.length > 0 && (
        <section class="stack" aria-label="What changes">
          <h2>What changes</h2>
          <ul class="bullets">
            {plain.map(({ message }) => (
              <li>{message}</li>
            ))}
          </ul>
        </section>
      )}
      <section class="stack" aria-label="Where it goes">
        <h2>Where it goes</h2>
        {id ? (
          <p>It will be published to {name}.</p>
        ) : folder ? (
          <p>
            The clone is a new spreadsheet, {name}, in the folder {folder.name}. It is shared as that folder
            is.
          </p>
        ) : (
          <p>The clone is a new spreadsheet, {name}, in My Drive. Nobody can open it until you share it.</p>
        )}
        {makesRecord && (
          <p>
            ColumnSeal also keeps a private record file in your Drive, to check each refresh against the last.
            Leave it there, and do not share it.
          </p>
        )}
        <p class="hint">
          {withHidden.length > 0 && `Hidden and filtered rows are included from ${listedNames(withHidden)}. `}
          Formulas are published as their values. Everyone can read every header.
        </p>
      </section>
    </>
  );
}
