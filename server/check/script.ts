// Apps Script itself: its arithmetic, randomness, dates and stores.
import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { hex } from '@scure/base';
import { clockToSerial } from '../../shared/cells.ts';
import { bytesToText, textToBytes } from '../../shared/format/bytes.ts';
import { x25519 } from '../../shared/format/x25519.ts';
import { expectSame } from '../../shared/self-check.ts';
import { randomId } from '../google/execution.ts';
import {
  deleteRecord,
  documentStore,
  hasDocumentStore,
  readRecord,
  writeRecord,
} from '../google/properties.ts';
import { listTriggers, missingAuthorization, recordedHosts } from '../google/triggers.ts';
import { Zone } from '../google/zone.ts';
import { withDocumentLock } from '../memory/team.ts';
import type { Probes } from './probe.ts';

/** From RFC 7748, section 6.1. */
const SECRET = '77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a';
const PUBLIC = '8520f0098930a754748b7ddcb43ef75a0dbf3a0d26381af4eba4a98eaa9b4e6a';

/** From RFC 8439, section 2.8.2. The authentication code depends on every byte of the ciphertext. */
const CIPHER = {
  key: Uint8Array.from({ length: 32 }, (_, index) => 0x80 + index),
  nonce: '070000004041424344454647',
  aad: '50515253c0c1c2c3c4c5c6c7',
  text: "Ladies and Gentlemen of the class of '99: If I could offer you only one tip for the future, sunscreen would be it.",
  code: '1ae10b594f09e26a7e902ecbd0600691',
};

const RANDOM_UUID = /^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/i;

/** A zone, an instant, and what that zone's clocks showed. Sheets keeps a time of day as one on 30 December 1899. */
const CLOCKS = [
  ['America/New_York', '2024-03-10T07:00:00', '2024-03-10T03:00:00'],
  ['Asia/Kolkata', '2000-01-01T00:00:00', '2000-01-01T05:30:00'],
  ['Europe/London', '1969-01-15T12:00:00', '1969-01-15T13:00:00'],
  ['America/New_York', '1920-01-15T12:00:00', '1920-01-15T07:00:00'],
  ['America/New_York', '1899-12-30T14:30:00', '1899-12-30T09:30:00'],
  ['Etc/GMT', '1500-06-01T12:00:00', '1500-06-01T12:00:00'],
] as const;

export const scriptProbes: Probes = {
  'Key arithmetic gives the published answer'() {
    expectSame('X25519', hex.encode(x25519.getPublicKey(hex.decode(SECRET))), PUBLIC);
  },

  // The build rewrites the cipher's inner loop for speed.
  'The cipher, as built, gives the published answer'() {
    const cipher = () => chacha20poly1305(CIPHER.key, hex.decode(CIPHER.nonce), hex.decode(CIPHER.aad));
    const sealed = cipher().encrypt(textToBytes(CIPHER.text));
    expectSame('ChaCha20-Poly1305', hex.encode(sealed.subarray(-16)), CIPHER.code);
    expectSame('The decrypted text', bytesToText(cipher().decrypt(sealed)), CIPHER.text);
  },

  'UUIDs are of the random kind, and differ'() {
    const uuids = Array.from({ length: 20 }, () => Utilities.getUuid());
    expectSame('Distinct random UUIDs', new Set(uuids.filter((uuid) => RANDOM_UUID.test(uuid))).size, 20);
  },

  'Dates old and new convert between time zones'() {
    for (const [name, instant, clock] of CLOCKS) {
      const [zone, date] = [new Zone(name), new Date(`${instant}Z`)];
      const serial = clockToSerial(Date.parse(`${clock}Z`));
      expectSame(`${instant} in ${name}`, [zone.toSerial(date), zone.toDate(serial)], [serial, date]);
    }
  },

  "Your add-on storage, and this spreadsheet's under its lock, keep a long record"() {
    const text = 'é"\\😀'.repeat(1_000);
    try {
      writeRecord('check', text);
      expectSame('The record', readRecord('check'), text);
    } finally {
      deleteRecord('check');
    }
    expectSame('Whether this spreadsheet has storage, as deputies need', hasDocumentStore(), true);
    withDocumentLock(() => {
      try {
        documentStore.write('check', text);
        expectSame("This spreadsheet's record", documentStore.read('check'), text);
      } finally {
        documentStore.delete('check');
      }
    });
  },

  // It makes no trigger of its own, since that would take the one place that this spreadsheet has.
  "This spreadsheet's trigger is told from those of others"() {
    if (missingAuthorization()) return 'Not tried, since you have not allowed schedules';
    const here = SpreadsheetApp.getActiveSpreadsheet().getId();
    const listed = listTriggers();
    const own = listed.filter(({ hostId }) => hostId === here);
    expectSame(
      'Listed triggers of this spreadsheet',
      own.length,
      Math.min(1, recordedHosts().filter((id) => id === here).length),
    );
    const others = recordedHosts().filter((id) => id !== here).length;
    if (others === 0) return 'No other spreadsheet of yours has a schedule to compare with';
    return `Google lists ${listed.length - own.length} of the ${others} in your other spreadsheets`;
  },

  'The cache keeps what the picker hands over'() {
    const value = randomId();
    CacheService.getUserCache().put('check', value, 60);
    expectSame('The cached value', CacheService.getUserCache().get('check'), value);
  },
};
