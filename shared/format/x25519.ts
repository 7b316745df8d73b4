// Builds X25519 from noble's Montgomery ladder. noble's ready-made `x25519` would also bundle the Edwards curve, for a
// precomputed table that we never use.
import { pow } from '@noble/curves/abstract/modular.js';
import { montgomery } from '@noble/curves/abstract/montgomery.js';

const P = (BigInt(1) << BigInt(255)) - BigInt(19);

/** RFC 7748, section 5. */
function adjustScalarBytes(scalar: Uint8Array) {
  const bytes = Uint8Array.from(scalar);
  bytes[0] = (bytes[0] ?? 0) & 248;
  bytes[31] = ((bytes[31] ?? 0) & 127) | 64;
  return bytes;
}

export const x25519 = /* @__PURE__ */ montgomery({
  P,
  type: 'x25519',
  powPminus2: (x) => pow(x, P - BigInt(2), P),
  adjustScalarBytes,
});
