// The commit is one atomic batch. If its pastes would be too much for Google, it empties those cells and leaves the
// rows for later batches. Either way the job has taken effect: the old rows are gone, and the new tags are in place.
//
// Until the last batch, a header cell says that the sheet is being updated, and readers refuse to show it. The sheet
// keeps its id. A new sheet is its stage made visible, so a first publish needs no paste.
import { failedWith, Failure, throwProblems } from '../../shared/failure.ts';
import { UPDATING_NOTICE } from '../../shared/format/updating.ts';
import { placeOf, quoted } from '../../shared/wording.ts';
import { sheetWithId, type Book } from '../google/book.ts';
import { SECOND } from '../google/execution.ts';
import { areaOf, clearValues, copyArea, deleteSheet, first, setText } from '../google/requests.ts';
import { applyBatch, type Request } from '../google/sheets.ts';
import {
  addLoad,
  cutsOf,
  FEW_CELLS,
  fitsWith,
  heightOf,
  pastedAs,
  budgetShare,
  totalLoad,
  type Load,
} from './budget.ts';
import { columnAfter, keepingFilters } from './filters.ts';
import { hold, release } from './hold.ts';
import { withoutPlaceholders } from './new-file.ts';
import { obstacles } from './obstacles.ts';
import { digestOfColumn, recordPending, type Pending, type Strip } from './pending.ts';
import { hasCommitted, recordDone, underLease, type Stage, type Staging } from './staging.ts';

/** Readers' work in one sheet, and the bytes that a commit copies of it, which no stage's load counts. */
export interface ReadersCopies {
  title: string;
  bytes: number;
  /** Makes the copies before the commit, where that is safe. It gives the requests that the commit can then leave out. */
  sendAhead?: () => Request[];
}

const pastesFrom = ({ sheetId }: Stage, requests: Request[]) =>
  requests.filter(({ copyPaste }) => copyPaste?.source?.sheetId === sheetId);

const loadOf = (stage: Stage, requests: Request[]) =>
  pastedAs(totalLoad(stage.parts), pastesFrom(stage, requests).length);

/** What the requests copy from other sheets than stages. Those cells are few, so all are taken to be long. */
function otherLoad({ stages }: Staging, requests: Request[]): Load {
  const areas = requests.flatMap(({ copyPaste }) => {
    const { source, destination } = copyPaste ?? {};
    return destination && !stages.some(({ sheetId }) => sheetId === source?.sheetId)
      ? areaOf(destination)
      : [];
  });
  return totalLoad(
    areas.map(({ rows, columns }) => {
      const cells = heightOf(rows) * heightOf(columns);
      return { rows: heightOf(rows), cells, long: cells, bytes: 0 };
    }),
  );
}

/**
 * Leaves a stage's pastes for later batches, except for the header row. `share` is how much of the budget a batch may
 * use.
 */
function postpone(
  book: Book,
  stage: Stage,
  requests: Request[],
  share: number,
  carried: ReadersCopies[],
): Request[] {
  const strips: Strip[] = [];
  const pastes = pastesFrom(stage, requests);
  // The notice that the sheet is being updated covers one header, which is later restored without its format. So it
  // goes on a column that is pasted as values anyway, if there is one.
  const bearer = pastes.find(({ copyPaste }) => copyPaste?.pasteType === 'PASTE_VALUES') ?? pastes[0];
  let sheetId = 0;
  const kept = requests.flatMap((request, position) => {
    const { source, destination, pasteType } = request.copyPaste ?? {};
    if (request.deleteSheet?.sheetId === stage.sheetId) return [];
    if (source?.sheetId !== stage.sheetId || !destination) return request;
    const [from, to] = [areaOf(source), areaOf(destination)];
    const type = pasteType === 'PASTE_VALUES' ? pasteType : 'PASTE_NORMAL';
    sheetId = to.sheetId;
    strips.splice(request === bearer ? 0 : strips.length, 0, {
      from: from.columns.start,
      to: columnAfter(requests.slice(position), sheetId, to.columns.start) ?? to.columns.start,
      width: heightOf(from.columns),
      type,
    });
    return [
      clearValues(to),
      copyArea({ ...from, rows: first(1) }, { ...to, rows: first(1) }, type),
      ...(request === bearer ? [setText(sheetId, 0, to.columns.start, UPDATING_NOTICE)] : []),
    ];
  });
  const sheet = sheetWithId(book, sheetId);
  const stageShare = budgetShare(loadOf(stage, requests));
  const pending: Pending = {
    sheetId,
    strips,
    cuts: cutsOf(stage.parts, strips.length),
    next: 1,
    most: share < 1 ? Math.max(1, Math.floor((stage.written * share) / stageShare)) : undefined,
    witness:
      sheet && stage.witness !== undefined
        ? {
            column: columnAfter(requests, sheetId, stage.witness) ?? stage.witness,
            digest: digestOfColumn(book, sheet, stage.witness, stage.written),
          }
        : undefined,
  };
  // The last batch lifts the hold. A sheet with nothing to lose has none, so that any editor can finish the paste.
  const held = carried.some(({ title }) => title === sheet?.title) ? [hold(sheetId)] : [];
  return [...kept, ...recordPending(stage.sheetId, pending), ...held];
}

