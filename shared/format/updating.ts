/**
 * A sheet that is too big for one batch is pasted in several. Until the last, a cell of its first row holds this text.
 * It is in a cell, and not in metadata, so that the sheet itself and a download of it show it too.
 */
export const UPDATING_NOTICE = 'ColumnSeal is updating this sheet. It is not complete yet.';
