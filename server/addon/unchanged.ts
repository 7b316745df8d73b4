// A scheduled run that has nothing to publish, and what readers are told of the schedule.
import { collecting, failedWith, problemOf, throwProblems, type Failure } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { outputNameOf, type Settings } from '../../shared/settings.ts';
import { recordCheck } from '../clone/about.ts';
import { revisionOf, STANDARD_NAMES } from '../clone/metadata.ts';
import { readBook, sheetNamed, type Book } from '../google/book.ts';
import { describeFile, versionOf } from '../google/drive.ts';
import { applyBatch } from '../google/sheets.ts';
import type { Setup } from '../memory/setups.ts';
import { lastRunOf, readStatus, updateStatus } from '../memory/status.ts';
import { areUnchanged } from '../publish/read/inputs.ts';
import { fixedDueAt, isOver } from './due.ts';
import { savedSettings } from './publishing.ts';

/** Of a message that is kept in the user's storage. */
const MOST_CHARACTERS = 3_000;

const sheetsOf = ({ masters }: Settings) => masters.flatMap(({ sheets }) => sheets.map(outputNameOf));

const isUntouched = (clone: Book, { cloneVersion }: { cloneVersion?: string }) =>
  cloneVersion !== undefined && cloneVersion === versionOf(clone);

/** Tells the clone's readers of the schedule, and with `checked` that the clone was up to date just now. */
export function tellReaders(setup: Setup, book: Book, settings: Settings, checked: boolean): void {
  const status = readStatus(setup);
  const { schedule, inputs } = status;
  const requests = recordCheck(book, STANDARD_NAMES, sheetsOf(settings), {
    every: schedule?.every,
    dueAt: fixedDueAt(checked ? { schedule, checkedAt: Date.now() } : status),
    checked,
  });
  if (requests.length === 0) return;
  const wasUntouched = inputs && isUntouched(book, inputs);
  applyBatch(book, requests);
  if (wasUntouched) updateStatus(setup, { inputs: { ...inputs, cloneVersion: versionOf(book) } });
}

export function noteUnchanged(
  setup: Setup,
  book: Book,
  settings: Settings,
  checkedAt: number,
  messages: string[],
): void {
  tellReaders(setup, book, settings, true);
  updateStatus(setup, { checkedAt, lastRun: lastRunOf('unchanged', true, messages) });
}

/**
 * Notes a run that has nothing to do, without converting a workbook or CSV file, and returns whether it is one. A
 * checksum covers a file's formats too, so the daily refresh is needed only for other masters, or an edited clone.
 */
export function skipUnchangedFiles(setup: Setup, startedAt: number): boolean {
  const { inputs, isBehind, publishedAt = 0, lastRun, found = [] } = readStatus(setup);
  if (!inputs || isBehind) return false;
  const settings = savedSettings(setup);
  const book = readBook({ id: settings.clone.id ?? '', title: settings.clone.title });
  const isCurrent = sheetsOf(settings).every((name) => {
    const sheet = sheetNamed(book, name);
    return sheet && revisionOf(sheet) === inputs.revision;
  });
  const needsDaily =
    isOver(publishedAt, 'daily') && (inputs.others !== undefined || !isUntouched(book, inputs));
  if (!isCurrent || needsDaily || !collecting([], () => areUnchanged(inputs, settings))) return false;
  const isQuiet = lastRun?.outcome === 'published' || lastRun?.outcome === 'unchanged';
  noteUnchanged(setup, book, settings, startedAt, isQuiet ? lastRun.messages : found);
  return true;
}

/** A failure that only a change to a master, or a review, can cure. */
const isInMaster = (error: unknown): error is Failure =>
  failedWith(error, 'bad-file', 'column-missing', 'sheet-missing', 'header-row') ||
  (failedWith(error, 'unconfirmed') && error.master !== undefined);

/** Calls `approve`, unless it has stopped at these very files before. Then it throws the same, and converts nothing. */
export function unlessStoppedBefore<T>(setup: Setup, approve: () => T): T {
  const { inputs, isBehind, stoppedBy } = readStatus(setup);
  if (!inputs || isBehind || inputs.others !== undefined || Object.keys(inputs.days).length > 0)
    return approve();
  const { revision } = inputs;
  const files = collecting([], () =>
    digestOf(
      Object.keys(inputs.files)
        .map((id) => describeFile({ id }).md5Checksum)
        .join(),
    ),
  );
  if (stoppedBy && stoppedBy.files === files && stoppedBy.revision === revision)
    throwProblems([stoppedBy.problem]);
  try {
    return approve();
  } catch (error) {
    if (files && isInMaster(error)) {
      const problem = { ...problemOf(error), message: error.message.slice(0, MOST_CHARACTERS) };
      updateStatus(setup, { stoppedBy: { files, revision, problem } });
    }
    throw error;
  }
}
