// A clone that is shared by link: decides how much of it some keys need, and starts again when a refresh intervenes.
import { failedWith, Failure } from '../failure.ts';
import type { Pasted } from '../keys/pasted.ts';
import { labels, refusals } from '../language/words.ts';
import type { Workbook } from '../reveal/workbook.ts';
import { readAllRows } from './all-rows.ts';
import { readOwnRows } from './own-rows.ts';
import { isSamePublish, readCover, type Cover, type Get } from './requests.ts';

const MOST_ATTEMPTS = 3;

/** What a read of some rows can meet when the clone was edited or refreshed. Reading every row shows the truth. */
const SURPRISES = ['sheet-missing', 'damaged', 'wrong-key', 'not-a-clone', 'not-portable'] as const;

export class LinkedClone {
  private readonly get: Get;
  private cover: Cover;
  private whole: Workbook | undefined;

  private constructor(get: Get, cover: Cover) {
    this.get = get;
    this.cover = cover;
  }

  /** Makes one request, which needs no key. */
  static async open(get: Get, id: string): Promise<LinkedClone> {
    return new LinkedClone(get, await readCover(get, id));
  }

  get title(): string {
    return this.cover.spreadsheet.title;
  }

  /** Whether `workbook` has only some readers' rows. */
  isPart(workbook: Workbook): boolean {
    return workbook !== this.whole;
  }

  /** As much of the clone as these keys need, or with `everyRow` all of it. Throws a `Failure`. */
  async read({ keys, passwords }: Pasted, held: string[], everyRow = false): Promise<Workbook> {
    // A password has no box. Text with no key in it is answered by what the whole clone shows.
    const mayHaveBox = !everyRow && passwords.length === 0 && keys.length > 0;
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const own = mayHaveBox && !this.whole ? await this.ownRows([...keys, ...held]) : 'all-rows';
      if (typeof own === 'object') return own;
      if (own === 'all-rows') this.whole ??= await this.allRows();
      if (this.whole) return this.whole;
      const before = this.cover;
      this.cover = await readCover(this.get, before.spreadsheet.id);
      if (own === 'no-box' && isSamePublish(before.about, this.cover.about))
        throw new Failure('wrong-key', refusals.keyNotForClone(keys.length, this.title));
      if (own === 'surprise' && isSamePublish(before.about, this.cover.about))
        this.whole = await this.allRows();
      if (this.whole) return this.whole;
    }
    throw new Failure('updating', labels.link.updating.text);
  }

  private ownRows(keys: string[]) {
    return readOwnRows(this.get, this.cover, keys).catch((error: unknown) => {
      if (!failedWith(error, ...SURPRISES)) throw error;
      return 'surprise' as const;
    });
  }

  private allRows() {
    return readAllRows(this.get, this.cover).catch((error: unknown) => {
      if (!failedWith(error, 'sheet-missing')) throw error;
      return undefined;
    });
  }
}