/** The batch, with as many whole stages in it as `share` of the budget has room for. */
function batchWithin(
  staging: Staging,
  book: Book,
  changes: Request[],
  carried: ReadersCopies[],
  share: number,
) {
  const pasted = staging.stages.filter((stage) => pastesFrom(stage, changes).length > 0);
  const load = otherLoad(staging, changes);
  for (const { bytes } of carried) load.bytes += bytes;
  let [requests, hasStage, isWhole] = [changes, false, true];
  for (const stage of pasted) {
    const more = loadOf(stage, changes);
    if (fitsWith(load, more, share)) {
      addLoad(load, more);
      hasStage = true;
    } else {
      requests = postpone(book, stage, requests, share, carried);
      isWhole = false;
    }
  }
  return { requests, isWhole, hasStage, share: budgetShare(load), divisible: load.cells > FEW_CELLS };
}

function tooMuchCarried(book: Book, carried: ReadersCopies[]): Failure {
  const [most] = [...carried].sort((a, b) => b.bytes - a.bytes);
  return new Failure(
    'too-large',
    `Google cannot move so many entries at once in the columns that were added to ${most ? placeOf(book.title, most.title) : quoted(book.title)}. Nothing was published. Try again, and if that fails, move those columns to another sheet.`,
  );
}

/**
 * Applies `changes`, which must show or delete every stage, and gives up the lease. It takes effect once, however often
 * it is called. `book` is the destination as it is now. Returns false if rows may be left to paste.
 * A batch that is too large is made smaller: first by sending copies ahead, which keeps the commit whole, and then by
 * leaving stages for later. When neither is left to try, it throws `too-large`.
 */
export function commitStaging(
  staging: Staging,
  book: Book,
  changes: Request[],
  carried: ReadersCopies[] = [],
): boolean {
  const written = new Set(changes.map(({ copyPaste }) => copyPaste?.destination?.sheetId));
  const targets = book.sheets.filter(({ sheetId }) => written.has(sheetId));
  throwProblems(obstacles(book, targets), 'Nothing was written.');
  let all = [
    deleteSheet(staging.leaseId),
    ...release(book.sheets),
    ...withoutPlaceholders(book, staging.placeholders ?? [], changes),
    ...recordDone(staging, book),
  ];
  for (let allowed = 1; ;) {
    const { requests, isWhole, hasStage, share, divisible } = batchWithin(
      staging,
      book,
      all,
      carried,
      allowed,
    );
    try {
      if (share <= 1) {
        underLease(staging, () => applyBatch(staging.file, keepingFilters(book, requests), { divisible }));
        return isWhole;
      }
    } catch (error) {
      if (!divisible || !failedWith(error, 'too-large')) throw error;
      Utilities.sleep(SECOND);
      // Had the batch taken effect after all, copies sent now would put emptied cells over readers' entries.
      if (carried.length > 0 && hasCommitted(staging)) return false;
    }
    const sent = new Set(carried.flatMap(({ sendAhead }) => sendAhead?.() ?? []));
    if (sent.size > 0) {
      all = all.filter((request) => !sent.has(request));
      carried = carried.filter(({ sendAhead }) => !sendAhead);
    } else if (hasStage) allowed = share / 2;
    else throw tooMuchCarried(book, carried);
  }
}
