import { useSignal } from '@preact/signals';
import type { Review, ReviewedColumn, ReviewedSheet } from '../../../shared/contract.ts';
import { DEFAULT_TITLE } from '../../../shared/settings.ts';
import { counted, listed, listedNames, quoted } from '../../../shared/wording.ts';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { Preview } from '../../ui/Preview.tsx';
import { Screen } from '../Screen.tsx';
import { Changes, Tick, WarningNotice, type Consent } from './Changes.tsx';
import { choiceAt, edit } from './draft.ts';
import {
  goHome,
  imported,
  missingPasswords,
  publish,
  publishing,
  review,
  reviewing,
  startReview,
} from './flow.ts';
import { ProblemNotice } from './ProblemNotice.tsx';
import { rowKeySets, type RowKeySet } from './row-key-edits.ts';
import { setAction } from './sheet-edits.ts';
import { WhoCanRead } from './WhoCanRead.tsx';

function encryptToo({ from }: ReviewedColumn): Promise<void> {
  edit((copy) => {
    for (const origin of from) {
      const choice = choiceAt(origin, copy);
      if (choice.columns?.some((entry) => entry.name === origin.column))
        setAction(choice, origin.column, 'encrypt');
      else choice.encrypt = [...(choice.encrypt ?? []), origin.column];
    }
  });
  return startReview();
}

/** Such as "Salary, for HR and each Team". A column whose only key is named after it needs no more than its name. */
function withReaders({ name, keys }: ReviewedColumn, sheet: string, sets: RowKeySet[]): string {
  const groups = sets
    .filter(({ opens }) => opens.some((opened) => opened.sheet === sheet && opened.name === name))
    .map(({ column }) => `each ${column}`);
  const readers = [...keys, ...groups];
  return readers.length === 1 && readers[0] === name ? name : `${name}, for ${listed(readers) || 'nobody'}`;
}

function SheetReview({ sheet, sets }: { sheet: ReviewedSheet; sets: RowKeySet[] }) {
  const { name, replaces, columns, preview } = sheet;
  const plain = columns.filter(({ encrypted }) => !encrypted);
  const sealed = columns.filter(({ encrypted }) => encrypted);
  return (
    <section class="card stack" aria-label={name}>
      <div class="row">
        <h2 class="grow">{name}</h2>
        <span class="hint">{replaces ? 'Replaces that sheet' : 'New sheet'}</span>
      </div>
      <div>
        <h3>Everyone can read</h3>
        {plain.length === 0 && <p class="hint">Only the headers</p>}
        <ul class="chips" aria-label="Everyone can read">
          {plain.map((column) => (
            <li>{column.name}</li>
          ))}
        </ul>
      </div>
      {plain
        .filter(({ sensitive }) => sensitive)
        .map((column) => (
          <Notice tone="warning">
            {quoted(column.name)} looks like {column.sensitive}.
            <button type="button" class="link" onClick={() => encryptToo(column)}>
              Encrypt {column.name}
            </button>
          </Notice>
        ))}
      {sealed.length > 0 && (
        <div>
          <h3 class="encrypted">Encrypted</h3>
          <ul class="chips encrypted" aria-label="Encrypted">
            {sealed.map((column) => (
              <li>{withReaders(column, name, sets)}</li>
            ))}
          </ul>
        </div>
      )}
      <div>
        <p class="hint">Someone without a key sees:</p>
        <Preview label={`Preview of ${name}`} headers={columns.map((column) => column.name)} rows={preview} />
      </div>
    </section>
  );
}

