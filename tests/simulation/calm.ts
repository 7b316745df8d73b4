// When nothing has happened that could excuse a stop, and what the clone must then hold.
import {
  EVERYONE,
  isEncrypted,
  isPlain,
  keepsRecord,
  type Approval,
  type SourceApproval,
} from './approvals.ts';
import type { Column, Layout, MasterSheet } from './masters.ts';
import { Finding, type Oracle } from './oracle.ts';
import { valueOf, type Series } from './values.ts';

/** A master's sheet as it was at an owner's last run. */
interface Seen {
  layout: Layout;
  /** Unknown when the run was interrupted. */
  values?: Map<Series, Map<number, string | number>>;
}

/** A rename must be followed when this share of the values is as it was. */
const UNCHANGED_SHARE = 0.75;

const columnOf = ({ columns }: Layout, series: Series) => columns.find((column) => column.series === series);

export class Calm {
  private readonly seen = new Map<MasterSheet, Seen>();

  constructor(
    private readonly oracle: Oracle,
    readonly approvals: Approval[],
    private readonly hasFixedHeaderRow: boolean,
  ) {
    this.noteRun();
  }

  get sources(): SourceApproval[] {
    return this.approvals.flatMap(({ sources }) => sources);
  }

  noteRun(): void {
    for (const { sheet } of this.sources) {
      const { columns, records } = sheet.layout;
      const valuesOf = (series: Series) =>
        new Map(records.map((record) => [record, valueOf(series, record)]));
      this.seen.set(sheet, {
        layout: sheet.layout,
        values: new Map(columns.map(({ series }) => [series, valuesOf(series)])),
      });
    }
  }

  forgetValues(): void {
    for (const seen of this.seen.values()) seen.values = undefined;
  }

  /** Whether a column's values alone say which column it is. */
  isRecognisable(sheet: MasterSheet, { series }: Column): boolean {
    const then = this.seen.get(sheet).values?.get(series);
    if (!then || (series.kind !== 'text' && series.kind !== 'number')) return false;
    const { records } = sheet.layout;
    const same = records.filter((record) => then.get(record) === valueOf(series, record)).length;
    return same >= UNCHANGED_SHARE * Math.max(records.length, then.size);
  }

  holds(): boolean {
    return (
      this.approvals.every((approval) => this.oracle.inForce.get(approval.name) === approval) &&
      this.sources.every((source) => this.holdsFor(source) && !this.isDisputed(source))
    );
  }

  /** Someone has since encrypted, on another sheet of the clone, what this owner copies. */
  private isDisputed({ readers }: SourceApproval): boolean {
    const { published } = this.oracle;
    const later = published.slice(published.indexOf(this.approvals.at(-1)) + 1);
    return [...readers].some(([series, set]) => set.has(EVERYONE) && isEncrypted(later, series));
  }

  private holdsFor({ sheet, readers, conditions }: SourceApproval): boolean {
    const [then, now] = [this.seen.get(sheet).layout, sheet.layout];
    if (!sheet.exists || !now.hasHeader || now.mishap !== then.mishap) return false;
    if (this.hasFixedHeaderRow && now.titles.length !== then.titles.length) return false;
    const inConditions = conditions.map((id) => sheet.masters.series[id]);
    return [...readers.keys(), ...inConditions].every((series) => {
      const column = columnOf(now, series);
      if (!column) return !inConditions.includes(series) && isPlain(readers.get(series));
      const isRenamed = column.header !== columnOf(then, series)?.header;
      return !isRenamed || (sheet.isMarked && this.isRecognisable(sheet, column));
    });
  }

  /** Everyone gets all that was approved for them. Without this, publishing nothing would pass. */
  checkComplete(): void {
    for (const { name, sources } of this.approvals) {
      const cells = this.oracle.sheets().find(({ title }) => title === name)?.cells ?? [];
      const got = new Set(this.oracle.readable(cells).map(({ address, value }) => `${address} ${value}`));
      for (const source of sources) {
        const { columns, records, lastRowAs } = source.sheet.layout;
        // Its last row is mixed up, so not every value stands where it was approved.
        if (lastRowAs) continue;
        const kept = records.filter((record) => keepsRecord(source, record));
        for (const { series, header } of columns) {
          // An accepted doubt may let everyone read some values of an encrypted series, but promises none.
          const readers = source.readers.get(series) ?? new Set();
          for (const reader of [...readers].filter((one) => one !== EVERYONE || isPlain(readers))) {
            const lacking = kept
              .map((record) => valueOf(series, record))
              .find((value) => value !== '' && !got.has(`${reader} ${value}`));
            if (lacking)
              throw new Finding(
                'incomplete',
                `${this.oracle.readers.labelOf(reader)} does not get ${lacking} of ${header} in ${name}.`,
              );
          }
        }
      }
    }
  }
}
