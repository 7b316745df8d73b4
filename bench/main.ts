import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { DIST, ensureDist, ROOT } from '../local/build/dist.ts';
import { at } from '../shared/failure.ts';
import { figure } from '../shared/wording.ts';
import { countActions } from './actions.ts';
import type { CellRates } from './cells.ts';
import { countSmallCalls, ENCRYPTED, type measureJobs } from './jobs.ts';
import type { measurePeople } from './people.ts';
import { measureWaiting } from './waiting.ts';

const SIZES = [10_000, 20_000, 100_000, 450_000];
const HEAP_SIZES = [10_000, 100_000, 450_000];
const NO_JIT = ['--jitless', '--no-expose-wasm'];
const JOBS = ['publish', 'reveal'] as const;

type Jobs = ReturnType<typeof measureJobs>;

function measure<T>(flags: string[], ...args: string[]): T {
  const command = [
    ...flags,
    '--max-old-space-size=6000',
    join(ROOT, 'bin/run.mjs'),
    'bench/part.ts',
    ...args,
  ];
  return JSON.parse(
    execFileSync(process.execPath, command, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }),
  ) as T;
}

const whole = (value: number) => figure(Math.round(value));
const megabytes = (bytes: number) => (bytes / 1e6).toFixed(1);

function printTable(title: string, header: string[], rows: string[][]): void {
  console.log(`\n${title}\n`);
  for (const row of [header, header.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
}

function printPeople(): void {
  const rows = [1_000, 10_000].map((count) => {
    const costs = [[], NO_JIT].map((flags) =>
      measure<ReturnType<typeof measurePeople>>(flags, 'people', String(count)),
    );
    const { people, columns } = at(costs, 0);
    return [
      figure(count),
      ...costs.map((cost) => (((cost.people.seconds - cost.columns.seconds) * 1000) / count).toFixed(2)),
      whole(people.boxCharacters / count),
      whole((people.recordCharacters - columns.recordCharacters) / count),
      `${people.calls} and ${columns.calls}`,
      people.seconds.toFixed(1),
    ];
  });
  printTable(
    'A firm in five levels: what each person adds to a publish with column keys',
    [
      'People',
      'ms',
      'ms, no JIT',
      'Characters in the clone',
      'In the record',
      'Sheets calls, with people and without',
      'Seconds in all',
    ],
    rows,
  );
}

await ensureDist();
console.log(
  `Measured on the stand-in, not on Google. Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model ?? 'unknown'}.`,
);

// `npm run bench -- people` measures that alone.
if (process.argv[2] === 'people') {
  printPeople();
  process.exit(0);
}

if (process.argv[2] !== 'waiting')
  printTable("The owner's actions", ['', 'Count', 'Bar'], await countActions());
// `npm run bench -- actions` gives those alone.
if (process.argv[2] === 'actions') process.exit(0);

printTable('Waiting', ['', 'Count', 'Bar'], await measureWaiting());
// `npm run bench -- waiting` gives the counts alone.
if (process.argv[2] === 'waiting') process.exit(0);

const withJit = measure<CellRates>([], 'cells');
const jitless = measure<CellRates>(NO_JIT, 'cells');
const rateRow = (label: string, ours: keyof CellRates, peer: keyof CellRates) => [
  label,
  ...[withJit, jitless].flatMap((rates) => [
    whole(rates[ours]),
    whole(rates[peer]),
    (rates[ours] / rates[peer]).toFixed(ours === 'bmOpen' ? 1 : 0),
  ]),
];
printTable(
  'Cells a second',
  ['', 'Ours', 'Peer', 'Times', 'Ours, no JIT', 'Peer, no JIT', 'Times'],
  [
    rateRow('Encrypt', 'encrypt', 'peerEncrypt'),
    rateRow('Decrypt', 'decrypt', 'peerDecrypt'),
    rateRow('Bare cipher, the ceiling for Encrypt', 'bare', 'peerEncrypt'),
    rateRow("Open bmCrypter's cells", 'bmOpen', 'peerDecrypt'),
  ],
);

const timings = SIZES.map((rows) => ({ rows, jobs: measure<Jobs>([], 'jobs', String(rows)) }));
printTable(
  'Whole jobs',
  [
    'Job',
    'Rows',
    'Seconds',
    'µs a cell',
    'Times the peer',
    'Sheets calls',
    'MB sent',
    'MB received',
    'Largest body, MB',
  ],
  JOBS.flatMap((job) =>
    timings.map(({ rows, jobs: { [job]: cost } }) => [
      job,
      figure(rows),
      cost.seconds.toFixed(1),
      ((cost.seconds * 1e6) / (rows * 10)).toFixed(1),
      whole(
        (rows * ENCRYPTED.length) /
          cost.seconds /
          (job === 'publish' ? withJit.peerEncrypt : withJit.peerDecrypt),
      ),
      String(cost.calls),
      ...[cost.sent, cost.received, cost.largestBody].map(megabytes),
    ]),
  ),
);

const heaps = HEAP_SIZES.map((rows) => measure<Jobs>(['--expose-gc'], 'heap', String(rows)));
printTable(
  'Most heap in a step, MB',
  ['Job', ...HEAP_SIZES.map((rows) => `${figure(rows)} rows`)],
  JOBS.map((job) => [job, ...heaps.map((jobs) => megabytes(jobs[job].heap))]),
);

printPeople();

console.log(`\nThree small sheets from two masters: ${countSmallCalls()} Sheets calls.`);
for (const file of ['Code.js', 'sidebar.html'])
  console.log(`${file}: ${whole(statSync(join(DIST, file)).size / 1000)} KB.`);
