// RFC 9180 in base mode, single-shot: DHKEM(X25519, HKDF-SHA256), HKDF-SHA256, ChaCha20-Poly1305.
import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { expand, extract } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { textToBytes } from './bytes.ts';
import type { Random } from './random.ts';
import { x25519 } from './x25519.ts';

const KEY_BYTES = 32;
const NOTHING = new Uint8Array(0);
const BASE_MODE = Uint8Array.of(0);
const KEM = concatBytes(textToBytes('HPKE-v1KEM'), Uint8Array.of(0, 0x20));
const SUITE = concatBytes(textToBytes('HPKE-v1HPKE'), Uint8Array.of(0, 0x20, 0, 1, 0, 3));

export interface KeyPair {
  secret: Uint8Array;
  address: Uint8Array;
}

export const keyPairOf = (secret: Uint8Array): KeyPair => ({
  secret,
  address: x25519.scalarMult(secret, x25519.GuBytes),
});

const labelledExtract = (suite: Uint8Array, salt: Uint8Array, label: string, material: Uint8Array) =>
  extract(sha256, concatBytes(suite, textToBytes(label), material), salt);

const labelledExpand = (
  suite: Uint8Array,
  key: Uint8Array,
  label: string,
  info: Uint8Array,
  length: number,
) => expand(sha256, key, concatBytes(Uint8Array.of(0, length), suite, textToBytes(label), info), length);

function cipherFor(
  agreed: Uint8Array,
  ephemeral: Uint8Array,
  address: Uint8Array,
  info: Uint8Array,
  aad: Uint8Array,
) {
  const extracted = labelledExtract(KEM, NOTHING, 'eae_prk', agreed);
  const shared = labelledExpand(KEM, extracted, 'shared_secret', concatBytes(ephemeral, address), KEY_BYTES);
  const context = concatBytes(
    BASE_MODE,
    labelledExtract(SUITE, NOTHING, 'psk_id_hash', NOTHING),
    labelledExtract(SUITE, NOTHING, 'info_hash', info),
  );
  const secret = labelledExtract(SUITE, shared, 'secret', NOTHING);
  const key = labelledExpand(SUITE, secret, 'key', context, KEY_BYTES);
  return chacha20poly1305(key, labelledExpand(SUITE, secret, 'base_nonce', context, 12), aad);
}

/** Returns the encapsulated key followed by the ciphertext. */
export function hpkeSeal(
  address: Uint8Array,
  info: Uint8Array,
  aad: Uint8Array,
  message: Uint8Array,
  random: Random,
): Uint8Array {
  const ephemeral = keyPairOf(random(KEY_BYTES));
  const agreed = x25519.getSharedSecret(ephemeral.secret, address);
  return concatBytes(
    ephemeral.address,
    cipherFor(agreed, ephemeral.address, address, info, aad).encrypt(message),
  );
}

/** Gives nothing unless `sealed` was made for this key, `info` and `aad`. */
export function hpkeOpen(
  key: KeyPair,
  info: Uint8Array,
  aad: Uint8Array,
  sealed: Uint8Array,
): Uint8Array | undefined {
  const ephemeral = sealed.subarray(0, KEY_BYTES);
  try {
    const agreed = x25519.getSharedSecret(key.secret, ephemeral);
    return cipherFor(agreed, ephemeral, key.address, info, aad).decrypt(sealed.subarray(KEY_BYTES));
  } catch {
    return undefined;
  }
}
