// What the workbook reader would get wrong in silence, dealt with before it sees the file.

/** Built-in formats whose pattern depends on Excel's language, under the nearest one that is the same everywhere. */
const STAND_INS = {
  3: [5, 6, 41, 42],
  4: [7, 8, 43, 44],
  14: [27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 81],
  20: [32, 75],
  21: [33, 76],
  // These are dates in some languages and times in others.
  22: [34, 35, 52, 53, 55, 56, 77],
};

function withCommonFormats(styles: string): string {
  const spelledOut = [...styles.matchAll(/numFmt\s[^>]*?numFmtId="(\d+)"/g)].map(([, id]) => id);
  return styles.replace(/(?<=numFmtId=")\d+/g, (id) => {
    const [standIn = id] = Object.entries(STAND_INS).find(([, ids]) => ids.includes(Number(id))) ?? [];
    return spelledOut.includes(id) ? id : standIn;
  });
}

/** One file of a workbook's archive. Throws for a sheet that stops short, which would be read as empty. */
export function preparePart(name: string, bytes: Buffer): Buffer {
  if (/(^|\/)styles\.xml$/.test(name))
    return Buffer.from(withCommonFormats(bytes.toString('latin1')), 'latin1');
  const last = /worksheets\/[^/]+\.xml$/.test(name) ? bytes.lastIndexOf('sheetData') : -1;
  const lastTag = bytes.toString('latin1', Math.max(0, last - 20), last + 20);
  if (last >= 0 && !/<\/(\w+:)?sheetData\s*>|sheetData\s*\/>/.test(lastTag))
    throw new Error(`${name} stops short.`);
  return bytes;
}
