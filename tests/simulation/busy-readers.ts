// Readers who comment, sort, copy and reveal in a clone at any moment, between the calls of a job too.
import { isDeepStrictEqual } from 'node:util';
import type { Google } from '../../local/google/google.ts';
import type { Chance } from '../slips/chance.ts';
import { Sidebar } from '../support/addon.ts';
import { editing, sheetOf, titlesOf, valuesOf } from '../support/sheets.ts';

export interface Entry {
  /** The id of the row that its reader saw it in. */
  id: string;
  text: string;
  as: 'comment' | 'note' | 'typed over';
}

/** Google turns down an edit of a held sheet, and ColumnSeal a reveal during a publish. The reader sees that at once. */
const TURNED_DOWN = /protected|is publishing to|being updated|keys open nothing|no encrypted/i;

export class BusyReaders {
  readonly entries: Entry[] = [];
  readonly counts: Record<string, number> = {};
  readonly mixedSheets: string[] = [];
  private made = 0;

  constructor(
    private readonly google: Google,
    private readonly chance: Chance,
    private readonly keys: () => string[],
  ) {}

  private get clone() {
    return editing(this.google, 'clone', 'S', 'editor');
  }

  /** A row that shows its id, and whose cell in this column is free. */
  private anyRow(header: string, isFree: (value: unknown, id: string) => boolean) {
    const [headers, ...rows] = valuesOf(this.google, 'clone', 'S');
    const column = headers.indexOf(header);
    const free = rows.flatMap((cells, row) => {
      const id = cells.find((cell) => /^E\d+$/.test(String(cell)));
      return id && isFree(cells[column] ?? '', id) ? { id, row: row + 1, column } : [];
    });
    return column < 0 ? undefined : this.chance.pick(free);
  }

  private has = (as: Entry['as'], id: string) => this.entries.some((one) => one.as === as && one.id === id);

  private write(as: Entry['as'], id: string, put: (text: string) => void) {
    const text = `${as} ${this.made++}`;
    put(text);
    this.entries.push({ id, text, as });
    return true;
  }

  /** Each such sheet has two entries of the reader's own, which must stay. */
  private addSheet(rows: unknown[][]) {
    const title = `Copy ${this.made++}`;
    const gridProperties = { rowCount: 10, columnCount: 160 };
    this.clone.send({ addSheet: { properties: { title, gridProperties } } });
    editing(this.google, 'clone', title, 'editor').write(0, 0, rows);
    return this.mixedSheets.push(title);
  }

  private readonly acts: Record<string, () => unknown> = {
    comment: () => {
      if (!valuesOf(this.google, 'clone', 'S')[0].includes('Comment'))
        this.clone.insertColumn(this.chance.between(1, 4), ['Comment']);
      const cell = this.anyRow('Comment', (value, id) => value === '' && !this.has('comment', id));
      return cell && this.write('comment', cell.id, (text) => this.clone.set(cell.row, cell.column, text));
    },
    note: () => {
      const cell = this.anyRow('Team', (_, id) => !this.has('note', id));
      if (!cell) return false;
      const start = { sheetId: this.clone.sheetId, rowIndex: cell.row, columnIndex: cell.column };
      return this.write('note', cell.id, (note) =>
        this.clone.send({ updateCells: { start, rows: [{ values: [{ note }] }], fields: 'note' } }),
      );
    },
    'type over': () => {
      const cell = this.anyRow('Team', (value) => String(value).startsWith('Team'));
      return cell && this.write('typed over', cell.id, (text) => this.clone.set(cell.row, cell.column, text));
    },
    'type over a revealed cell': () => {
      this.reveal('beside');
      const cell = this.anyRow('Pay (revealed)', (value) => typeof value === 'number');
      return cell && this.write('typed over', cell.id, (text) => this.clone.set(cell.row, cell.column, text));
    },
    'type over a header': () => {
      const column = valuesOf(this.google, 'clone', 'S')[0].indexOf('No.');
      return column >= 0 && this.write('typed over', '', (text) => this.clone.set(0, column, text));
    },
    'copy across': () => {
      const [headers, ...rows] = valuesOf(this.google, 'clone', 'S');
      const cells = rows.map((row) => row[headers.indexOf('Town')] ?? '');
      return (
        /^[A-Z]/.test(cells[0]) &&
        !cells.includes('') &&
        this.addSheet([['mine'], ['Where', ...cells, 'mine']])
      );
    },
    'copy a few': () => {
      const [headers, ...rows] = valuesOf(this.google, 'clone', 'S');
      const cells = this.chance
        .shuffled(rows)
        .slice(0, this.chance.between(1, 5))
        .map((row) => row[headers.indexOf('Phone')]);
      if (!cells.every((cell) => /^0/.test(cell))) return false;
      if (this.chance.oneIn(2)) return this.addSheet([['mine'], ...cells.map((cell) => [cell]), ['mine']]);
      // Among the comments, where it has to be told from them.
      const cell = this.anyRow('Comment', (value, id) => value === '' && !this.has('comment', id));
      return cell && this.clone.set(cell.row, cell.column, rows[cell.row - 1][headers.indexOf('Phone')]);
    },
    sort: () => {
      const [headers] = valuesOf(this.google, 'clone', 'S');
      const before = valuesOf(this.google, 'clone', 'S');
      this.clone.sort(
        this.chance.between(0, headers.length - 1),
        this.chance.pick(['ASCENDING', 'DESCENDING']),
      );
      return !isDeepStrictEqual(before, valuesOf(this.google, 'clone', 'S'));
    },
    copy: () => {
      const [headers, ...rows] = valuesOf(this.google, 'clone', 'S');
      const column = headers.indexOf(this.chance.pick(['Town', 'Pay (revealed)']));
      const cells = rows.map((row) => row[column] ?? '');
      if (column < 0 || cells.includes('') || String(cells[0]).startsWith('cs')) return false;
      const title = `Copy ${this.made++}`;
      if (headers[column] === 'Town' && this.chance.oneIn(2)) {
        this.clone.send({ addSheet: { properties: { title } } });
        editing(this.google, 'clone', title, 'editor').write(
          0,
          0,
          cells.map((cell) => [cell]),
        );
      } else
        this.clone.insertColumn(sheetOf(this.google, 'clone', 'S').properties.gridProperties.columnCount, [
          title,
          ...cells,
        ]);
      return true;
    },
    reveal: () => this.reveal(this.chance.pick(['beside', 'replace', 'sheets'])),
  };

  private reveal(target: string) {
    const isSealed = valuesOf(this.google, 'clone', 'S')[1].some((cell) => String(cell).startsWith('cs'));
    const isFirst = !titlesOf(this.google, 'clone').some((title) => title.includes('revealed'));
    return isSealed && isFirst && new Sidebar(this.google, 'editor').reveal('clone', this.keys(), target);
  }

  /** Changes when a publish commits. */
  revision(): string {
    const { developerMetadata } = sheetOf(this.google, 'clone', 'S');
    return developerMetadata.find(({ metadataKey }) => metadataKey === 'columnseal-publish').metadataValue;
  }

  /** Does one thing, and counts it under `when`. */
  act(when: string, kinds = ['comment', ...Object.keys(this.acts)]): void {
    const kind = this.chance.pick(kinds);
    const count = (name: string) => (this.counts[name] = (this.counts[name] ?? 0) + 1);
    try {
      if (this.acts[kind]()) [kind, when].forEach(count);
    } catch (error) {
      if (!TURNED_DOWN.test((error as Error).message)) throw error;
      count('turned down');
    }
  }
}
