import { x25519 as readyMade } from '@noble/curves/ed25519.js';
import { expect, test } from 'vitest';
import { randomFrom } from '../../shared/format/random.ts';
import { x25519 } from '../../shared/format/x25519.ts';

test("it agrees with noble's ready-made X25519, and leaves the secret as it was", () => {
  const random = randomFrom('x25519');
  for (let round = 0; round < 20; round++) {
    const [secret, point] = [random(32), random(32)];
    const before = secret.slice();
    expect(x25519.getSharedSecret(secret, point)).toEqual(readyMade.getSharedSecret(before, point));
    expect(secret).toEqual(before);
  }
});

test('it refuses a point of low order', () => {
  expect(() => x25519.getSharedSecret(new Uint8Array(32).fill(1), new Uint8Array(32))).toThrow(/invalid/);
});
