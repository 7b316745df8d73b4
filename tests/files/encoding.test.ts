import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { csvValues } from './cells.ts';

const fileWith = (name: string) => `Id,Name\r\n1,${name}\r\n`;
const rowsWith = (name: string) => [
  ['Id', 'Name'],
  [1, name],
];

describe('the encoding of a file', () => {
  it.each(['', '\ufeff'])('is UTF-8 unless another is given, with the mark %j', async (mark) => {
    const name = 'Zoë 一上 😀 \ufffd';
    expect(await csvValues(mark + fileWith(name))).toEqual(rowsWith(name));
  });

  it.each([
    ['windows-1252', 'José paid €5', 2],
    ['windows-1250', 'Dvořák', 2],
    ['windows-1251', 'Иванова', 2],
    ['shift_jis', '山田', 2],
    ['macintosh', 'José', 2],
    ['cp850', 'Müller', 2],
    ['utf-16', 'Zoë 😀', 1],
    ['utf-16le', 'Ann', 1],
    ['utf-16be', 'Ann', 1],
    ['utf-32', 'Zoë 😀', 1],
  ])('is asked for if it is %s (%s), and is then used', async (encoding, name, line) => {
    const bytes = iconv.encode(fileWith(name), encoding);
    await expect(csvValues(bytes)).rejects.toMatchObject({
      needsEncoding: true,
      message: expect.stringMatching(`^people.csv cannot be read. Line ${line} is not UTF-8.*--encoding`),
    });
    expect(await csvValues(bytes, { encoding })).toEqual(rowsWith(name));
  });

  it('is not doubted because a value is padded with zero bytes', async () => {
    expect(await csvValues(fileWith('Ann\0\0\0\0'))).toEqual(rowsWith('Ann\0\0\0\0'));
  });

  it('is refused when it is unknown or does not fit', async () => {
    const bytes = Buffer.from(fileWith('Núñez'), 'latin1');
    await expect(csvValues(bytes, { encoding: 'klingon' })).rejects.toThrow(
      '"klingon" is not a known encoding',
    );
    await expect(csvValues(bytes, { encoding: 'utf-8' })).rejects.toThrow('Line 2 is not utf-8 text');
  });
});
