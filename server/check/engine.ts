// Publishing and revealing, end to end.
import { BLANK, cellOf, packCell } from '../../shared/cells.ts';
import { at } from '../../shared/failure.ts';
import { expectSame } from '../../shared/self-check.ts';
import { readBook } from '../google/book.ts';
import { isWorkingTitle } from '../jobs/staging.ts';
import { readSealedClone } from '../reveal/clone.ts';
import { readPage } from '../reveal/private.ts';
import { readCells } from './awkward.ts';
import type { Probes } from './probe.ts';
import { Rehearsal, ROWS, SHEET } from './rehearsal.ts';

const sheetIdOf = ({ access }: Rehearsal) => at(readSealedClone(access.cloneId).layouts, 0).sheet.sheetId;

export const engineProbes: Probes = {
  'Awkward values are published encrypted, and revealed intact'(scratch) {
    const rehearsal = new Rehearsal(scratch);
    rehearsal.publish(ROWS);
    const stored = readCells(rehearsal.clone, ROWS.length, 3).slice(1);
    expectSame(
      'Stored row',
      stored.map(([id, plain, cell]) => [id, plain, String(cell?.value).slice(0, 4)]),
      ROWS.slice(1).map(([id, plain]) => [id, plain, 'cs1.']),
    );
    const page = readPage({ access: rehearsal.access, sheetId: sheetIdOf(rehearsal) });
    expectSame(
      'Viewed row',
      page.rows.map(({ cells }) => cells),
      ROWS.slice(1).map((row) => row.map(packCell)),
    );
    const { spreadsheet, problems } = rehearsal.reveal('private');
    expectSame('Revealed row', readCells({ file: spreadsheet, title: SHEET }, ROWS.length, 3), ROWS);
    expectSame('Problems', [...page.problems, ...problems], []);
  },

  'Publishing again replaces the sheet in place, and leaves nothing over'(scratch) {
    const rehearsal = new Rehearsal(scratch);
    rehearsal.publish(ROWS);
    const before = sheetIdOf(rehearsal);
    const fewer = [at(ROWS, 0), ...ROWS.slice(1).reverse().slice(0, -2)];
    rehearsal.publish(fewer);
    expectSame('The sheet kept its id', sheetIdOf(rehearsal) === before, true);
    expectSame('Problems', rehearsal.reveal('beside').problems, []);
    const working = readBook(rehearsal.clone.file).sheets.filter(({ title }) => isWorkingTitle(title));
    expectSame('Working sheets left', working.length, 0);
    const rows = readCells(rehearsal.clone, ROWS.length, 4);
    expectSame(
      'Row',
      rows.map(([id, plain, , revealed]) => [id, plain, revealed]),
      ROWS.map((_, index) => {
        const [id = BLANK, plain = BLANK, value = BLANK] = fewer[index] ?? [];
        return [id, plain, index === 0 ? cellOf('Encrypted (revealed)') : value];
      }),
    );
  },
};
