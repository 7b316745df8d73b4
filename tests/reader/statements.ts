// Three made-up masters of the kind that people send statements from, and one reader of each.
import { exportXlsx } from '../../local/files/export.ts';
import { exec, settingsFor, world } from '../support/addon.ts';
import { shown, spreadsheet } from '../support/sheets.ts';

const pounds = (value) => shown(value, 'CURRENCY', '"£"#,##0.00');
export const dollars = (value) => shown(value, 'CURRENCY', '"$"#,##0.00');
const euros = (value) => shown(value, 'CURRENCY', '#,##0.00 [$€-1]');
const percent = (value) => shown(value, 'PERCENT', '0.0%');
const hours = (value) => shown(value / 24, 'TIME', '[h]:mm');
export const dmy = (serial) => shown(serial, 'DATE', 'dd/mm/yyyy');
export const NEW_YEAR_2026 = 46_023;

const FIRST = [
  'José',
  'Amara',
  'Chloé',
  'Dev',
  'Eilidh',
  'Farid',
  'Greta',
  'Hana',
  'Ivo',
  'Jun',
  'Kofi',
  'Lena',
];
const LAST = ['Álvarez', 'Brandt', 'Chen', 'Dubois', 'Eze', 'Fischer', 'Gupta', 'Haddad', 'Iversen', 'Jones'];
export const nameOf = (index) => `${FIRST[index % 12]} ${LAST[(index + Math.floor(index / 60)) % 10]}`;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const cents = (amount) => Math.round(amount * 100) / 100;

const EARNINGS = ['Basic pay', 'Overtime', 'Shift allowance', 'Travel allowance', 'Bonus'];
const DEDUCTIONS = ['Income tax', 'National Insurance', 'Pension', 'Student loan'];
const PAY_HEADERS = [
  'Id',
  'Name',
  'Team',
  'Office',
  'Job title',
  'Pay date',
  'Tax code',
  'Hours worked',
  ...EARNINGS,
  'Gross pay',
  ...DEDUCTIONS,
  'Total deductions',
  'Net pay',
  'Pension rate',
  'Gross this year',
  'Tax this year',
  'Message',
];

function payRow(index) {
  const earnings = [2850 + index * 13, cents(212.4 + index), 95, 48.6, 300];
  const gross = cents(earnings.reduce((a, b) => a + b));
  const deductions = [0.14, 0.056, 0.05, 0.03].map((rate) => cents(gross * rate));
  const taken = cents(deductions.reduce((a, b) => a + b));
  return [
    ...[
      `E${1001 + index}`,
      nameOf(index),
      ['Dispatch', 'Finance', 'Sales'][index % 3],
      'Leeds',
      'Senior coordinator',
    ],
    ...[dmy(NEW_YEAR_2026 + 89), '1257L', hours(162.5 + index)],
    ...[...earnings, gross, ...deductions, taken, cents(gross - taken)].map(pounds),
    ...[percent(0.05), pounds(cents(gross * 12)), pounds(cents(deductions[0] * 12))],
    'Your overtime for the stocktake in February is included. The new pension rate applies from April.',
  ];
}

export const PAYSLIPS = {
  rows: [PAY_HEADERS, ...times(120, payRow)],
  encrypt: PAY_HEADERS.slice(6),
  keysByRow: 'Id',
  reader: 'E1001',
  statement: {
    title: 'Payslip, March 2026',
    sender: 'Northgate Logistics Ltd (made up)',
    text: 'Paid into your account on 31 March. Questions go to payroll, on extension 214.',
    totals: ['Gross pay', 'Total deductions', 'Net pay'],
  },
};

const SUBJECTS = ['English', 'Mathematics', 'Biology', 'History', 'French', 'Art and design'];
const COMMENTS = [
  'Works steadily, and asks good questions. Longer answers would gain from a plan before the first sentence.',
  '',
  'A strong term. Ready for the harder problems at the end of each chapter.',
  'Much improved.',
];