function Findings({ reviewed, consent }: { reviewed: Review; consent: Consent }) {
  const { clone, keys = [] } = reviewed.settings;
  const title = <b>{clone.title?.trim() || (clone.id ?? DEFAULT_TITLE)}</b>;
  const keepHidden = reviewed.settings.masters.flatMap(({ sheets }) =>
    sheets.flatMap(({ name, skipHidden }) => (skipHidden ? [] : name)),
  );
  const sets = rowKeySets(reviewed.settings);
  const given = keys.filter(({ address }) => address).map(({ name }) => name);
  return (
    <>
      <p>
        {clone.id ? (
          <>Publishes to {title}.</>
        ) : (
          <>
            Publishes to a new spreadsheet, {title}, in{' '}
            {clone.folder ? `${clone.folder.name}. It is shared as that folder is` : 'My Drive'}.
          </>
        )}
      </p>
      {imported.value && given.length > 0 && (
        <Notice tone="warning">
          This file brings its own keys: {listedNames(given)}. Whoever has them can read their columns. If you
          did not export it yourself, replace them under Keys.
        </Notice>
      )}
      <Changes changes={reviewed.changes} confirmed={consent.confirmed} />
      {reviewed.warnings.map((warning) => (
        <WarningNotice warning={warning} consent={consent} />
      ))}
      {reviewed.sheets.map((sheet) => (
        <SheetReview sheet={sheet} sets={sets} />
      ))}
      {reviewed.problems.length === 0 && <WhoCanRead settings={reviewed.settings} />}
      <p class="hint">
        {keepHidden.length > 0 && `Hidden and filtered rows are included from ${listedNames(keepHidden)}. `}
        Formulas are published as their values. Every header can be read by everyone.
      </p>
    </>
  );
}

export function ReviewScreen() {
  const consent: Consent = {
    replace: useSignal<number[]>([]),
    confirmed: useSignal<string[]>([]),
    remove: useSignal<number[]>([]),
    keep: useSignal<number[]>([]),
  };
  const reviewed = review.value;
  const foreign =
    reviewed?.sheets.flatMap(({ name, replaces }) =>
      replaces && !replaces.ours ? [{ name, sheetId: replaces.sheetId }] : [],
    ) ?? [];
  const problems = reviewed
    ? [
        ...reviewed.problems.map(({ message }) => message),
        ...missingPasswords(reviewed).map(
          (name) => `Passwords are not saved. Open Keys, and enter the one for ${quoted(name)} again.`,
        ),
      ]
    : [];
  const [replace, confirmed, remove] = [consent.replace.value, consent.confirmed.value, consent.remove.value];
  const open = reviewed?.changes.filter(({ id, needsTick }) => needsTick && !confirmed.includes(id)) ?? [];
  const unticked = open.length;
  const isInDoubt = open.some(({ master }) => master);
  const footer =
    reviewed && problems.length === 0 && !publishing.error.value ? (
      <>
        {foreign.map(({ name, sheetId }) => (
          <Tick item={sheetId} list={consent.replace}>
            Replace all that is in {quoted(name)}. ColumnSeal did not make that sheet.
          </Tick>
        ))}
        {unticked > 0 && (
          <p class="hint">
            {isInDoubt
              ? 'Correct the master, and check again. Tick only what is right as it is.'
              : `${counted(unticked, 'change')} above ${unticked === 1 ? 'needs' : 'need'} your tick.`}
          </p>
        )}
        {isInDoubt && (
          <button type="button" class="primary" disabled={reviewing.busy.value} onClick={startReview}>
            Check again
          </button>
        )}
        <button
          type="button"
          class={isInDoubt ? '' : 'primary'}
          disabled={unticked > 0 || foreign.some(({ sheetId }) => !replace.includes(sheetId))}
          onClick={() => publish(reviewed, { replace, confirmed, remove, keep: consent.keep.value })}
        >
          Publish now
        </button>
      </>
    ) : (
      <button type="button" disabled={reviewing.busy.value} onClick={startReview}>
        Check again
      </button>
    );
  return (
    <Screen title="Review" onBack={goHome} footer={footer}>
      <TaskStatus task={reviewing} doing="Checking the masters…" />
      <TaskStatus task={publishing} />
      {problems.map((message) => (
        <ProblemNotice message={message} />
      ))}
      {reviewed && <Findings reviewed={reviewed} consent={consent} />}
    </Screen>
  );
}
