// Rows that are too many for the add-on's store, and so are a part of the record. But each mail must be noted before
// the next one goes, which is too often for the record. So the latest changes wait in the store, and are folded into
// the record when they have grown.
import type { FileRef } from '../../shared/contract.ts';
import { randomId } from '../google/execution.ts';
import { RecordFile } from '../memory/record-file.ts';
import { readState, writeState, type StateName } from '../memory/state.ts';

/** Even encrypted, this fits in one value of the store, which is written wholly or not at all. */
const MOST_RECENT_CHARACTERS = 5_500;

interface Recent<Row> {
  /** The rows count only on top of the version of the record's part that has this id. */
  base: string;
  rows: Record<string, Row>;
  /** How many rows the whole table has. */
  size: number;
}

/** It opens no file. */
export const hasRows = (name: StateName): boolean => Boolean(readState<Recent<unknown>>(name)?.size);

export class StoredMap<Row> {
  readonly rows: Map<string, Row>;
  private base: string | undefined;
  private recent: Record<string, Row>;
  private readonly name: StateName;
  private readonly clone: FileRef;

  constructor(name: StateName, clone: FileRef) {
    this.name = name;
    this.clone = clone;
    const stored = readState<Recent<Row>>(name);
    const folded = new RecordFile(clone.id).readJson<{ id: string; rows: Record<string, Row> }>(name);
    this.base = folded?.id;
    this.recent = stored && stored.base === this.base ? stored.rows : {};
    this.rows = new Map(Object.entries({ ...folded?.rows, ...this.recent }));
  }

  /** Sets one row, and saves it. */
  note(key: string, row: Row): void {
    this.rows.set(key, row);
    this.recent[key] = row;
    if (this.base === undefined || JSON.stringify(this.recent).length > MOST_RECENT_CHARACTERS) this.save();
    else this.saveRecent(this.base);
  }

  /** Saves the whole table. Call it after changing `rows` directly. */
  save(): void {
    const [id, rows] = [randomId(), Object.fromEntries(this.rows)];
    new RecordFile(this.clone.id).writeJson(this.name, { id, rows }, this.clone.title);
    this.base = id;
    this.recent = {};
    this.saveRecent(id);
  }

  private saveRecent(base: string): void {
    writeState(this.name, { base, rows: this.recent, size: this.rows.size } satisfies Recent<Row>);
  }
}
