// Plays many weeks outside the test suite.
// docs/maintainers/simulation.md explains the options.
import { parseArgs } from 'node:util';
import { ensureDist } from '../../local/build/dist.ts';
import { Google } from '../../local/google/google.ts';
import { playWeek, reportOf } from './simulate.ts';

const { values: options } = parseArgs({
  options: {
    from: { type: 'string', default: '1' },
    weeks: { type: 'string', default: '100' },
    shrink: { type: 'string', default: '0' },
    tell: { type: 'boolean', default: false },
  },
});
const seeds = Array.from({ length: Number(options.weeks) }, (_, index) => Number(options.from) + index);

async function playAll(): Promise<boolean> {
  await ensureDist();
  const build = new Google().project;
  const totals: Record<string, number> = { weeks: seeds.length, findings: 0 };
  for (const seed of seeds) {
    const played = playWeek(build, seed, Number(options.shrink) * 1000);
    for (const [what, count] of Object.entries(played.counts)) totals[what] = (totals[what] ?? 0) + count;
    if (played.error) totals.findings += 1;
    if (played.error || options.tell) console.log(`${reportOf(played)}\n`);
  }
  const { user, system } = process.cpuUsage();
  console.log(
    JSON.stringify({ from: seeds[0], ...totals, 'CPU seconds': Math.round((user + system) / 1e6) }),
  );
  return totals.findings === 0;
}

process.exitCode = (await playAll()) ? 0 : 1;
