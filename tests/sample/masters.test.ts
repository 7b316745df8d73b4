import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { accountSheets } from '../../sample/accounts.ts';
import { mixedGrid } from '../../sample/grid.ts';
import { sampleMasters, staffSheet } from '../../sample/masters.ts';
import { shuffle, unshuffle } from '../../sample/shuffle.ts';
import { cellOf } from '../../shared/cells.ts';
import { columnOf, distinct } from './values.ts';

const OPTIONS = { seed: 1, rows: 300 };

describe('the sample masters', () => {
  it('are marked as made up, and have the rows asked for in every sheet', () => {
    const outline = sampleMasters(OPTIONS).map(({ id, title, sheets }) => [
      id,
      title,
      ...sheets.map(({ name, rows }) => `${name} ${rows.length}`),
    ]);
    expect(outline).toEqual([
      ['sample-staff', 'Staff (made up)', 'People 300'],
      ['sample-accounts', 'Accounts (made up)', 'North 300', 'South 300'],
      ['sample-vacancies', 'Vacancies (made up)', 'Vacancies 300'],
    ]);
  });

  it('start as the docs show', () => {
    const { headers, rows } = staffSheet({ seed: 1, rows: 1 });
    expect([headers.join(), rows.join()]).toEqual([
      'Id,Name,Team,Office,Email,Started,Grade,Salary,Bonus,Promotion advice',
      'E00001,Ewald Beahan,Engineering,London,ewald.beahan1@example.com,43776,4,80600,0,Needs a support plan',
    ]);
  });

  it('pay by grade, and give everyone an id and an address of their own', () => {
    const sheet = staffSheet(OPTIONS);
    const payOf = (grade: number) =>
      sheet.rows.filter((row) => row[6] === grade).map((row) => Number(row[7]));
    for (const grade of [1, 2, 3, 4])
      expect(Math.max(...payOf(grade))).toBeLessThan(Math.min(...payOf(grade + 2)));
    for (const header of ['Id', 'Email']) expect(distinct(columnOf(sheet, header))).toHaveLength(300);
  });

  it('have two regions with the same headers in another order, and one more in the south', () => {
    const [north = [], south = []] = accountSheets(OPTIONS).map(({ headers }) => headers);
    const shared = south.filter((header) => header !== 'Manager');
    expect(shared).not.toEqual(north);
    expect(distinct(shared)).toEqual(distinct(north));
    expect(south).toContain('Manager');
  });

  it('change their names with the locale, and nothing else', () => {
    const [english, japanese] = [staffSheet(OPTIONS), staffSheet({ ...OPTIONS, locale: 'ja-JP' })];
    expect(columnOf(japanese, 'Name').join()).not.toMatch(/[a-z]/i);
    expect(columnOf(japanese, 'Salary')).toEqual(columnOf(english, 'Salary'));
    expect(() => staffSheet({ ...OPTIONS, locale: 'xx' })).toThrow('"xx". Choose one of en, de, es, fr, ja.');
  });
});

describe('the mixed grid', () => {
  it('has every kind of value, and holds any smaller grid', () => {
    const { rows, formats, headers } = mixedGrid({ ...OPTIONS, columns: 30 });
    const kinds = rows.flatMap((row) => row.map((value, column) => cellOf(value, formats[column]).kind));
    expect(distinct(kinds)).toEqual(['blank', 'boolean', 'date', 'datetime', 'number', 'text', 'time']);
    expect(distinct(headers)).toHaveLength(30);
    expect(mixedGrid({ seed: 1, rows: 5, columns: 3 }).rows).toEqual(
      rows.slice(0, 5).map((row) => row.slice(0, 3)),
    );
  });

  it('needs a column', () => {
    expect(() => mixedGrid({ ...OPTIONS, columns: 0 })).toThrow('from 1 to 18,278 columns');
  });
});

it('a shuffle is undone by the same seed', () => {
  fc.assert(
    fc.property(
      fc.array(fc.anything(), { maxLength: 30 }),
      fc.oneof(fc.string(), fc.integer()),
      (items, seed) => {
        expect(unshuffle(shuffle(Object.freeze(items), seed), seed)).toEqual(items);
      },
    ),
  );
});
