// Measures cells a second for our cipher, for bmCrypter's (the "peer") and for the bare cipher without our format. They
// take turns, so that a busy moment on the machine affects all alike.
import { createRequire } from 'node:module';
import { at } from '../shared/failure.ts';
import { median, openAddon, timed } from './addon.ts';

interface Peer {
  encrypt(value: string | number): string;
  decrypt(text: string): unknown;
}

const { default: SimpleCrypto } = createRequire(import.meta.url)('simple-crypto-js') as {
  default: new (secret: string) => Peer;
};

const ROUNDS = 5;
const PUBLIC_KEY = 'ab'.repeat(32);
const PRIVATE_KEY = 'cd'.repeat(32);

export type CellRates = Record<
  'encrypt' | 'decrypt' | 'peerEncrypt' | 'peerDecrypt' | 'bare' | 'bmOpen',
  number
>;

/** As bmCrypter does it: a new instance for each cell. */
function peerRound(count: number) {
  const peer = () => new SimpleCrypto(PUBLIC_KEY + PRIVATE_KEY);
  const cells: string[] = [];
  const encrypting = timed(() => {
    for (let index = 0; index < count; index++)
      cells.push(peer().encrypt(index % 2 === 0 ? 40_000 + index : `Employee ${index}`));
  });
  return {
    cells,
    peerEncrypt: count / encrypting,
    peerDecrypt: count / timed(() => cells.map((cell) => peer().decrypt(cell))),
  };
}

/** Opens the peer's cells through the private view, so the rate includes reading them from the stand-in. */
function bmRound({ google, user, call }: ReturnType<typeof openAddon>, cells: string[]): number {
  const entry = (metadataKey: string, metadataValue: string, location: object) => ({
    metadataKey,
    metadataValue,
    location,
    visibility: 'DOCUMENT',
  });
  const rowData = ['Pay', ...cells].map((stringValue) => ({
    values: [{ userEnteredValue: { stringValue }, effectiveValue: { stringValue } }],
  }));
  const tag = entry('simple-crypto-encrypted', 'Pay', {
    dimensionRange: { sheetId: 0, dimension: 'COLUMNS', startIndex: 0, endIndex: 1 },
  });
  const sheet = {
    properties: { sheetId: 0, title: 'S' },
    data: [{ rowData, columnMetadata: [{ developerMetadata: [tag] }] }],
  };
  const cloneId = google.drive.add(
    {
      sheets: [sheet],
      developerMetadata: [entry('simple-crypto-public', PUBLIC_KEY, { spreadsheet: true })],
    },
    { owner: user },
  );
  let opened = 0;
  const seconds = timed(
    () =>
      (opened = call('readPage', { access: { cloneId, keys: [PRIVATE_KEY] }, sheetId: 0 }).rows.filter(
        ({ flagged }) => !flagged,
      ).length),
  );
  if (opened !== cells.length) throw new Error(`Only ${opened} of bmCrypter's ${cells.length} cells opened.`);
  return opened / seconds;
}

export function measureCells(): CellRates {
  const addon = openAddon();
  const [cells, peerCells] = process.execArgv.includes('--jitless') ? [10_000, 12] : [100_000, 200];
  const rounds = Array.from({ length: ROUNDS }, (): CellRates => {
    const { cells: peerMade, ...peer } = peerRound(peerCells);
    const { encryptMs, decryptMs, bareMs } = addon.call('measureCipher', { cells });
    return {
      ...peer,
      encrypt: (cells * 1000) / encryptMs,
      decrypt: (cells * 1000) / decryptMs,
      bare: (cells * 1000) / bareMs,
      bmOpen: bmRound(addon, peerMade),
    };
  });
  const names = Object.keys(at(rounds, 0)) as (keyof CellRates)[];
  return Object.fromEntries(
    names.map((name) => [name, median(rounds.map((round) => round[name]))]),
  ) as CellRates;
}
