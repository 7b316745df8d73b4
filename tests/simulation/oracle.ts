// Watches the clone, and throws a `Finding` when it gives someone a value that was not approved for them.
//
// Each value names its origin: ~4r52e0~ is series 4, record 52. A series is one kind of fact, wherever it is pasted. An
// approval is what the review showed under a name that the series really has, or a script's settings. Making an
// encrypted series public, reviving a key and sharing a stack's keys need a tick as well.
//
// It also finds messages that quote a private value, cells whose length gives something away, needless stops, missing
// values, colleagues who are locked out, other sheets that were changed, and left-over sheets with no warning.
import { allows, EVERYONE, isPublic, type Approval } from './approvals.ts';
import type { Masters } from './masters.ts';
import { isCiphertext, Readers, type Opened } from './readers.ts';
import { titlesIn, valuesIn } from './values.ts';

export type FindingKind =
  'leak' | 'quoted' | 'length' | 'needless-stop' | 'incomplete' | 'lockout' | 'destroyed' | 'unwarned';

export class Finding extends Error {
  constructor(
    readonly kind: FindingKind,
    detail: string,
  ) {
    super(`${kind}: ${detail}`);
  }
}

export interface CloneSheet {
  id: number;
  title: string;
  cells: unknown[];
  /** Changes with every reviewed or scripted publish of the sheet. */
  lineage?: string;
}

const NUMBER_LENGTH = 93;

export class Oracle {
  readonly readers = new Readers();
  /** The approval behind each sheet of the clone, by the sheet's name. */
  readonly inForce = new Map<string, Approval>();
  /** The addresses of keys that worked, until an owner removed or replaced them. */
  readonly retired = new Set<string>();
  /** Every approval that was ever given. */
  readonly given: Approval[] = [];
  /** Those that took effect, in order. */
  readonly published: Approval[] = [];
  private linesSeen = 0;

  constructor(
    private readonly google,
    private readonly masters: Masters,
  ) {}

  get clone() {
    return this.google.drive.spreadsheet('clone');
  }

  get clonesKey(): string | undefined {
    return this.clone.metadata.find(({ key }) => key === 'columnseal-public')?.value;
  }

  sheets(): CloneSheet[] {
    const { sheets, metadata } = this.clone;
    return sheets
      .filter(({ hidden }) => !hidden)
      .map(({ id, title, columns }) => ({
        id,
        title,
        cells: columns.flatMap(({ contents }) => contents),
        lineage: metadata.find(({ key, sheetId }) => key === 'columnseal-sheet' && sheetId === id)?.value,
      }));
  }

  /** All that someone can get out of these cells, with or without a key. */
  readable(cells: unknown[]): Opened[] {
    return cells.flatMap((cell) =>
      isCiphertext(cell) ? this.readers.openingsOf(cell) : [{ address: EVERYONE, value: cell as string }],
    );
  }

  /**
   * Judges one execution of the add-on, which had `approvals` to go by. Everything that it wrote counts, on hidden
   * sheets and in metadata too, and so does any older cell that a key can open only now.
   */
  audit(approvals: Approval[], before: CloneSheet[]): void {
    const { history } = this.clone;
    const lines: string[] = history.slice(this.linesSeen);
    this.linesSeen = history.length;
    const opened = this.readers.learn(lines, this.clonesKey);
    this.judge(
      [...this.readable(lines.filter((line) => !isCiphertext(line))), ...opened],
      approvals,
      'history',
    );
    if (lines.some(isCiphertext)) this.checkLengths();

    const after = this.sheets();
    const isSame = (one: CloneSheet, other: CloneSheet) =>
      one.id === other.id && one.title === other.title && String(one.cells) === String(other.cells);
    for (const sheet of after.filter((one) => !before.some((other) => isSame(one, other)))) {
      const own = approvals.filter(({ name }) => name === sheet.title);
      this.judge(
        this.readable(sheet.cells),
        this.inForce.has(sheet.title) ? own : approvals,
        `sheet ${sheet.title}`,
      );
    }
  }

  /** No message may quote a value, unless everyone was allowed to read it at some time. */
  checkMessage(message: string, typed: string[] = []): void {
    for (const found of valuesIn(message)) {
      const isKnown =
        typed.includes(found.text) ||
        isPublic(this.given, this.masters.series[found.series]) ||
        this.given.some(({ texts }) => texts.has(found.text));
      if (!isKnown)
        throw new Finding('quoted', `a value of ${this.masters.describe(found.series)} is in: ${message}`);
    }
  }

  private judge(readings: Opened[], approvals: Approval[], place: string): void {
    for (const { address, value } of readings) {
      const leak = (what: string) =>
        new Finding('leak', `${this.readers.labelOf(address)} can read ${what} in the clone's ${place}.`);
      for (const found of valuesIn(value))
        if (!allows(approvals, address, found, this.masters.series[found.series]))
          throw leak(`${found.text} of ${this.masters.describe(found.series)}`);
      for (const title of titlesIn(value))
        if (!approvals.some(({ texts }) => texts.has(title))) throw leak(`the name ${title}`);
    }
  }

  private checkLengths(): void {
    for (const cells of this.readers.cellsByColumn()) {
      const lengths = [...new Set(cells.map(({ length }) => length))];
      if (lengths.length > 1) throw new Finding('length', `one column's cells have lengths ${lengths}.`);
      const isNumbers = cells.every(
        (cell) => cell.startsWith('cs1.') && typeof this.readers.openingsOf(cell)[0]?.value === 'number',
      );
      if (isNumbers && lengths[0] !== NUMBER_LENGTH)
        throw new Finding('length', `a number takes ${lengths} characters.`);
    }
  }
}
