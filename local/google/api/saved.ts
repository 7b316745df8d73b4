import { parseMask } from './mask.ts';
import { SPREADSHEET } from './resources.ts';

/** What a saved or copied file keeps. */
export const SAVED = parseMask(
  `spreadsheetId, properties, namedRanges, developerMetadata,
  sheets(properties, merges, basicFilter, filterViews, slicers, conditionalFormats, protectedRanges, tables,
    rowGroups, columnGroups, developerMetadata, data(rowMetadata, columnMetadata, rowData.values(userEnteredValue,
      effectiveValue, userEnteredFormat, effectiveFormat, note, dataValidation, hyperlink, textFormatRuns, chipRuns)))`,
  SPREADSHEET,
);
