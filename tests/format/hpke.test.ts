import { Chacha20Poly1305 } from '@hpke/chacha20poly1305';
import { CipherSuite, DhkemX25519HkdfSha256, HkdfSha256 } from '@hpke/core';
import fc from 'fast-check';
import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { hpkeOpen, hpkeSeal, keyPairOf } from '../../shared/format/hpke.ts';

const suite = new CipherSuite({
  kem: new DhkemX25519HkdfSha256(),
  kdf: new HkdfSha256(),
  aead: new Chacha20Poly1305(),
});
const bytes = fc.uint8Array({ maxLength: 100 });
const secrets = fc.uint8Array({ minLength: 32, maxLength: 32 });
const buffer = (array) => Uint8Array.from(array).buffer;

test('an independent library opens what we seal', () =>
  fc.assert(
    fc.asyncProperty(secrets, bytes, bytes, bytes, async (secret, info, aad, message) => {
      const sealed = hpkeSeal(keyPairOf(secret).address, info, aad, message, randomBytes);
      const recipientKey = await suite.kem.importKey('raw', buffer(secret), false);
      const opened = await suite.open(
        { recipientKey, enc: buffer(sealed.slice(0, 32)), info: buffer(info) },
        buffer(sealed.slice(32)),
        buffer(aad),
      );
      expect(new Uint8Array(opened)).toEqual(message);
    }),
    { numRuns: 25 },
  ));

test('we open what an independent library seals, and only with the same key, info and data', () =>
  fc.assert(
    fc.asyncProperty(secrets, bytes, bytes, bytes, async (secret, info, aad, message) => {
      const key = keyPairOf(secret);
      const recipientPublicKey = await suite.kem.importKey('raw', buffer(key.address), true);
      const { enc, ct } = await suite.seal(
        { recipientPublicKey, info: buffer(info) },
        buffer(message),
        buffer(aad),
      );
      const sealed = Uint8Array.of(...new Uint8Array(enc), ...new Uint8Array(ct));
      expect(hpkeOpen(key, info, aad, sealed)).toEqual(message);
      expect(hpkeOpen(keyPairOf(randomBytes(32)), info, aad, sealed)).toBeUndefined();
      expect(hpkeOpen(key, Uint8Array.of(...info, 0), aad, sealed)).toBeUndefined();
      expect(hpkeOpen(key, info, Uint8Array.of(...aad, 0), sealed)).toBeUndefined();
    }),
    { numRuns: 25 },
  ));
