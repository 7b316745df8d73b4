// What the owner must decide, or should know, before publishing. Each has a box of its own.
import type { Signal } from '@preact/signals';
import { TICKS, type Change, type TickedKind } from '../../shared/check/changes.ts';
import type { Review } from '../../shared/contract.ts';
import type { ReviewAnswer } from '../../shared/contract/screens.ts';
import { at } from '../../shared/failure.ts';
import { groupBy } from '../../shared/plan/names.ts';
import type { Warning } from '../../shared/plan/warnings.ts';
import { listedNames, quoted } from '../../shared/wording.ts';
import { LinkButton } from '../ui/buttons.tsx';
import { Choice, Tick } from '../ui/fields.tsx';
import { MasterLink } from '../ui/MasterLink.tsx';
import { Notice } from '../ui/Notice.tsx';

/** What the owner has ticked: sheets to replace, changes, and left-over sheets to delete or to keep. */
export type Consent = Record<'replace' | 'remove' | 'keep', Signal<number[]>> & {
  confirmed: Signal<string[]>;
};

interface Props {
  review: Review;
  consent: Consent;
  answer: (answer: ReviewAnswer) => void;
}

const foreignSheets = ({ sheets }: Review) =>
  sheets.flatMap(({ name, replaces }) => (replaces && !replaces.ours ? [{ name, ...replaces }] : []));

export const countUnticked = (review: Review, { confirmed, replace }: Consent): number =>
  review.changes.filter(({ id, needsTick }) => needsTick && !confirmed.value.includes(id)).length +
  foreignSheets(review).filter(({ sheetId }) => !replace.value.includes(sheetId)).length +
  Number(review.takesOver !== undefined && !confirmed.value.includes(TAKE_OVER));

const TAKE_OVER = 'take-over';

const NewSpreadsheet = ({ answer }: Pick<Props, 'answer'>) => (
  <LinkButton onClick={() => answer({ wish: 'new-spreadsheet' })}>
    Publish to a new spreadsheet instead
  </LinkButton>
);

/** The sheets of a stack may each give the same column away. That is one question, with one tick. */
function Decision({ alike, confirmed }: { alike: Change[]; confirmed: Consent['confirmed'] }) {
  const ids = alike.map(({ id }) => id);
  const { id: first, kind } = at(alike, 0);
  const toggle = (ticked: boolean) =>
    (confirmed.value = [...confirmed.value.filter((id) => !ids.includes(id)), ...(ticked ? ids : [])]);
  return (
    <div class="notice error change" role="group" aria-labelledby={`change-${first}`}>
      {alike.map(({ id, message, master }) => (
        <p id={`change-${id}`}>
          {message} {master && <MasterLink cells={master} />}
        </p>
      ))}
      <Choice checked={confirmed.value.includes(first)} onChange={toggle}>
        {TICKS[kind as TickedKind]}
      </Choice>
    </div>
  );
}

export function Decisions({ review, consent, answer }: Props) {
  const changes = review.changes.filter(({ needsTick }) => needsTick);
  const foreign = foreignSheets(review);
  if (changes.length + foreign.length === 0 && !review.takesOver) return null;
  return (
    <section class="stack" aria-label="For you to decide">
      <h2>For you to decide</h2>
      {review.takesOver && (
        <div class="notice error">
          {review.takesOver}
          <NewSpreadsheet answer={answer} />
          <Tick item={TAKE_OVER} list={consent.confirmed}>
            Yes, take it over
          </Tick>
        </div>
      )}
      {[
        ...groupBy(changes, ({ id, kind, sheet, column }) => [
          kind === 'giveaway' && column ? JSON.stringify([sheet, column]) : id,
        ]).values(),
      ].map((alike) => (
        <Decision alike={alike} confirmed={consent.confirmed} />
      ))}
      {foreign.map(({ name, sheetId }) => (
        <div class="notice error">
          There is already a sheet called {quoted(name)}, and ColumnSeal did not make it.
          <Tick item={sheetId} list={consent.replace}>
            Replace all that is in {quoted(name)}
          </Tick>
        </div>
      ))}
    </section>
  );
}

function WarningNotice({ warning, consent, answer }: Omit<Props, 'review'> & { warning: Warning }) {
  const { code, message, sheets = [] } = warning;
  const isRemoved = code === 'still-readable';
  return (
    <Notice tone="warning">
      {message}
      {isRemoved && ' Publishing removes that sheet. What people wrote in it is kept for you.'}
      {sheets.map(({ sheetId, name }) => (
        <Tick item={sheetId} list={isRemoved ? consent.keep : consent.remove}>
          {isRemoved ? `Keep ${quoted(name)} all the same` : `Remove ${quoted(name)} when I publish`}
        </Tick>
      ))}
      {(code === 'was-clear' || code === 'holds-master') && <NewSpreadsheet answer={answer} />}
    </Notice>
  );
}

export function Warnings({ review, consent, answer, isImported }: Props & { isImported?: boolean }) {
  const given =
    review.settings.keys?.flatMap(({ name, address }) => (isImported && address ? name : [])) ?? [];
  const exposed = review.sheets.flatMap(({ columns }, sheet) =>
    columns.flatMap(({ name, sensitive }, column) => (sensitive ? [{ name, sensitive, sheet, column }] : [])),
  );
  const warnings = review.warnings.filter(({ message }) => message !== review.takesOver);
  if (given.length + exposed.length + warnings.length === 0) return null;
  return (
    <section class="stack" aria-label="Worth a look">
      <h2>Worth a look</h2>
      {exposed.map(({ name, sensitive, sheet, column }) => (
        <Notice tone="warning">
          {quoted(name)} looks like {sensitive}, and everyone will see it.
          <LinkButton onClick={() => answer({ wish: 'make-private', sheet, column })}>
            Make {name} private
          </LinkButton>
        </Notice>
      ))}
      {given.length > 0 && (
        <Notice tone="warning">
          The file that you imported brings its own keys: {listedNames(given)}. Whoever has them can read
          their columns. If you did not export it yourself, replace them under Who sees what.
        </Notice>
      )}
      {warnings.map((warning) => (
        <WarningNotice warning={warning} consent={consent} answer={answer} />
      ))}
    </section>
  );
}
