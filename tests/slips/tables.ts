// The kinds of table that the trials start from. All their rows are made up.
import * as f from '../../sample/fields.ts';
import { DOLLARS, staffSheet, team } from '../../sample/staff.ts';
import { generate, type SampleSheet } from '../../sample/table.ts';
import type { Role } from './sheet.ts';

export interface TableKind {
  name: string;
  make(options: { seed: number; rows: number }): Pick<SampleSheet, 'headers' | 'formats' | 'rows'>;
  /** One for each column. */
  roles: Role[];
  privateColumns: string[];
  /** The columns that an owner might give keys by. */
  groupings: string[];
  /** Its rows are events, so next month's export has none of this month's. */
  isLog?: boolean;
  /** How many rows `make` can give, if there is a limit. */
  mostRows?: number;
}

const CENTS = { format: 'CURRENCY:$#,##0.00' };
const defined = (name, definition) => (options) => generate(name, definition, options);
const sentence = (...parts: string[][]) => {
  const fields = parts.map((words) => f.pick(words));
  return (draw) => fields.map((field) => field(draw)).join(' ');
};

/** Forty different names, of which each row takes the one that its number in `column` stands for. */
function nameBy(column: string) {
  const { rows } = generate('Names', { Name: f.unique(f.fullName()) }, { seed: column, rows: 40 });
  return ({ row }) => rows[row[column] % rows.length][0];
}

const staff: TableKind = {
  name: 'staff',
  make: staffSheet,
  roles: ['id', 'name', 'category', 'category', 'contact', 'date', 'measure', 'money', 'money', 'measure'],
  privateColumns: ['Salary', 'Bonus', 'Promotion advice'],
  groupings: ['Team', 'Id'],
};

const gradebook: TableKind = {
  name: 'gradebook',
  make: defined('Marks', {
    Pupil: f.unique(f.integer(240_000, 259_999)),
    Name: f.fullName(),
    Class: f.pick(['7A', '7B', '7C', '8A', '8B', '8C', '9A', '9B']),
    Email: f.email('Name'),
    Absences: f.pick([0, 1, 2, 3, 4, 7, 12], [9, 6, 4, 3, 2, 1, 1]),
    Homework: f.oneIn(12, '', f.pick([1, 2, 3, 4, 5, 6], [2, 5, 7, 4, 2, 1])),
    Test: f.integer(4, 20),
    Mark: f.pick(['A', 'B', 'C', 'D', 'F'], [3, 6, 6, 3, 1]),
    Comment: f.oneIn(
      3,
      sentence(
        ['Works hard', 'Is often late', 'Has improved', 'Needs help', 'Talks too much', 'Does well'],
        ['in algebra,', 'in group work,', 'on Mondays,', 'since the autumn,', 'in written tasks,'],
        ['so call home.', 'and knows it.', 'as agreed.', 'but lacks confidence.', 'see last report.'],
      ),
    ),
  }),
  roles: ['id', 'name', 'category', 'contact', 'measure', 'measure', 'measure', 'measure', 'text'],
  privateColumns: ['Homework', 'Test', 'Mark', 'Comment'],
  groupings: ['Pupil', 'Class'],
};

const commission: TableKind = {
  name: 'commission lines',
  make: defined('Lines', {
    Date: f.date('2026-03-01', '2026-03-31'),
    'Rep id': f.integer(101, 140),
    Rep: nameBy('Rep id'),
    Customer: f.company(),
    Product: f.pick(['Licence', 'Support plan', 'Training', 'Hardware', 'Renewal'], [5, 3, 1, 2, 6]),
    Units: f.pick([1, 2, 3, 5, 10, 25], [8, 5, 3, 3, 2, 1]),
    Amount: f.column((draw) => f.round(draw.row.Units * f.decimal(90, 1400)(draw), 0.01), CENTS),
    Commission: f.column((draw) => f.round(draw.row.Amount * f.pick([0.03, 0.05, 0.08])(draw), 0.01), CENTS),
    Status: f.pick(['Paid', 'Due', 'Disputed', ''], [12, 6, 1, 2]),
  }),
  roles: ['date', 'party', 'party', 'text', 'category', 'measure', 'money', 'money', 'category'],
  privateColumns: ['Amount', 'Commission'],
  groupings: ['Rep id'],
  isLog: true,
};

const members: TableKind = {
  name: 'members, no id',
  make: defined('Members', {
    Name: f.fullName(),
    Town: f.city(),
    Section: f.pick(['Rowing', 'Sailing', 'Juniors', 'Social', ''], [5, 4, 3, 3, 1]),
    Joined: f.date('1995-01-01', '2026-06-30'),
    Born: f.date('1940-01-01', '2012-12-31'),
    Phone: f.oneIn(4, '', f.phone()),
    Email: f.email('Name'),
    Donation: f.column(f.oneIn(2, f.pick([10, 20, 25, 50, 75, 100, 250, 1000])), DOLLARS),
    Notes: f.oneIn(
      5,
      sentence(
        ['Asked about', 'Is behind with', 'Complained of', 'Was let off', 'Has paid'],
        ['the mooring fee', 'the bar bill', 'the subscription', 'the locker rent'],
        ['in March.', 'last year.', 'twice.', 'after an illness.', 'by letter.'],
      ),
    ),
  }),
  roles: ['name', 'text', 'category', 'date', 'date', 'contact', 'contact', 'money', 'text'],
  privateColumns: ['Born', 'Phone', 'Donation', 'Notes'],
  groupings: ['Section', 'Email'],
};

const payroll: TableKind = {
  name: 'payroll, numbered',
  make: defined('Payroll', {
    No: f.sequence(),
    'First name': f.firstName(),
    'Last name': f.lastName(),
    Department: team,
    Hours: f.pick([16, 20, 24, 32, 37.5, 40], [1, 2, 1, 2, 6, 5]),
    Rate: f.column(f.decimal(14, 62), CENTS),
    'Gross pay': f.column(({ row }) => f.round(row.Hours * row.Rate * 4.33, 0.01), CENTS),
    Account: f.template('##-##-## ########'),
    Postcode: f.postcode(),
  }),
  roles: ['running number', 'name', 'name', 'category', 'measure', 'money', 'money', 'contact', 'contact'],
  privateColumns: ['Rate', 'Gross pay', 'Account'],
  groupings: ['Department'],
};

const visits: TableKind = {
  name: 'visits, no id',
  make: defined('Visits', {
    When: f.dateTime('2026-05-01', '2026-05-31'),
    Room: f.integer(1, 12),
    Clinician: nameBy('Room'),
    Patient: f.fullName(),
    Reason: f.pick(['Back pain', 'Asthma', 'Diabetes check', 'Anxiety', 'Vaccination', 'Migraine', 'Rash']),
    Minutes: f.pick([10, 15, 20, 30, 45], [4, 6, 4, 2, 1]),
    Fee: f.column(f.oneIn(6, '', f.pick([35, 48, 60, 85, 120])), DOLLARS),
    Attended: f.boolean(0.9),
  }),
  roles: ['date', 'party', 'party', 'name', 'category', 'measure', 'money', 'measure'],
  privateColumns: ['Patient', 'Reason', 'Fee'],
  groupings: ['Clinician'],
  isLog: true,
};

export const MADE_UP_TABLES = [staff, gradebook, commission, members, payroll, visits];
