// The first step of every publish: all that it needs to know is read here, and nothing is written to the clone.
import { baselineFor } from '../../../shared/check/baseline.ts';
import type { Value } from '../../../shared/cells.ts';
import { collecting, type Problem } from '../../../shared/failure.ts';
import { planOutputs } from '../../../shared/plan/outputs.ts';
import type { Warning } from '../../../shared/plan/warnings.ts';
import { beingUpdated } from '../../../shared/reveal/layout.ts';
import { outputNameOf, type Settings } from '../../../shared/settings.ts';
import type { Layout } from '../../clone/layout.ts';
import { isOurs, revisionOf, STANDARD_NAMES, type MetadataNames } from '../../clone/metadata.ts';
import { changedWhileReading, readBook, type Book } from '../../google/book.ts';
import { awaitsRows } from '../../jobs/pending.ts';
import { jobsDone } from '../../jobs/staging.ts';
import { emptyRevision, type Author } from '../../memory/ledger.ts';
import { migrate, type Memory } from '../../memory/migration.ts';
import { readRevision, settle } from '../../memory/record.ts';
import { readDecidingCells, readFormulas, readValues } from './bodies.ts';
import { readClone, readCloneValues, type CloneSnapshot } from './clone.ts';
import { readMasters } from './masters.ts';
import { readingMasters } from './pausing.ts';
import type { ReadSheet } from './tables.ts';

export interface Snapshot {
  /** The settings, with each pattern's tabs listed. */
  settings: Settings;
  author: Author;
  names: MetadataNames;
  sheets: ReadSheet[];
  /** The ids of each master's sheets, where they were listed. */
  tabs: Map<string, number[]>;
  /** Absent when the clone is still to be made, or cannot be read. */
  clone?: CloneSnapshot;
  memory: Memory;
  /** When a setup moves to another clone, the record of the one that it last published to. */
  earlier?: Memory;
  /** The values of the clone's sheets whose masters have no baseline. */
  standIns: Map<Layout, Value[][]>;
  problems: Problem[];
  warnings: Warning[];
}

/**
 * A master may be another setup's clone. If a big paste into it began while it was read, a part was taken for the whole,
 * and the paste may end before the job reads the header again.
 */
function checkNotRepublished(sheets: ReadSheet[]): void {
  const books = new Map<Book, Book>();
  for (const { book, sheet, place } of sheets.filter((read) => isOurs(read.sheet))) {
    const now = books.get(book) ?? readBook(book);
    books.set(book, now);
    if (awaitsRows(now, sheet)) throw beingUpdated(place);
    if (jobsDone(now)[0] !== jobsDone(book)[0]) throw changedWhileReading(place);
  }
}

export function recall(cloneId: string | undefined, author: Author, book?: Book): Memory {
  if (cloneId === undefined) return migrate('', { ...emptyRevision(), isLost: false, serial: 0 }, author);
  if (book)
    settle(
      cloneId,
      (id) => jobsDone(book).includes(id) || book.sheets.some((sheet) => revisionOf(sheet) === id),
    );
  return migrate(cloneId, readRevision(cloneId), author);
}

function readWhole(settings: Settings, problems: Problem[]) {
  const { sheets: tops, ...masters } = readMasters(settings, problems);
  const sheets = readValues(tops);
  const outputs = planOutputs(sheets, []);
  for (const { sources } of outputs) sources.forEach(readDecidingCells);
  readFormulas(outputs.flatMap(({ sources }) => sources));
  return { sheets, outputs, masters };
}

export function read(asked: Settings, author: Author, names = STANDARD_NAMES): Snapshot {
  // People's boxes are found through the About sheet.
  const hasPeople = asked.masters.some(({ sheets }) => sheets.some(({ readers }) => readers?.length));
  const given = hasPeople
    ? { ...asked, clone: { ...asked.clone, portable: asked.clone.portable ?? true } }
    : asked;
  const problems: Problem[] = [];
  const { sheets, outputs, masters } = readingMasters(() => readWhole(given, problems));
  checkNotRepublished(sheets);

  const { id, title } = given.clone;
  const sheetNames = sheets.map(({ choice }) => outputNameOf(choice));
  const clone =
    id === undefined ? undefined : collecting(problems, () => readClone({ id, title }, sheetNames, names));
  const memory = recall(id, author, clone?.book);
  const earlierId = author.setup?.published?.clone.id;
  const earlier = earlierId === id || earlierId === undefined ? undefined : recall(earlierId, author);

  const baselines = [...(earlier?.baselines ?? []), ...memory.baselines];
  const unknown = outputs
    .filter(({ name, sources }) =>
      sources.some(
        ({ sheet }) => !baselineFor(baselines, { ...sheet, sheet: name, isStacked: sheet.choice.stack }),
      ),
    )
    .map(({ name }) => name.toLowerCase());
  const layouts =
    clone?.layouts.filter(({ sheet }) => isOurs(sheet) && unknown.includes(sheet.title.toLowerCase())) ?? [];
  const standIns = clone ? readCloneValues(clone.book, layouts, author.rememberedKeys) : new Map();
  return { ...masters, author, names, sheets, clone, memory, earlier, standIns, problems };
}
