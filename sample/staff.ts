import type { Definition } from './field.ts';
import * as f from './fields.ts';
import { generate, type SampleOptions, type SampleSheet } from './table.ts';

export const team = f.pick(
  ['Engineering', 'Sales', 'Support', 'Finance', 'Design', 'Legal'],
  [8, 5, 4, 2, 2, 1],
);
export const office = f.pick(['London', 'New York', 'Berlin', 'Tokyo', 'São Paulo'], [5, 4, 3, 2, 1]);
export const grade = f.pick([1, 2, 3, 4, 5, 6], [20, 28, 24, 15, 9, 4]);

export const PAY_BY_GRADE = { 1: 36_000, 2: 47_000, 3: 61_000, 4: 79_000, 5: 103_000, 6: 134_000 };
export const DOLLARS = { format: 'CURRENCY:$#,##0' };

interface Person {
  Id: string;
  Name: string;
  Team: string;
  Office: string;
  Email: string;
  Started: number;
  Grade: number;
  Salary: number;
  Bonus: number;
  'Promotion advice': string;
  Rating: number;
}

const payFactor = f.scaled(f.skewed(4), 0.9, 1.25);
const BONUS_BY_RATING = { 1: 0, 2: 0.02, 3: 0.05, 4: 0.09, 5: 0.15 };
const ADVICE_BY_RATING = {
  1: 'Needs a support plan',
  2: 'Not this year',
  3: 'Review in a year',
  4: 'Ready in six months',
  5: 'Promote now',
};

const PEOPLE: Definition<Person> = {
  Id: f.serialId('E'),
  Name: f.fullName(),
  Team: team,
  Office: office,
  Email: f.email('Name'),
  Started: f.date('2008-01-01', '2024-12-31'),
  Grade: grade,
  Salary: f.column((draw) => f.round(f.lookUp(PAY_BY_GRADE, draw.row.Grade) * payFactor(draw), 100), DOLLARS),
  Bonus: f.column(({ row }) => f.round(row.Salary * f.lookUp(BONUS_BY_RATING, row.Rating), 50), DOLLARS),
  'Promotion advice': ({ row }) => f.lookUp(ADVICE_BY_RATING, row.Rating),
  Rating: f.column(f.pick([1, 2, 3, 4, 5], [1, 4, 8, 5, 2]), { helper: true }),
};

export const staffSheet = (options: SampleOptions): SampleSheet => generate('People', PEOPLE, options);