export const MARKS = {
  rows: [
    ['Login', 'Pupil', 'Class', 'Term', 'Subject', 'Mark', 'Grade', 'Attendance', 'Comment'],
    ...times(30 * 12, (index) => {
      const mark = 52 + ((index * 17) % 45);
      return [
        `p${Math.floor(index / 12)}`,
        nameOf(Math.floor(index / 12)),
        '9B',
        index % 12 < 6 ? 'Autumn term' : 'Spring term',
        SUBJECTS[index % 6],
        mark,
        'DCBAA'[Math.floor(mark / 10) - 5],
        percent(1 - (index % 5) / 50),
        COMMENTS[index % 4],
      ];
    }),
  ],
  // Nothing is public.
  copy: [],
  encrypt: ['Pupil', 'Class', 'Term', 'Subject', 'Mark', 'Grade', 'Attendance', 'Comment'],
  keysByRow: 'Login',
  reader: 'p0',
  statement: {
    title: 'School report',
    sender: 'Riverside Academy (made up)',
    text: 'Marks are out of 100. Parents’ evening is on Thursday 23 April.',
    averages: ['Mark', 'Attendance'],
    groupBy: 'Term',
    newestFirst: true,
  },
};

const CUSTOMERS = [
  'Alder & Finch',
  'Brasserie Léon',
  'Copperfield Tools',
  'Düsseldorf Optik',
  'Evergreen Clinics',
];

export const COMMISSIONS = {
  rows: [
    ['Partner', 'Date', 'Customer', 'Invoice', 'Sale', 'Rate', 'Commission'],
    ...times(66 * 4, (index) => {
      const [sale, rate] = [
        cents(900 + ((index * 7919) % 9000) + index / 100),
        [0.05, 0.075, 0.1][index % 3],
      ];
      const money = index % 7 === 0 ? euros : dollars;
      return [
        ['Harbour Partners', 'Ibis Trading', 'Juniper Sales', 'Kestrel Agency'][index % 4],
        dmy(NEW_YEAR_2026 + Math.floor(index / 3)),
        CUSTOMERS[index % 5],
        `INV-${4000 + index}`,
        money(sale),
        percent(rate),
        money(cents(sale * rate)),
      ];
    }),
  ],
  encrypt: ['Date', 'Customer', 'Invoice', 'Sale', 'Rate', 'Commission'],
  keysByRow: 'Partner',
  reader: 'Harbour Partners',
  statement: {
    title: 'Commission statement',
    sender: 'Lumen Software (made up)',
    text: 'First quarter of 2026. We pay each currency separately, within 30 days.',
    totals: ['Sale', 'Commission'],
    groupBy: 'Date',
    newestFirst: true,
  },
};

/** A ledger is in the order of its dates. Where those are encrypted, the owner is asked about that, and accepts it. */
export function execInAnyOrder(google, settings) {
  try {
    return exec(google, settings);
  } catch (error) {
    const asked = [
      ...error.message.matchAll(/in the order of the private column .* add "(.+?)" to settings/g),
    ];
    if (asked.length === 0) throw error;
    return exec(google, { ...settings, accepted: asked.map(([, id]) => id) });
  }
}

/** Publishes one sheet, `S`, and more that are given like it. `key` is that of `reader`, or else all the keys. */
export function publishedAs({
  rows,
  reader = undefined,
  statement = undefined,
  locale = 'en_US',
  more = {},
  ...choice
}) {
  const master = spreadsheet('master', { S: rows, ...more });
  const { google } = world([master], { history: false, trace: false, clone: { locale } });
  const sheets = ['S', ...Object.keys(more)].map((name) => ({ name, copy: ['*'], ...choice }));
  const list = execInAnyOrder(google, {
    ...settingsFor(...sheets),
    clone: { id: 'clone', portable: true, statement },
  });
  const own = list.filter(({ group }) => group === reader);
  return {
    google,
    list,
    key: [...new Set(own.map(({ privateKey }) => privateKey))].join('\n'),
    download: async () => Buffer.from(await exportXlsx(google.drive.export('clone'))),
  };
}
