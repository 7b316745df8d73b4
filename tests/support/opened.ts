// What the holder of a key can read in a clone.
import { expect } from 'vitest';
import { Sidebar } from './addon.ts';
import { sheetOf } from './sheets.ts';

/** The values that a key opens in a sheet, by column. It is empty for a key that opens nothing. */
export function opened(google, cloneId, title, key) {
  const viewer = new Sidebar(google, 'viewer');
  const access = { cloneId, keys: [key] };
  const { sheetId } = sheetOf(google, cloneId, title).properties;
  const sheet = viewer.call('inspectClone', access).sheets.find((one) => one.sheetId === sheetId);
  const values = {};
  if (!sheet.columns.some(({ open }) => open)) return values;
  let cursor;
  do {
    const page = viewer.call('readPage', { access, sheetId, cursor });
    expect(page.problems).toEqual([]);
    page.columns.forEach(({ name, revealed }, index) => {
      const own = page.rows.filter(({ locked }) => !locked?.includes(index));
      if (revealed) (values[name] ??= []).push(...own.map(({ cells }) => cells[index]));
    });
    cursor = page.cursor;
  } while (cursor);
  return values;
}
