// Small clones as downloaded workbooks, and zip files to order.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js';
import { afterAll } from 'vitest';
import { exportXlsx } from '../../local/files/export.ts';
import { unpack } from '../../shared/workbook/archive.ts';
import { script, settingsFor, world } from '../support/addon.ts';
import { day, shown, spreadsheet } from '../support/sheets.ts';

const dollars = (value) => shown(value, 'CURRENCY', '"$"#,##0.00');

export const STAFF = [
  ['Name', 'Team', 'Pay', 'Note', 'Review'],
  ['Ada', 'Sales', dollars(1200.5), '=1+1', day(45_000)],
  ['Ben', 'Support', dollars(800), '<img src=x onerror=alert(1)>', day(45_010)],
  ['Cy', 'Sales', dollars(-10), '00123', ''],
];

/** Runs as the owner's script. */
function publish({ settings, password }) {
  if (password) for (const sheet of settings.masters[0].sheets) sheet.generatePrivateKey = () => password;
  return ColumnSeal.newCrypter({ settings }).exec();
}

/** Publishes `sheets`, each `{ rows, encrypt }` by its name. `keys` holds each key by its column or group. */
export function published({
  sheets = { Staff: { rows: STAFF, encrypt: ['Pay', 'Note', 'Review'] } },
  portable = true,
  password = undefined,
} = {}) {
  const entries = Object.entries(sheets);
  const master = spreadsheet('master', Object.fromEntries(entries.map(([name, { rows }]) => [name, rows])));
  const { google } = world([master], { history: false, trace: false });
  const choices = entries.map(([name, { rows, ...choice }]) => ({ name, copy: ['*'], ...choice }));
  const list = script(google, publish, {
    settings: { ...settingsFor(...choices), clone: { id: 'clone', portable } },
    password,
  });
  return {
    google,
    keys: Object.fromEntries(
      list.map(({ columnName, group, privateKey }) => [group ?? columnName, privateKey]),
    ),
    download: async () => Buffer.from(await exportXlsx(google.drive.export('clone'))),
  };
}

export async function zipOf(parts) {
  const zip = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false });
  for (const [name, content] of parts)
    await zip.add(name, new Uint8ArrayReader(new Uint8Array(Buffer.from(content))));
  return Buffer.from(await zip.close());
}

/** The same workbook, with the XML of the part whose name ends in `ending` changed. */
export async function withPart(bytes, ending, change) {
  const parts = [...(await unpack(bytes, () => true))];
  return zipOf(
    parts.map(([name, part]) => [name, name.endsWith(ending) ? change(Buffer.from(part).toString()) : part]),
  );
}

/** Call it at the top of a test file. It gives a function that names a file in a folder of its own, and may write it. */
export function useFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'columnseal-test-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, content = undefined) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
