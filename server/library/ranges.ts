// The ranges of a sheet that a table's columns would fill.
import * as v from 'valibot';
import { cellName, columnLetter } from '../../shared/a1.ts';
import { Failure } from '../../shared/failure.ts';
import { checked } from './options.ts';

const Count = v.optional(v.pipe(v.number(), v.integer('It must be a whole number'), v.minValue(0)));
const Options = v.strictObject({
  rowOffset: Count,
  columnOffset: Count,
  numberOfRows: Count,
  numberOfColumns: Count,
});

/** The A1 notation for the cells under each of these columns' headers. A size of 0 reaches to the sheet's edge. */
export function columnRanges(
  indexes: number[],
  height: number,
  options: ColumnSeal.RangeOptions | null | undefined,
): string[] {
  const given = checked('getRangeList(options)', Options, options ?? {});
  const { rowOffset = 0, columnOffset = 0, numberOfRows = height, numberOfColumns = 1 } = given;
  if (numberOfRows === 0 && numberOfColumns === 0)
    throw new Failure('bad-settings', 'getRangeList needs a numberOfRows or a numberOfColumns above 0.');
  const top = 1 + rowOffset;
  return indexes.map((index) => {
    const left = index + columnOffset;
    const lastColumn = numberOfColumns > 0 ? columnLetter(left + numberOfColumns - 1) : '';
    return `${cellName(top, left)}:${lastColumn}${numberOfRows > 0 ? top + numberOfRows : ''}`;
  });
}
