import { afterEach, describe, expect, it, vi } from 'vitest';
import type { Definition } from '../../sample/field.ts';
import * as f from '../../sample/fields.ts';
import { mixedGrid } from '../../sample/grid.ts';
import { sampleMasters } from '../../sample/masters.ts';
import type { Seed } from '../../sample/stream.ts';
import { generate } from '../../sample/table.ts';
import { columnOf, valuesOf } from './values.ts';

const table = (definition: Definition<Record<string, unknown>>, seed: Seed = 1, rows = 21) =>
  generate('Test', definition, { seed, rows });
const noise = f.normal();

describe('a seed', () => {
  afterEach(() => {
    vi.useRealTimers();
    vi.unstubAllEnvs();
  });

  it('gives the same rows on any day and in any time zone', () => {
    const offsets = new Set<number>();
    function madeAt(now: string, zone: string) {
      vi.stubEnv('TZ', zone);
      vi.setSystemTime(now);
      offsets.add(new Date().getTimezoneOffset());
      const options = { seed: 'same', rows: 30 };
      const fakerDates = valuesOf(({ faker }) => faker.date.past().toISOString(), 5);
      return [sampleMasters(options), mixedGrid({ ...options, columns: 12 }), fakerDates];
    }
    const expected = madeAt('2025-01-15T12:00:00Z', 'UTC');
    expect(madeAt('2031-07-01T23:59:00Z', 'Pacific/Kiritimati')).toEqual(expected);
    expect(madeAt('1999-12-31T00:01:00Z', 'America/Los_Angeles')).toEqual(expected);
    expect(offsets.size).toBe(3);
  });

  it('is the same as a number and as typed, and differs from others', () => {
    expect(table({ A: noise }, ' 42 ')).toEqual(table({ A: noise }, 42));
    expect(table({ A: noise }, 'Zoe\u0308')).toEqual(table({ A: noise }, 'Zoë'));
    expect(table({ A: noise }, 43)).not.toEqual(table({ A: noise }, 42));
  });

  it('gives a column the same values whatever is added around or below it', () => {
    const before = table({ A: noise, Name: f.fullName() });
    const after = table({ New: ({ row }) => row.A, Name: f.fullName(), Other: noise, A: noise }, 1, 40);
    for (const name of before.headers)
      expect(columnOf(after, name).slice(0, 21)).toEqual(columnOf(before, name));
  });

  it('can be replaced or dropped by one column', () => {
    const definition = { Own: f.column(noise, { seed: 7 }), Free: f.column(noise, { seed: null }) };
    expect(columnOf(table(definition, 1), 'Own')).toEqual(columnOf(table(definition, 2), 'Own'));
    expect(columnOf(table(definition, 1), 'Free')).not.toEqual(columnOf(table(definition, 1), 'Free'));
  });
});

describe('a definition', () => {
  it('lets a field read later fields, and leaves helpers out', () => {
    const definition: Definition<{ Pay: number; Day: number; Grade: number }> = {
      Pay: ({ row }) => row.Grade * 100,
      Day: f.date('2024-02-29', '2024-02-29'),
      Grade: f.column(f.sequence(), { helper: true }),
    };
    expect(generate('Test', definition, { seed: 1, rows: 2 })).toEqual({
      name: 'Test',
      headers: ['Pay', 'Day'],
      formats: ['', 'DATE:yyyy-mm-dd'],
      rows: [
        [100, 45_351],
        [200, 45_351],
      ],
    });
  });

  it('makes a value once, however often it is read', () => {
    const sheet = table({ Copy: ({ row }) => row.A, A: noise });
    expect(columnOf(sheet, 'Copy')).toEqual(columnOf(sheet, 'A'));
  });

  it('is refused for a circle, naming only the fields in it', () => {
    const circle = () => table({ Out: ({ row }) => row.A, A: ({ row }) => row.B, B: ({ row }) => row.A });
    expect(circle).toThrow('In the sheet "Test", fields depend on each other in a circle: "A" → "B" → "A".');
  });

  it.each<[Record<string, unknown>, string]>([
    [{ A: f.email<{ Nmae: string }>('Nmae') }, '"A" reads "Nmae", which is not a column'],
    [{ A: () => NaN }, '"A" gave NaN'],
    [{ A: () => undefined }, '"A" gave undefined'],
    [{ A: f.fullName }, '"A" gave a JavaScript function'],
    [{ A: 5 }, '"A" is not a field'],
    [{ A: f.column(noise, { format: '0.00' }) }, 'the format of "A" is not like'],
    [{}, 'there is no column to write'],
  ])('is refused with the field at fault: %#', (definition, message) => {
    expect(() => table(definition as Definition<Record<string, unknown>>)).toThrow(message);
  });

  it('is refused for a size that no sheet has', () => {
    expect(() => table({ A: noise }, 1, 1.5)).toThrow('a whole number from 0 up, not 1.5');
    expect(() => table({ A: noise }, 1, 20_000_000)).toThrow('pass the 20,000,000 cells');
  });
});
