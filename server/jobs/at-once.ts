import type { Cell } from '../../shared/cells.ts';
import { at } from '../../shared/failure.ts';
import { readBook } from '../google/book.ts';
import type { Request } from '../google/sheets.ts';
import { commitStaging } from './commit.ts';
import { pasteAll, readSettled } from './paste-rest.ts';
import { discardStaging, openStaging, type Staging } from './staging.ts';
import { StageWriter } from './writer.ts';

/**
 * Stages and commits rows that are already in memory, one list for each stage.
 * A failure before the commit leaves nothing behind. After it, the next run pastes the rows that are left.
 */
export function writeAtOnce(staging: Staging, contents: Cell[][][], changes: () => Request[]): void {
  try {
    openStaging(staging);
    const writer = new StageWriter(staging);
    contents.forEach((rows, index) => writer.append(at(staging.stages, index), rows));
    writer.flush();
    if (!commitStaging(staging, readSettled(staging.file), changes())) pasteAll(readBook(staging.file));
  } catch (error) {
    discardStaging(staging);
    throw error;
  }
}
