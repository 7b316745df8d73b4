// Reads only one reader's boxes and rows, so that the cost does not grow with the clone.
//
// That takes four requests: the About sheet, the directory of boxes, their box, and their rows. Each level below a
// manager adds one. If the rows have moved, have a fault, or no longer have the plain cells that they were published
// with, the whole clone is read, which tells what happened.
import { fewerSpans, rangeName, spansOf, type Span } from '../a1.ts';
import { collecting } from '../failure.ts';
import type { AboutEntry } from '../format/about.ts';
import { boxCellsIn, type BoxCells } from '../format/boxes.ts';
import { keyPairOf, type KeyPair } from '../format/hpke.ts';
import { secretOf } from '../format/keys.ts';
import { openBoxes, type Share } from '../format/open-boxes.ts';
import { sumOfRow } from '../format/plain-sums.ts';
import { openTag } from '../format/tag.ts';
import { openWorkbook, revealSheet, type Workbook, type WorkbookSheet } from '../reveal/workbook.ts';
import {
  readPieces,
  allValuesOf,
  type Cover,
  type Get,
  type SizedRange,
  type FetchedSheets,
} from './requests.ts';

/** About as many ranges as one request holds, and as many as are worth eight requests. */
const [FEW_SPANS, MOST_SPANS] = [30, 240];
/** Fetching this many cells in vain, about 200 KB, costs less than more requests. */
const SPARE_CELLS = 2_000;

const heightOf = (spans: Span[]) => spans.reduce((sum, { start, end }) => sum + end - start, 0);

/** Ranges that cover some rows of a sheet. Where the rows are scattered, they take in some of those between. */
function piecesFor(title: string, rows: number[], width: number, spareCells = SPARE_CELLS): SizedRange[] {
  const exact = spansOf([...new Set(rows)].sort((a, b) => a - b));
  const few = fewerSpans(exact, FEW_SPANS);
  const spans = (heightOf(few) - heightOf(exact)) * width <= spareCells ? few : fewerSpans(exact, MOST_SPANS);
  return spans.map((span) => ({ range: rangeName(title, span), cells: heightOf([span]) * width }));
}

const pairsFor = ({ publication }: AboutEntry, keys: string[]): KeyPair[] =>
  keys.map((key) => keyPairOf(secretOf(key, publication.publicKey)));

/** Whether a key opens a column outright. A tag that is damaged counts, so that the whole sheet is read and says so. */
const opensColumn = ({ tags, publication }: AboutEntry, pair: KeyPair) =>
  tags.some((tag) => collecting([], () => Boolean(openTag(tag, publication.publicKey, pair, ''))) ?? true);

interface Found {
  entry: AboutEntry;
  share: Share;
}

/** Opens every key's box in every sheet. They share each request: one for the directory, and one for each level. */
async function readShares(
  get: Get,
  readers: { entry: AboutEntry; pair: KeyPair }[],
  boxSheets: FetchedSheets,
) {
  const found: Found[] = [];
  const cells = new Map<string, BoxCells>();
  let searches = readers.flatMap(({ entry, pair }) => {
    const { boxes, publication } = entry;
    return boxes
      ? { entry, title: boxes.sheet, steps: openBoxes(boxes, publication.publicKey, pair, '') }
      : [];
  });
  while (searches.length > 0) {
    const wanted = new Map<string, number[]>();
    searches = searches.filter(({ entry, title, steps }) => {
      const step = steps.next(cells.get(title) ?? new Map());
      if (step.done) found.push({ entry, share: step.value });
      else wanted.set(title, [...(wanted.get(title) ?? []), ...step.value]);
      return !step.done;
    });
    const pieces = [...wanted].flatMap(([title, numbers]) =>
      piecesFor(
        title,
        numbers.filter((number) => !cells.get(title)?.has(number)),
        1,
        0,
      ),
    );
    for (const [name, sheet] of await readPieces(get, pieces)) {
      cells.set(name, boxCellsIn(allValuesOf(sheet), cells.get(name)));
      boxSheets.set(name, { ...sheet, rows: Object.assign(boxSheets.get(name)?.rows ?? [], sheet.rows) });
    }
  }
  return found;
}

