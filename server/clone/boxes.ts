// Reads the hidden sheets that hold readers' boxes.
import { rangeName, spansOf } from '../../shared/a1.ts';
import type { Value } from '../../shared/cells.ts';
import { failedWith } from '../../shared/failure.ts';
import { boxCellsIn, type BoxCells } from '../../shared/format/boxes.ts';
import { Keyring, type BoxReader } from '../../shared/reveal/keyring.ts';
import { changedWhileReading } from '../google/book.ts';
import { first } from '../google/requests.ts';
import { getColumns } from '../google/sheets.ts';

/** Reading this many cells, 400 KB, costs less than a second call. */
const FEW_CELLS = 50;
/** One call finds a box, and the next reads it. Whoever needs more, such as a manager, gets the whole sheet. */
const MOST_PARTIAL_READS = 2;

export function boxReader(): BoxReader {
  const sheets = new Map<string, { cells: BoxCells; reads: number }>();
  return ({ file, sheet, cells: count }, wanted) => {
    const known = sheets.get(sheet) ?? { cells: new Map(), reads: 0 };
    sheets.set(sheet, known);
    const lacking = wanted.filter((cell) => !known.cells.has(cell)).sort((a, b) => a - b);
    if (file === undefined || lacking.length === 0 || known.reads > MOST_PARTIAL_READS) return known.cells;
    const isWhole = count <= FEW_CELLS || known.reads === MOST_PARTIAL_READS;
    known.reads = isWhole ? Infinity : known.reads + 1;
    const ranges = (isWhole ? [first(count)] : spansOf([...new Set(lacking)])).map((rows) =>
      rangeName(sheet, rows, first(1)),
    );
    try {
      return boxCellsIn(getColumns({ id: file }, ranges).flat(2) as Value[], known.cells);
    } catch (error) {
      // The sheet was there when the clone's layout was read, so a refresh has replaced it.
      throw failedWith(error, 'refused') ? changedWhileReading('The clone') : error;
    }
  };
}

export const keyringOf = (keys: string[], { stretchPasswords = false } = {}): Keyring =>
  new Keyring(keys, { stretchPasswords, readBoxes: boxReader() });
