import type { Value } from '../shared/cells.ts';
import { LIMITS } from '../shared/limits.ts';
import { at } from '../shared/failure.ts';
import { figure } from '../shared/wording.ts';
import { demand, type Field } from './field.ts';
import * as f from './fields.ts';
import { generate, type SampleOptions, type SampleSheet } from './table.ts';

/** Texts that a spreadsheet, a CSV file or a web page is apt to take for something else. */
export const AWKWARD_TEXTS = [
  ...['=1+1', '+44 20 7946 0000', '-2', '@home', "'quoted", "''"],
  ...['007', '1e3', '0E8', '1234567890123456789', '50%', '$5', 'TRUE', '2024-02-29', '12:30', '#N/A'],
  ...[' padded ', ' ', 'two\nlines', 'tab\there', 'no\u00a0break', 'a,b;c', 'say "hi"', 'back\\slash'],
  ...['<b>bold</b> &amp;', '</script>', '__proto__', 'null', '_x0041_'],
  ...['Zoë', 'Zoe\u0308', '東京', 'שלום', '👩\u200d🔬'],
];

const AWKWARD_NUMBERS = [0, -1, 0.1 + 0.2, 1 / 3, 1e-9, 1e21, Number.MAX_SAFE_INTEGER, -123_456.789];

const anyKind = f.pick<Field<Value>>([f.integer(-9, 9), f.boolean(), f.pick(AWKWARD_TEXTS), () => '']);

const KINDS: [string, Field<Value>][] = [
  ['Awkward', f.pick(AWKWARD_TEXTS)],
  ['Number', f.oneIn(4, f.pick(AWKWARD_NUMBERS), f.decimal(-1e6, 1e6, 4))],
  ['Date', f.date('1950-01-01', '2049-12-31')],
  ['Boolean', f.boolean()],
  ['Mixed', (draw) => anyKind(draw)(draw)],
  ['Money', f.column(f.decimal(-500, 99_999), { format: 'CURRENCY:$#,##0.00' })],
  ['Sparse', f.oneIn(5, f.fullName())],
  ['Moment', f.dateTime()],
  ['Time', f.time()],
  ['Percent', f.column(f.decimal(0, 1, 3), { format: 'PERCENT:0.0%' })],
  [
    'Text',
    f.characters([1, 200], { classes: ['lower', 'upper', 'digits', 'symbols', 'space'], list: 'éß語😀' }),
  ],
];

/**
 * A sheet named Grid. Its first column, Id, is unique and never blank; the others take the kinds in turn,
 * under headers such as "Awkward 2". A larger grid with the same seed holds the smaller one.
 */
export function mixedGrid({ columns, ...options }: SampleOptions & { columns: number }): SampleSheet {
  const fits = Number.isInteger(columns) && columns >= 1 && columns <= LIMITS.columns;
  demand(fits, 'mixedGrid', `from 1 to ${figure(LIMITS.columns)} columns`);
  const definition: Record<string, Field<Value>> = { Id: f.serialId('R') };
  for (let place = 2; place <= columns; place++) {
    const [kind, field] = at(KINDS, (place - 2) % KINDS.length);
    definition[`${kind} ${place}`] = field;
  }
  return generate('Grid', definition, options);
}