/** The header's row, and those of the reader. A row was published just under the header, at its position. */
function rowsOf(entry: AboutEntry, found: Found[]): number[] {
  const columns = found.flatMap((one) => (one.entry === entry ? [...one.share.values()] : []));
  const positions = new Set(columns.flatMap(({ rows }) => [...rows.keys()]));
  return [0, ...[...positions].map((position) => position + 1).sort((a, b) => a - b)];
}

function hasPlainCells({ entry: { publication, tags }, share }: Found, read: FetchedSheets): boolean {
  const { rows = [] } = read.get(publication.name) ?? {};
  const columns = publication.headers
    .filter((header) => !tags.some((tag) => tag.header === header))
    .map((header) => rows[0]?.findIndex((cell) => cell?.value === header) ?? -1);
  const sumAt = (position: number) =>
    sumOfRow(columns.map((column) => rows[position + 1]?.[column]?.value ?? ''));
  return share.sums.every(
    ({ positions, sum }) => positions.reduce((total, one) => (total + sumAt(one)) >>> 0, 0) === sum,
  );
}

/** Whether each sheet has all of the reader's rows, and no fault in them. */
const isSound = (workbook: Workbook, sheetCount: number, keys: string[]) =>
  workbook.layouts.length === sheetCount &&
  workbook.layouts.every(
    ({ sheet, updating }) =>
      updating || revealSheet(workbook, sheet.sheetId, keys).next(Infinity).problems.length === 0,
  );

/**
 * Gives the reader's own rows as a workbook, `no-box` if the keys have nothing in this publish, or `all-rows` if they
 * open whole columns or their rows are not where they were published. A refresh between two requests can cause either
 * of those, or a `Failure`. It cannot cause wrong rows, because a box opens only the cells of its own publish.
 */
export async function readOwnRows(
  get: Get,
  { spreadsheet, aboutSheet, about }: Cover,
  keys: string[],
): Promise<Workbook | 'no-box' | 'all-rows'> {
  const { entries, damaged, newerCells } = about;
  const readers = entries.flatMap((entry) => pairsFor(entry, keys).map((pair) => ({ entry, pair })));
  if (!aboutSheet || entries.length === 0 || damaged || newerCells.length > 0) return 'all-rows';
  if (readers.some(({ entry, pair }) => entry.groupSlots ?? opensColumn(entry, pair))) return 'all-rows';

  const boxSheets: FetchedSheets = new Map();
  const found = await readShares(get, readers, boxSheets);
  if (found.some(({ share }) => [...share.values()].some(({ dataKey }) => dataKey))) return 'all-rows';
  const own = entries
    .map((entry) => ({ ...entry.publication, places: rowsOf(entry, found) }))
    .filter(({ places }) => places.length > 1);
  if (own.length === 0) return 'no-box';

  const pieces = own.flatMap(({ name, places, headers }) => piecesFor(name, places, headers.length));
  const read = await readPieces(get, pieces);
  if (!found.every((one) => hasPlainCells(one, read))) return 'all-rows';
  const sheets = own.flatMap(({ name, places }): WorkbookSheet[] => {
    const sheet = read.get(name);
    return sheet ? [{ ...sheet, rows: places.map((place) => sheet.rows[place]), places }] : [];
  });
  const opened = openWorkbook(spreadsheet.title, [...sheets, aboutSheet, ...boxSheets.values()], spreadsheet);
  // The sheets that hold nothing of the reader's were not read, and so are not known to be deleted.
  const workbook = { ...opened, deleted: opened.deleted?.filter(({ from }) => from) };
  return isSound(workbook, own.length, keys) ? workbook : 'all-rows';
}
