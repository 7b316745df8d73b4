// The record's file: a private spreadsheet in the user's Drive, one for each clone. It holds named parts, each encrypted
// in the cells of one column. The user's own store says where each part is, so a part is replaced by writing a free
// column and then pointing to it, and an earlier version of the file never passes for the present one.
import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { indexesOf, rangeName } from '../../shared/a1.ts';
import { failedWith } from '../../shared/failure.ts';
import { NONCE_BYTES } from '../../shared/format/box.ts';
import { fromBase64, toBase64 } from '../../shared/format/bytes.ts';
import { quoted } from '../../shared/wording.ts';
import { createBook } from '../google/book.ts';
import { trash } from '../google/drive.ts';
import { random } from '../google/execution.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';
import { first, setGrid, single } from '../google/requests.ts';
import { applyBatch, getColumns, writeValues, type File } from '../google/sheets.ts';
import { deriveKey } from './user.ts';

interface Part {
  column: number;
  cells: number;
  /** Its cells open only under this id. */
  id: string;
}

interface Index {
  file?: File & { sheetId: number; sheet: string; rows: number; columns: number };
  parts: Record<string, Part>;
  /** How many revisions have been begun. It outlives the file. */
  serial: number;
}

const NOTE =
  'ColumnSeal keeps its record of a clone here, encrypted. It compares each refresh with this record, to notice mistakes. Do not edit, share or delete this file.';
/** In base64 these take 48,000 of a cell's 50,000 characters. */
const CELL_BYTES = 36_000;
/** These keep a write under the 2 MB that Google advises, and a reply well under its 50 MB. */
const CELLS_A_WRITE = 40;
const CELLS_A_READ = 400;

const isLost = (error: unknown) => failedWith(error, 'not-found', 'no-access', 'refused');

export class RecordFile {
  private readonly cloneId: string;

  constructor(cloneId: string) {
    this.cloneId = cloneId;
  }

  get index(): Index {
    return readRecord<Index>(`record:${this.cloneId}`) ?? { parts: {}, serial: 0 };
  }

  /** Changes which parts there are. It takes effect at once, and wholly. */
  update(change: (index: Index) => void): void {
    const { index } = this;
    change(index);
    writeRecord(`record:${this.cloneId}`, index);
  }

  /** Gives nothing if there is no such part, or if the file has been deleted or changed. */
  read(name: string): Uint8Array | undefined {
    const { file, parts } = this.index;
    const part = parts[name];
    if (!file || !part) return undefined;
    const pieces: Uint8Array[] = [];
    try {
      for (let start = 0; start < part.cells; start += CELLS_A_READ) {
        const rows = { start, end: Math.min(part.cells, start + CELLS_A_READ) };
        const [[texts = []] = []] = getColumns(file, [rangeName(file.sheet, rows, single(part.column))]);
        for (const row of indexesOf(rows)) {
          const piece = this.open(part, row, String(texts[row - start]));
          if (!piece) return undefined;
          pieces.push(piece);
        }
      }
    } catch (error) {
      if (isLost(error)) return undefined;
      throw error;
    }
    return concatBytes(...pieces);
  }

  /** `title` is the clone's, for a file that has to be made. */
  write(name: string, id: string, bytes: Uint8Array, title: string): void {
    const taken = Object.values(this.index.parts).map(({ column }) => column);
    const column = indexesOf({ start: 1, end: taken.length + 2 }).find((one) => !taken.includes(one)) ?? 1;
    const part = { column, id, cells: Math.ceil(bytes.length / CELL_BYTES) };
    const { file } = this.index;
    try {
      this.fill(file ?? this.create(title), part, bytes);
    } catch (error) {
      if (!file || !isLost(error)) throw error;
      this.fill(this.create(title), part, bytes);
    }
    this.update(({ parts }) => (parts[name] = part));
  }

  /** Moves the file to the trash, and forgets it. */
  erase(): void {
    const { file } = this.index;
    try {
      if (file) trash(file);
    } catch (error) {
      if (!isLost(error)) throw error;
    }
    deleteRecord(`record:${this.cloneId}`);
  }

  private create(title: string): NonNullable<Index['file']> {
    const book = createBook({ title: `ColumnSeal record of ${quoted(title)}` });
    const {
      sheetId = 0,
      title: sheet = '',
      rowCount: rows = 0,
      columnCount: columns = 0,
    } = book.sheets[0] ?? {};
    const file = { id: book.id, title: book.title, sheetId, sheet, rows, columns };
    this.update((index) => (index.file = file));
    return file;
  }

  private fill(file: NonNullable<Index['file']>, part: Part, bytes: Uint8Array): void {
    const [rowCount, columnCount] = [
      Math.max(file.rows, part.cells),
      Math.max(file.columns, part.column + 1),
    ];
    if (rowCount > file.rows || columnCount > file.columns) {
      applyBatch(file, [setGrid(file.sheetId, { rowCount, columnCount })]);
      this.update((index) => (index.file = { ...file, rows: rowCount, columns: columnCount }));
    }
    for (let start = 0; start < part.cells; start += CELLS_A_WRITE) {
      const rows = { start, end: Math.min(part.cells, start + CELLS_A_WRITE) };
      const values = indexesOf(rows).map((row) => [
        this.seal(part, row, bytes.subarray(row * CELL_BYTES, (row + 1) * CELL_BYTES)),
      ]);
      writeValues(file, [
        { range: rangeName(file.sheet, first(1), first(1)), values: [[NOTE]] },
        { range: rangeName(file.sheet, rows, single(part.column)), values },
      ]);
    }
  }

  private cipher({ id }: Part, row: number, nonce: Uint8Array) {
    return chacha20poly1305(deriveKey('cs3.record', this.cloneId, id, row), nonce);
  }

  private seal(part: Part, row: number, bytes: Uint8Array): string {
    const nonce = random(NONCE_BYTES);
    return toBase64(concatBytes(nonce, this.cipher(part, row, nonce).encrypt(bytes)));
  }

  private open(part: Part, row: number, text: string): Uint8Array | undefined {
    const bytes = fromBase64(text);
    try {
      return (
        bytes && this.cipher(part, row, bytes.subarray(0, NONCE_BYTES)).decrypt(bytes.subarray(NONCE_BYTES))
      );
    } catch {
      return undefined;
    }
  }
}
