// Measures how many harmful slips get through, and how much ordinary work stops.
// docs/maintainers/simulation.md explains the options.
import { parseArgs } from 'node:util';
import { ensureDist } from '../../local/build/dist.ts';
import { BARS, lineOf, measure, ratesOf, wrongIn } from './measure.ts';
import { realTables } from './real-tables.ts';

const { values: options } = parseArgs({
  options: {
    slips: { type: 'string', default: '100' },
    edits: { type: 'string', default: '100' },
    from: { type: 'string', default: '0' },
    real: { type: 'string' },
    tell: { type: 'boolean', default: false },
  },
});

function wholeNumber(name: string): number {
  if (!/^\d+$/.test(options[name])) throw new Error(`--${name} takes a whole number, such as 100.`);
  return Number(options[name]);
}

await ensureDist();
const { slips, edits } = measure({
  slips: wholeNumber('slips'),
  edits: wholeNumber('edits'),
  from: wholeNumber('from'),
  tables: options.real ? realTables(options.real) : undefined,
  onResult: (result) => options.tell && result.isWrong && console.log(lineOf(result)),
});

const BREAKDOWNS = [
  [slips, 'kind', 'Harmful slip'],
  [slips, 'size', 'Rows that it touches'],
  [slips, 'harm', 'Worst harm'],
  [slips, 'table', 'Slips by table'],
  [edits, 'kind', 'Ordinary work'],
  [edits, 'table', 'Work by table'],
] as const;
for (const [results, by, heading] of BREAKDOWNS)
  if (results.length > 0) console.log(`\n${ratesOf(results, by, heading)}`);

// The trials of one setup share one list of ticks.
const firstPublishes = [...new Set([...slips, ...edits].map(({ firstTicks }) => firstTicks))];
const ticked = firstPublishes.filter((ticks) => ticks.length > 0);
console.log(`\n${ticked.length} of ${firstPublishes.length} first publishes needed a tick.`);
if (options.tell) for (const message of ticked.flat()) console.log(message);

const isMet = (results, bar) => wrongIn(results).length <= bar * results.length;
process.exitCode = isMet(slips, BARS.slips) && isMet(edits, BARS.edits) ? 0 : 1;
