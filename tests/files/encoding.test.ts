import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { csvValues } from './cells.ts';

const fileWith = (name: string) => `Id,Name\r\n1,${name}\r\n`;
const rowsWith = (name: string) => [
  ['Id', 'Name'],
  [1, name],
];

describe('a Unicode file', () => {
  const name = 'Zoë 一上 😀';

  it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
    'is read as %s with a mark',
    async (encoding) => {
      expect(await csvValues(iconv.encode(fileWith(name), encoding, { addBOM: true }))).toEqual(
        rowsWith(name),
      );
    },
  );

  it.each(['utf-8', 'utf-16le', 'utf-16be'])('is read as %s without a mark', async (encoding) => {
    expect(await csvValues(iconv.encode(fileWith(name), encoding))).toEqual(rowsWith(name));
    expect(await csvValues(iconv.encode('名前,都市\n山田,東京\n', encoding))).toEqual([
      ['名前', '都市'],
      ['山田', '東京'],
    ]);
  });

  it('is not taken for UTF-16 because a value is padded with zero bytes', async () => {
    expect(await csvValues(fileWith('Ann\0\0\0\0'))).toEqual(rowsWith('Ann\0\0\0\0'));
  });

  it('stays Unicode when a code page is given for the files beside it', async () => {
    expect(await csvValues(fileWith(name), { encoding: 'windows-1252' })).toEqual(rowsWith(name));
  });

  it('is refused when it is cut inside a character', async () => {
    const bytes = iconv.encode(fileWith(name), 'utf-16le', { addBOM: true });
    await expect(csvValues(bytes.subarray(0, -5))).rejects.toThrow('UTF-16LE text, but line 2 is damaged');
  });
});

describe('a file in a code page', () => {
  it.each(['Jürgen Weiß', 'José', 'Émile Größe'])(
    'is read when all Latin code pages say %s',
    async (name) => {
      expect(await csvValues(iconv.encode(fileWith(name), 'windows-1252'))).toEqual(rowsWith(name));
    },
  );

  it.each([
    '£950 or -£5m',
    '950 € or 62\u00a0000\u00a0€',
    '€5 in €',
    'Pay (£)',
    '¥500 or 50¢',
    'Müller paid €5',
  ])('is read as Windows-1252 when its other signs are those of money: %s', async (text) => {
    expect(await csvValues(iconv.encode(fileWith(text), 'windows-1252'))).toEqual(rowsWith(text));
  });

  it.each([
    ['windows-1250', 'Ł. Nowak'],
    ['windows-1250', 'PAWEŁ1'],
    ['windows-1250', '5 Łodz'],
    ['windows-1251', '5 Ђура'],
    ['gbk', '５5'],
    ['iso-8859-15', '€5 each'],
    ['windows-1252', 'Núñez paid €5'],
    ['windows-1250', 'Dvořák'],
    ['windows-1251', 'Иванова'],
    ['windows-1251', 'йд'],
    ['windows-1254', 'Işık'],
    ['shift_jis', '山田'],
    ['gbk', '王伟'],
    ['macintosh', 'José'],
    ['cp850', 'Müller'],
  ])('asks for the encoding of %s (%s), and is read with it', async (encoding, name) => {
    const bytes = iconv.encode(fileWith(name), encoding);
    await expect(csvValues(bytes)).rejects.toMatchObject({
      needsEncoding: true,
      message: expect.stringMatching(/^people\.csv cannot be read\. Line 2 is not UTF-8.*--encoding/),
    });
    expect(await csvValues(bytes, { encoding })).toEqual(rowsWith(name));
  });

  it('names the line of a stray byte among UTF-8', async () => {
    const bytes = Buffer.concat([Buffer.from(fileWith('Zoë')), Buffer.from('2,José\n', 'latin1')]);
    await expect(csvValues(bytes)).rejects.toThrow('Line 3 is not UTF-8');
  });

  it('refuses an encoding that is unknown or does not fit', async () => {
    const bytes = Buffer.from(fileWith('Núñez'), 'latin1');
    await expect(csvValues(bytes, { encoding: 'klingon' })).rejects.toThrow(
      '"klingon" is not a known encoding',
    );
    await expect(csvValues(bytes, { encoding: 'utf-8' })).rejects.toThrow('Line 2 is not utf-8 text');
  });
});
