// Two public tables, which are not part of the project. Each trial takes a run of their rows.
import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialOf } from '../../sample/fields/dates.ts';
import { Chance } from './chance.ts';
import type { TableKind } from './tables.ts';

function read(file: string, kind: Omit<TableKind, 'make'>): TableKind {
  const [headers, ...lines] = parse(readFileSync(file));
  const isDate = (column: number) => headers[column] === 'date';
  const valueOf = (text: string, column: number) =>
    isDate(column) ? serialOf(text) : kind.roles[column] === 'measure' ? Number(text) : text;
  return {
    ...kind,
    mostRows: lines.length,
    make({ seed, rows }) {
      const first = new Chance(seed, 'first row').between(0, lines.length - rows);
      return {
        headers,
        formats: headers.map((_, column) => (isDate(column) ? 'DATE:yyyy-mm-dd' : '')),
        rows: lines.slice(first, first + rows).map((line) => line.map(valueOf)),
      };
    },
  };
}

export const realTables = (folder: string): TableKind[] => [
  read(join(folder, 'airports.csv'), {
    name: 'airports',
    roles: ['id', 'name', 'text', 'category', 'category', 'measure', 'measure'],
    privateColumns: ['latitude', 'longitude'],
    groupings: ['state', 'iata'],
  }),
  read(join(folder, 'seattle-weather.csv'), {
    name: 'Seattle weather',
    roles: ['id', 'measure', 'measure', 'measure', 'measure', 'category'],
    privateColumns: ['precipitation', 'temp_max'],
    groupings: ['weather'],
    isLog: true,
  }),
];
