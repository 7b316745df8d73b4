import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { importFile } from '../../local/files/import.ts';
import { BLOCK_CELLS } from '../../local/files/resource.ts';
import { Folder } from '../../local/google/folder.ts';
import { Google } from '../../local/google/google.ts';
import { workbookOf } from '../support/commissions.ts';
import { valuesOf } from './cells.ts';
import { firstRow, partsOf, zip } from './workbook.ts';

vi.mock('node:v8', { spy: true });

let path = '';
beforeEach(() => void (path = mkdtempSync(join(tmpdir(), 'columnseal-folder-'))));
afterEach(() => rmSync(path, { recursive: true }));

async function openFolder(files: Record<string, string | Uint8Array> = {}, encoding?: string) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(path, name), text);
  const google = new Google({ history: false });
  const warnings: string[] = [];
  const folder = new Folder(path, google, 'owner', (warning) => warnings.push(warning));
  await folder.load(encoding);
  return { drive: google.drive, folder, warnings };
}

describe('a folder as a Drive', () => {
  it('reads, saves and reopens a file of many blocks as it would a whole one', async () => {
    const rows = (count: number) =>
      Array.from({ length: count }, (_, row) => `${row},"é ${row}",$${row}.50,2024-02-29\n`).join('');
    // The gap is longer than a block, so that one block has no rows at all.
    const text = `Id,Name,Pay,Day\n${rows(1500)}${'\n'.repeat(BLOCK_CELLS * 0.6)}${rows(500)}`;
    const { drive, folder } = await openFolder({ 'big.csv': text });
    drive.add(await importFile('whole.csv', Buffer.from(text)), { owner: 'owner' });
    const dataOf = ({ sheets }: ReturnType<typeof drive.export>) =>
      JSON.stringify(sheets?.[0]?.data?.[0]?.rowData);
    const whole = dataOf(drive.export('whole'));
    expect(dataOf(drive.export('big'))).toBe(whole);

    folder.save();
    expect(readdirSync(path)).toEqual(['big.csv', 'whole.json']);
    expect(dataOf(JSON.parse(readFileSync(join(path, 'whole.json'), 'utf8')))).toBe(whole);
    expect(dataOf((await openFolder()).drive.export('whole'))).toBe(whole);
  });

  it('keeps a workbook as it is under its whole name, and converts it when asked', async () => {
    const bytes = await workbookOf({ Staff: [['Id'], [7]] });
    const { drive } = await openFolder({ 'staff.xlsx': Buffer.from(bytes) });
    const { spreadsheet, content } = drive.item('staff.xlsx');
    expect([spreadsheet, content?.bytes]).toEqual([undefined, Buffer.from(bytes)]);
    for (const resource of [content?.convert?.(), content?.convert?.(), drive.export('staff')])
      expect(resource?.sheets?.[0]?.data?.[0]?.rowData?.[1]?.values?.[0]?.userEnteredValue).toEqual({
        numberValue: 7,
      });
  });

  it('makes room for rows that lie outside the grid that a file states', async () => {
    const rowData = [{}, { values: [{}, { userEnteredValue: { numberValue: 7 } }] }];
    const properties = { gridProperties: { rowCount: 1, columnCount: 1 } };
    const sheets = [{ properties, data: [{ startRow: 3, startColumn: 1, rowData }] }];
    const { drive } = await openFolder({ 'a.json': JSON.stringify({ sheets }) });
    const [sheet] = drive.export('a').sheets ?? [];
    expect(sheet?.properties?.gridProperties).toEqual({ rowCount: 5, columnCount: 3 });
    expect(sheet?.data?.[0]?.rowData?.[4]?.values?.[2]?.effectiveValue).toEqual({ numberValue: 7 });
  });

  it('applies an encoding only to the files that need one', async () => {
    const files = { 'old.csv': Buffer.from('Zoë', 'latin1'), 'new.csv': 'Zoë' };
    const { drive } = await openFolder(files, 'windows-1252');
    expect(['old', 'new'].map((id) => valuesOf(drive.export(id)))).toEqual([[['Zoë']], [['Zoë']]]);
  });

  it('keeps the euro sign of JSON in Windows-1252', async () => {
    const file = Buffer.from('{"properties":{"title":"Pay in \x80"}}', 'latin1');
    const { drive } = await openFolder({ 'a.json': file }, 'windows-1252');
    expect(drive.export('a').properties?.title).toBe('Pay in €');
  });

  it.each([
    ['utf8', '😀一\ufffd'],
    ['utf16le', '😀一é'],
  ] as const)('reads %s JSON with long runs of wide characters', async (as, wide) => {
    const rows = Array.from({ length: 60 }, (_, row) => [`${row}${wide.repeat(5000)}`]);
    const rowData = rows.map(([stringValue]) => ({ values: [{ effectiveValue: { stringValue } }] }));
    const text = `\ufeff${JSON.stringify({ sheets: [{ properties: {}, data: [{ rowData }] }] })}`;
    const { drive } = await openFolder({ 'a.json': Buffer.from(text, as) }, 'utf-16');
    expect(valuesOf(drive.export('a'))).toEqual(rows);
  });

  it('gives the warnings of a file once, when it is opened', async () => {
    const { drive, warnings } = await openFolder({ 'pay.csv': 'Name;Pay;Grade\nAnn;52.000;2.1\n' });
    expect(warnings).toEqual([]);
    drive.open('pay', 'owner', 'read');
    drive.open('pay', 'owner', 'read');
    expect(warnings).toEqual([expect.stringMatching(/^pay.csv: In column B/)]);
  });

  it('refuses a file with a damaged row each time, and never saves over it', async () => {
    const good = JSON.stringify({ values: [{ userEnteredValue: { stringValue: 'x'.repeat(40_000) } }] });
    const text = `{"sheets":[{"properties":{},"data":[{"rowData":[${`${good},`.repeat(20)}["Ann"]]}]}]}`;
    const { drive, folder } = await openFolder({ 'a.json': text });
    const open = () => drive.open('a', 'owner', 'write');
    expect(open).toThrow(/^a.json cannot be read.*rowData.20 should be Object/);
    expect(open).toThrow('rowData.20 should be Object');
    folder.save();
    expect(readFileSync(join(path, 'a.json'), 'utf8')).toBe(text);
  });

  it.each([
    ['a.csv', async () => 'a,b\n'.repeat(6000)],
    ['a.xlsx', () => zip(partsOf(firstRow('<c><v>1</v></c>'.repeat(12_000))))],
  ])('refuses %s if it would fill the heap, with the limit and the cure', async (name, content) => {
    const statistics = { ...getHeapStatistics(), heap_size_limit: 2_800_000 };
    vi.mocked(getHeapStatistics).mockReturnValueOnce(statistics);
    const { drive } = await openFolder({ [name]: await content() });
    expect(() => drive.open('a', 'owner', 'read')).toThrow(
      `${name} cannot be read. It has 12,000 cells, and the limit is 10,000 with the memory that Node has. Split it, or set NODE_OPTIONS=--max-old-space-size=512.`,
    );
  });
});
