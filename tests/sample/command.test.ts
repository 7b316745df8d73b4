import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { main } from '../../local/commands/sample.ts';
import { importFile } from '../../local/files/import.ts';
import { sampleSpreadsheets } from '../../local/sample.ts';
import { mixedGrid } from '../../sample/grid.ts';
import { shuffle } from '../../sample/shuffle.ts';
import { valuesOf } from '../files/cells.ts';

let folder = '';
const saved = (name: string) => importFile(name, readFileSync(join(folder, 'out', name)));
const run = (...args: string[]) => main(['--out', 'out', ...args]);

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'columnseal-sample-'));
  vi.stubEnv('npm_lifecycle_event', 'sample');
  vi.stubEnv('INIT_CWD', folder);
  vi.spyOn(console, 'log').mockImplementation(() => undefined);
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

describe('the sample command', () => {
  it('writes the same masters as the playground, in the folder that npm was called from', async () => {
    await run('--seed', '42', '--rows', '7', '--locale', 'de');
    expect(readdirSync(join(folder, 'out'))).toHaveLength(3);
    for (const master of sampleSpreadsheets({ seed: 42, rows: 7, locale: 'de' }))
      expect(await saved(`${master.spreadsheetId}.json`)).toEqual(master);
  });

  it('replaces its own files and no others', async () => {
    await run('--rows', '1');
    await run('--rows', '2');
    writeFileSync(join(folder, 'out', 'sample-vacancies.json'), '{"properties":{"title":"Real"}}');
    await expect(run('--rows', '3')).rejects.toThrow('sample-vacancies.json exists and is not sample data');
    expect(valuesOf(await saved('sample-staff.json'))).toHaveLength(3);
  });

  it.each(['mine.mjs', 'mine.js', 'mine.ts'])(
    'takes the example definition from any folder, as %s',
    async (name) => {
      copyFileSync(new URL('../../examples/sample-definition.mjs', import.meta.url), join(folder, name));
      await run('--definition', name, '--rows', '10');
      const shop = await saved('shop.json');
      expect(shop.properties?.title).toBe('Shop (made up)');
      expect(valuesOf(shop, 0).map(([, product]) => product)).toEqual([
        'Product',
        'Kettle',
        'Toaster',
        'Blender',
      ]);
      expect(valuesOf(shop, 1)).toHaveLength(11);
    },
  );

  it('hands a definition the mixed grid, the shuffle and its inverse', async () => {
    const source = `export default (f) => {
      const grid = f.mixedGrid({ columns: 12 });
      const mixed = f.shuffle(grid.rows, 7);
      const back = f.unshuffle(mixed, 7);
      return { id: 'g', sheets: [grid, { ...grid, name: 'Mixed', rows: mixed }, { ...grid, name: 'Back', rows: back }] };
    };`;
    writeFileSync(join(folder, 'grid.mjs'), source);
    await run('--definition', 'grid.mjs', '--seed', '5', '--rows', '20');
    const { headers, rows } = mixedGrid({ seed: 5, rows: 20, columns: 12 });
    const file = await saved('g.json');
    expect([0, 1, 2].map((sheet) => valuesOf(file, sheet))).toEqual([
      [headers, ...rows],
      [headers, ...shuffle(rows, 7)],
      [headers, ...rows],
    ]);
  });

  it.each([
    ['(f) => ({ id: "a", sheets: [f.mixedGrid({ columns: 2, locale: "xx" })] })', 'the locale "xx"'],
    [
      '(f) => ({ id: "a", sheets: [{ ...f.mixedGrid({ columns: 2 }), rows: 5 }] })',
      'sheets.0.rows needs Array',
    ],
    ['{}', 'Its default export must be a function'],
    ['() => ({ id: "a" })', 'masters.0.sheets is missing'],
    ['() => ({ id: "../a", sheets: [{ name: "S", columns: {} }] })', 'masters.0.id needs an id of letters'],
    ['() => ({ id: "a", sheets: [{ name: "S", columns: { A: ({ row }) => row.A } }] })', 'circle: "A" → "A"'],
  ])('says what is wrong with the definition %s', async (source, message) => {
    writeFileSync(join(folder, 'bad.mjs'), `export default ${source};`);
    await expect(run('--definition', 'bad.mjs')).rejects.toThrow(message);
    expect(readdirSync(folder)).toEqual(['bad.mjs']);
  });

  it.each([
    [['--rows', 'many'], '--rows takes a whole number, not "many"'],
    [['--rows', '5000000'], 'Ask for fewer rows'],
    [['--locale', 'xx'], 'no sample data for the locale "xx"'],
    [['--definition', 'absent.mjs'], 'There is no definition file at'],
    [['--out', ''], 'Give a folder with --out'],
  ])('refuses %j', async (args, message) => {
    await expect(run(...args)).rejects.toThrow(message);
  });
});
