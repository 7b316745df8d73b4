import { bech32m } from '@scure/base';
import { expect, test } from 'vitest';
import { parseSettings } from '../../shared/settings.ts';
import { failureOf, script, settingsFor, world } from '../support/addon.ts';
import { spreadsheet } from '../support/sheets.ts';

const addressOfBytes = (bytes) => bech32m.encode('cspub', bech32m.toWords(bytes));

test.each([
  ['low-order', addressOfBytes(new Uint8Array(32))],
  ['non-canonical', addressOfBytes(new Uint8Array(32).fill(0x99))],
])('a %s address is refused at every way in, and nothing is written', (_, address) => {
  const { google, owner } = world([
    spreadsheet('master', {
      People: [
        ['Name', 'Pay'],
        ['Al', 10],
        ['Bo', 20],
      ],
    }),
  ]);
  const before = google.drive.export('clone');
  const columns = [
    { name: 'Name', action: 'copy' },
    { name: 'Pay', action: 'encrypt', keys: ['HR'] },
  ];
  const named = {
    ...settingsFor({ name: 'People', columns }),
    keys: [{ name: 'HR', kind: 'address', address }],
  };
  const plain = settingsFor({ name: 'People', copy: ['Name'], encrypt: ['Pay'] });
  const byMaker = `([settings, address]) => {
    settings.masters[0].sheets[0].generatePrivateKey = () => address;
    return ColumnSeal.newCrypter({ settings }).exec();
  }`;
  const ways = [
    [() => parseSettings(JSON.stringify(named)), 'settings.keys[0].address'],
    [
      () => script(google, '(settings) => ColumnSeal.newCrypter({ settings }).exec()', named),
      'settings.keys[0].address',
    ],
    [() => script(google, byMaker, [plain, address]), 'The key for "Pay"'],
    [() => owner.publish(named), 'That address'],
  ];
  for (const [enter, place] of ways) {
    const { message } = failureOf(enter);
    expect(message).toContain(place);
    expect(message).toContain('not safe to use');
  }
  expect(google.drive.export('clone')).toEqual(before);
});
