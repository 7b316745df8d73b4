import { randomBytes } from 'node:crypto';
import decodeQR from 'qr/decode.js';
import { expect, test } from 'vitest';
import { QrCode } from '../../client/ui/KeyLink.tsx';
import { generateKey } from '../../shared/format/keys.ts';
import { personalLink } from '../../shared/links.ts';

const PIXELS = 4;

test('the squares that are drawn scan as the link', () => {
  const text = personalLink('https://school.example/marks/', '1'.repeat(44), generateKey(randomBytes));
  const { viewBox, children: path } = QrCode({ text, label: '' }).props;
  const width = PIXELS * Number(viewBox.split(' ')[2]);
  const dark = new Set(path.props.d.match(/\d+ \d+/g));
  const data = Uint8Array.from({ length: width * width * 3 }, (_, byte) => {
    const pixel = Math.floor(byte / 3);
    return dark.has(`${Math.floor((pixel % width) / PIXELS)} ${Math.floor(pixel / width / PIXELS)}`)
      ? 0
      : 255;
  });
  expect(decodeQR({ width, height: width, data })).toBe(text);
});
