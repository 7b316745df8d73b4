// The record's file: a private spreadsheet in the user's Drive, one for each clone. It holds named parts, each encrypted
// in the cells of one column. The setup's state says where each part is, so a part is replaced by writing a free
// column and then pointing to it, and an earlier version of the file never passes for the present one.
import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { indexesOf, rangeName } from '../../shared/a1.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { NONCE_BYTES } from '../../shared/format/box.ts';
import { bytesToText, fromBase64, textToBytes } from '../../shared/format/bytes.ts';
import { encodeCell } from '../../shared/format/whole-groups.ts';
import { quoted } from '../../shared/wording.ts';
import { createBook } from '../google/book.ts';
import { trash } from '../google/drive.ts';
import { random, randomId } from '../google/execution.ts';
import { shareWith, userAddress } from '../google/permissions.ts';
import { hasRecord } from '../google/properties.ts';
import { first, setGrid, single } from '../google/requests.ts';
import { applyBatch, getColumns, writeValues, type File } from '../google/sheets.ts';
import { deleteState, readState, writeState } from './state.ts';
import { currentTeam, inTurn, membershipName, teamAddresses } from './team.ts';
import { deriveKey } from './user.ts';

interface Part {
  column: number;
  /** With none, the part is lost. */
  cells: number;
  /** Its cells open only under this id. */
  id: string;
  /** When the publish that wrote it took effect. */
  at?: number;
}

export interface RecordIndex {
  file?: File & { sheetId: number; sheet: string; rows: number; columns: number };
  parts: Record<string, Part>;
  /** How many revisions have been begun. It outlives the file. */
  serial: number;
  /** The user's setup that took the record with it when it got deputies. */
  sharedBy?: string;
  /** Columns that hold the parts under an earlier secret, which is in force until this one is. */
  reserved?: number[];
}

const NOTE =
  'ColumnSeal keeps its record of a clone here, encrypted. It compares each refresh with this record, to notice mistakes. Do not edit, share or delete this file.';
/** In base64 these take 48,000 of a cell's 50,000 characters. */
const CELL_BYTES = 36_000;
/** These keep a write under the 2 MB that Google advises, and a reply well under its 50 MB. */
const CELLS_A_WRITE = 40;
const CELLS_A_READ = 400;

const isLost = (error: unknown) => failedWith(error, 'not-found', 'no-access', 'refused');

/** A deputy's record may only be out of their reach, so it is never given up for lost without being asked. */
function stopIfShared({ title }: File, code: 'not-found' | 'damaged'): void {
  if (!currentTeam()) return;
  const cure =
    code === 'damaged'
      ? 'has been changed, or put back to an earlier version. Restore its latest version'
      : 'cannot be opened. Have it shared with you, or restore it in Drive';
  throw new Failure(
    code,
    `The file ${quoted(title ?? '')} ${cure}. If it is gone for good, choose Deputies, and start a new record.`,
  );
}

export class RecordFile {
  private readonly cloneId: string;

  constructor(cloneId: string) {
    this.cloneId = cloneId;
  }

  get index(): RecordIndex {
    const index = readState<RecordIndex>(`record:${this.cloneId}`) ?? { parts: {}, serial: 0 };
    if (index.sharedBy !== undefined && hasRecord(membershipName(index.sharedBy)))
      throw new Failure(
        'bad-settings',
        'This clone belongs to a setup that has deputies, so only that setup can publish to it. Refresh it there, or choose another clone.',
      );
    return index;
  }

  /** Changes which parts there are. It takes effect at once, and wholly. */
  update(change: (index: RecordIndex) => void): void {
    inTurn(() => {
      const { index } = this;
      change(index);
      writeState(`record:${this.cloneId}`, index);
    });
  }

  /** Gives nothing if there is no such part, or if the file has been deleted or changed. */
  read(name: string): Uint8Array | undefined {
    const { file, parts } = this.index;
    const part = parts[name];
    if (!file || !part?.cells) return undefined;
    const pieces: Uint8Array[] = [];
    try {
      for (let start = 0; start < part.cells; start += CELLS_A_READ) {
        const rows = { start, end: Math.min(part.cells, start + CELLS_A_READ) };
        const [[texts = []] = []] = getColumns(file, [rangeName(file.sheet, rows, single(part.column))]);
        for (const row of indexesOf(rows)) {
          const piece = this.open(part, row, String(texts[row - start]));
          if (!piece) return void stopIfShared(file, 'damaged');
          pieces.push(piece);
        }
      }
    } catch (error) {
      if (isLost(error)) return void stopIfShared(file, 'not-found');
      throw error;
    }
    return concatBytes(...pieces);
  }

  readJson<T>(name: string): T | undefined {
    const bytes = this.read(name);
    return bytes && (JSON.parse(bytesToText(bytes)) as T);
  }

  writeJson(name: string, value: unknown, title: string): void {
    this.write(name, randomId(), textToBytes(JSON.stringify(value)), title);
  }

  /** `title` is the clone's, for a file that has to be made. */
  write(name: string, id: string, bytes: Uint8Array, title: string): void {
    inTurn(() => this.replace(name, id, bytes, title));
  }

  private replace(name: string, id: string, bytes: Uint8Array, title: string): void {
    const { file, parts, reserved = [] } = this.index;
    const taken = [...Object.values(parts).map(({ column }) => column), ...reserved];
    const column = indexesOf({ start: 1, end: taken.length + 2 }).find((one) => !taken.includes(one)) ?? 1;
    const part = { column, id, cells: Math.ceil(bytes.length / CELL_BYTES) };
    try {
      this.fill(file ?? this.create(title), part, bytes);
    } catch (error) {
      if (!file || !isLost(error)) throw error;
      stopIfShared(file, 'not-found');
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
    deleteState(`record:${this.cloneId}`);
  }

  private create(title: string): NonNullable<RecordIndex['file']> {
    const book = createBook({ title: `ColumnSeal record of ${quoted(title)}` });
    const {
      sheetId = 0,
      title: sheet = '',
      rowCount: rows = 0,
      columnCount: columns = 0,
    } = book.sheets[0] ?? {};
    const file = { id: book.id, title: book.title, sheetId, sheet, rows, columns };
    this.update((index) => (index.file = file));
    for (const address of teamAddresses()) if (address !== userAddress()) shareWith(file, address, 'writer');
    return file;
  }

  private fill(file: NonNullable<RecordIndex['file']>, part: Part, bytes: Uint8Array): void {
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
    return encodeCell(concatBytes(nonce, this.cipher(part, row, nonce).encrypt(bytes)));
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
