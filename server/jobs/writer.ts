import { rangeName } from '../../shared/a1.ts';
import { isBlank, type Cell, type Value } from '../../shared/cells.ts';
import { textToBytes } from '../../shared/format/bytes.ts';
import { setNumberFormat, single } from '../google/requests.ts';
import { applyBatch, writeValues, type Request, type ValueBlock } from '../google/sheets.ts';
import { keepLease, underLease, type Stage, type Staging } from './staging.ts';

/** Google advises bodies of at most 2 MB. */
const BODY_BYTES = 2_000_000;
const BLOCK_BYTES = 200;

const NEEDS_ESCAPING = /[^ !#-[\]-~]/;

function jsonBytes(value: Value): number {
  if (typeof value !== 'string') return String(value).length + 1;
  return NEEDS_ESCAPING.test(value) ? textToBytes(JSON.stringify(value)).length + 1 : value.length + 3;
}

interface Block {
  stage: Stage;
  row: number;
  column: number;
  values: Value[][];
}

const toValueBlock = ({ stage, row, column, values }: Block): ValueBlock => ({
  range: rangeName(
    stage.title,
    { start: row, end: row + values.length },
    { start: column, end: column + (values[0]?.length ?? 1) },
  ),
  values,
});

/** Requests for the cells whose number format is not their column's, with neighbours joined. */
function unusualFormats({ sheetId, formats, written }: Stage, rows: Cell[][]): Request[] {
  return formats.flatMap((usual, column) => {
    const runs: { start: number; end: number; format: string }[] = [];
    let run: (typeof runs)[number] | undefined;
    rows.forEach((row, offset) => {
      const cell = row[column];
      if (!cell || isBlank(cell)) return;
      const at = written + offset;
      if (cell.format === (at === 0 ? '' : usual)) run = undefined;
      else if (run?.format === cell.format) run.end = at + 1;
      else runs.push((run = { start: at, end: at + 1, format: cell.format }));
    });
    return runs.map(({ format, ...span }) =>
      setNumberFormat({ sheetId, rows: span, columns: single(column) }, format),
    );
  });
}

/** Appends rows to stages, in as few requests as their size allows. Rows go to fixed places, so sending them twice is harmless. */
export class StageWriter {
  private readonly staging: Staging;
  private blocks: Block[] = [];
  private valueBytes = 0;
  private formats: Request[] = [];
  private formatBytes = 0;
  /** The bytes appended since the last `flush`. */
  unflushed = 0;

  constructor(staging: Staging) {
    this.staging = staging;
  }

  /** Every row must be as wide as the stage. Returns their size in bytes. */
  append(stage: Stage, rows: Cell[][]): number {
    const before = this.unflushed;
    for (const request of unusualFormats(stage, rows)) {
      const bytes = textToBytes(JSON.stringify(request)).length + 1;
      if (this.formatBytes + bytes > BODY_BYTES) this.sendFormats();
      this.formats.push(request);
      this.formatBytes += bytes;
    }
    for (const row of rows) {
      this.add(
        stage,
        0,
        row.map(({ value }) => value),
      );
      stage.written += 1;
    }
    return this.unflushed - before;
  }

  flush(): void {
    this.sendValues();
    this.sendFormats();
    this.unflushed = 0;
  }

  private add(stage: Stage, column: number, values: Value[]): void {
    let bytes = 2;
    for (const value of values) bytes += jsonBytes(value);
    if (bytes + BLOCK_BYTES > BODY_BYTES) {
      const half = Math.ceil(values.length / 2);
      this.add(stage, column, values.slice(0, half));
      return this.add(stage, column + half, values.slice(half));
    }
    if (this.valueBytes + bytes + BLOCK_BYTES > BODY_BYTES) this.sendValues();
    const last = this.blocks[this.blocks.length - 1];
    const continues =
      last?.stage === stage &&
      last.column === column &&
      last.row + last.values.length === stage.written &&
      last.values[0]?.length === values.length;
    if (continues) last.values.push(values);
    else this.blocks.push({ stage, row: stage.written, column, values: [values] });
    this.valueBytes += bytes + (continues ? 0 : BLOCK_BYTES);
    this.unflushed += bytes;
  }

  private sendValues(): void {
    if (this.blocks.length === 0) return;
    keepLease(this.staging);
    underLease(this.staging, () => writeValues(this.staging.file, this.blocks.map(toValueBlock)));
    this.blocks = [];
    this.valueBytes = 0;
  }

  private sendFormats(): void {
    if (this.formats.length === 0) return;
    underLease(this.staging, () => applyBatch(this.staging.file, this.formats));
    this.formats = [];
    this.formatBytes = 0;
  }
}
