import { rangeName } from '../../shared/a1.ts';
import type { Cell, Value } from '../../shared/cells.ts';
import { failedWith } from '../../shared/failure.ts';
import { textToBytes } from '../../shared/format/bytes.ts';
import { setNumberFormat, single } from '../google/requests.ts';
import { applyBatch, writeValues, type Request, type ValueBlock } from '../google/sheets.ts';
import { addLoad, FEW_CELLS, fitsWith, isLong, noLoad, weighRow, type Load } from './budget.ts';
import { listRuns, unusualRuns } from './formatting.ts';
import { keepLease, underLease, type Stage, type Staging } from './staging.ts';

/** Google advises bodies of at most 2 MB. */
const BODY_BYTES = 2_000_000;
const BLOCK_BYTES = 200;

const NEEDS_NO_ESCAPES = /^[ !#-[\]-~]*$/;

function jsonBytes(value: Value): number {
  if (typeof value !== 'string') return String(value).length + 1;
  return NEEDS_NO_ESCAPES.test(value) ? value.length + 3 : textToBytes(JSON.stringify(value)).length + 1;
}

function loadOf(values: Value[]): Load {
  const load = { rows: 1, cells: values.length, long: 0, bytes: 2 };
  for (const value of values) {
    load.bytes += jsonBytes(value);
    if (isLong(value)) load.long += 1;
  }
  return load;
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

const cellsIn = (blocks: Block[]) =>
  blocks.reduce((sum, { values }) => sum + values.length * (values[0]?.length ?? 0), 0);

/** Splits blocks into two smaller writes. Gives nothing for a single row, which is not split. */
function halves(blocks: Block[]): Block[][] | undefined {
  const [only, second] = blocks;
  if (second) return [blocks.slice(0, blocks.length >> 1), blocks.slice(blocks.length >> 1)];
  if (!only || only.values.length < 2) return undefined;
  const half = only.values.length >> 1;
  return [
    [{ ...only, values: only.values.slice(0, half) }],
    [{ ...only, row: only.row + half, values: only.values.slice(half) }],
  ];
}

/**
 * Appends rows to stages, in as few requests as their size allows. Rows go to fixed places, so sending them twice is
 * harmless.
 */
export class StageWriter {
  private readonly staging: Staging;
  private blocks: Block[] = [];
  private valueBytes = 0;
  private load = noLoad();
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
    const runs = unusualRuns(stage.formats, rows, stage.written);
    listRuns(
      stage.formatting,
      runs,
      this.staging.stages.map(({ formatting }) => formatting),
    );
    for (const { column, format, ...span } of runs) {
      const request = setNumberFormat(
        { sheetId: stage.sheetId, rows: span, columns: single(column) },
        format,
      );
      const bytes = textToBytes(JSON.stringify(request)).length + 1;
      if (this.formatBytes + bytes > BODY_BYTES) this.sendFormats();
      this.formats.push(request);
      this.formatBytes += bytes;
    }
    for (const row of rows) {
      const values = row.map(({ value }) => value);
      const load = loadOf(values);
      this.add(stage, 0, values, load);
      weighRow(stage.parts, load);
      stage.written += 1;
    }
    return this.unflushed - before;
  }

  flush(): void {
    this.sendValues();
    this.sendFormats();
    this.unflushed = 0;
  }

  private add(stage: Stage, column: number, values: Value[], load = loadOf(values)): void {
    const { bytes } = load;
    if (bytes + BLOCK_BYTES > BODY_BYTES) {
      const half = Math.ceil(values.length / 2);
      this.add(stage, column, values.slice(0, half));
      return this.add(stage, column + half, values.slice(half));
    }
    if (this.valueBytes + bytes + BLOCK_BYTES > BODY_BYTES || !fitsWith(this.load, load)) this.sendValues();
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
    addLoad(this.load, load);
  }

  private sendValues(): void {
    if (this.blocks.length === 0) return;
    keepLease(this.staging);
    this.write(this.blocks);
    this.blocks = [];
    this.valueBytes = 0;
    this.load = noLoad();
  }

  private write(blocks: Block[]): void {
    const smaller = cellsIn(blocks) > FEW_CELLS ? halves(blocks) : undefined;
    const options = { divisible: smaller !== undefined };
    try {
      underLease(this.staging, () => writeValues(this.staging.file, blocks.map(toValueBlock), options));
    } catch (error) {
      if (!smaller || !failedWith(error, 'too-large')) throw error;
      for (const half of smaller) this.write(half);
    }
  }

  private sendFormats(): void {
    if (this.formats.length === 0) return;
    underLease(this.staging, () => applyBatch(this.staging.file, this.formats));
    this.formats = [];
    this.formatBytes = 0;
  }
}
