import type { Definition } from './field.ts';
import * as f from './fields.ts';
import { generate, type SampleOptions, type SampleSheet } from './table.ts';

interface Account {
  'Account id': string;
  Company: string;
  Opened: number;
  'Account number': string;
  'Sort code': string;
  Currency: string;
  Rate: number;
  Balance: number;
}

const dollars = f.scaled(f.pareto(), 500, 750_000);

const NORTH: Definition<Account> = {
  'Account id': f.serialId('N'),
  Company: f.company(),
  Opened: f.date(),
  'Account number': f.unique(f.accountNumber()),
  'Sort code': f.sortCode(),
  Currency: f.currency(),
  Rate: f.rate('Currency'),
  Balance: f.column((draw) => f.round(dollars(draw) * draw.row.Rate, 0.01), { format: 'NUMBER:#,##0.00' }),
};

// The order differs and one column is added, as it happens when two offices keep their own sheets.
const SOUTH: Definition<Account & { Manager: string }> = {
  'Account id': f.serialId('S'),
  Company: NORTH.Company,
  Manager: f.fullName(),
  Currency: NORTH.Currency,
  Balance: NORTH.Balance,
  Rate: NORTH.Rate,
  'Sort code': NORTH['Sort code'],
  'Account number': NORTH['Account number'],
  Opened: NORTH.Opened,
};

export const accountSheets = (options: SampleOptions): SampleSheet[] => [
  generate('North', NORTH, options),
  generate('South', SOUTH, options),
];
