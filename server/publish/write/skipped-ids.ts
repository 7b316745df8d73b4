// A sheet may publish no id or name, as one that only shows each person their pay. Its rows are then known by the
// master's own, so that a reader's comment stays with its person when the pay changes.
import type { Present } from '../../../shared/check/baseline.ts';
import { isRunningNumber } from '../../../shared/check/identity.ts';
import type { PlannedSource } from '../../../shared/plan/selection.ts';
import { headerId } from '../../clone/written-columns.ts';
import type { WrittenColumn } from '../../memory/ledger.ts';
import { digest } from '../update/published-cells.ts';

/** An id, and a name to confirm it. */
const MOST_COLUMNS = 2;
/** As for an anchor: a column tells rows apart when this share of them have values of their own. */
const TELLING_SHARE = 0.9;

/** There are none where a plain column tells the rows apart. A stack is judged by its longest tab. */
export function skippedIds(
  sources: PlannedSource[],
  masters: Map<PlannedSource, Present>,
  published: WrittenColumn[],
): WrittenColumn[] | undefined {
  const [longest] = [...sources].sort((a, b) => b.selection.rows.length - a.selection.rows.length);
  if (!longest) return undefined;
  const { rows, mapping } = longest.selection;
  const columns = masters.get(longest)?.columns ?? [];
  const isTelling = ({ cells }: { cells: Uint32Array }) =>
    new Set(rows.map((row) => (cells[row] ?? 0) | 0).filter(Boolean)).size >= TELLING_SHARE * rows.length &&
    !isRunningNumber(cells, digest);
  const isPlain = ({ index }: { index: number }) =>
    published.some(({ isEncrypted }, column) => !isEncrypted && mapping.from[column] === index);
  if (columns.some((column) => isPlain(column) && isTelling(column))) return undefined;
  return columns
    .filter((column) => !mapping.from.includes(column.index) && !column.isComputed && isTelling(column))
    .slice(0, MOST_COLUMNS)
    .map(({ label, forms }) => {
      const cells = sources.flatMap((source) => {
        const own = masters.get(source)?.columns.find((column) => column.label === label);
        return source.selection.rows.map((row) => own?.cells[row] ?? 0);
      });
      return { header: headerId(`skipped ${label}`), cells: Uint32Array.from(cells), forms };
    });
}
