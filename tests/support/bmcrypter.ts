import peer from 'simple-crypto-js';
import { spreadsheet } from './sheets.ts';

/** The cipher that bmCrypter uses. */
export const SimpleCrypto = peer.default ?? peer;

const PUBLIC_KEY = 'c0ffee'.repeat(10);

/** A clone with one sheet `S`, laid out as bmCrypter does it. `keys` maps the encrypted headers to their private keys. */
export function bmCrypterClone(id, [headers, ...rows], keys) {
  const encrypted = rows.map((row) =>
    row.map((value, column) =>
      headers[column] in keys ? new SimpleCrypto(PUBLIC_KEY + keys[headers[column]]).encrypt(value) : value,
    ),
  );
  const entry = (metadataKey, metadataValue, location) => ({
    metadataKey,
    metadataValue,
    location,
    visibility: 'DOCUMENT',
  });
  const columnMetadata = headers.map((header, startIndex) => {
    const dimensionRange = { sheetId: 0, dimension: 'COLUMNS', startIndex, endIndex: startIndex + 1 };
    return header in keys
      ? { developerMetadata: [entry('simple-crypto-encrypted', header, { dimensionRange })] }
      : {};
  });
  return {
    ...spreadsheet(id, { S: { rows: [headers, ...encrypted], columnMetadata } }),
    developerMetadata: [entry('simple-crypto-public', PUBLIC_KEY, { spreadsheet: true })],
  };
}
