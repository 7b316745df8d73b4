// Plays many weeks outside the test suite. docs/simulation.md explains the options.
import { parseArgs } from 'node:util';
import { ensureDist } from '../../local/build/dist.ts';
import { Google } from '../../local/google/google.ts';
import { RULES } from './rules.ts';
import { firstFinding, playWeek, reportOf } from './simulate.ts';

const { values: options } = parseArgs({
  options: {
    from: { type: 'string', default: '1' },
    weeks: { type: 'string', default: '100' },
    shrink: { type: 'string', default: '0' },
    tell: { type: 'boolean', default: false },
    without: { type: 'string', multiple: true },
    together: { type: 'boolean', default: false },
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

async function switchOff(words: string[]): Promise<boolean> {
  const { buildWithout } = await import('./switching.ts');
  const names = Object.keys(RULES).filter((name) =>
    words.some((word) => word === 'all' || name.includes(word)),
  );
  if (names.length === 0)
    throw new Error(`No rule has those words. The rules are:\n${Object.keys(RULES).join('\n')}`);
  let missed = 0;
  for (const group of options.together ? [names] : names.map((name) => [name])) {
    const played = firstFinding(await buildWithout(group.flatMap((name) => RULES[name])), seeds);
    const outcome = played
      ? `week ${played.seed}, ${played.error.message}`
      : `nothing in ${seeds.length} weeks`;
    console.log(`Without "${group.join('" and "')}": ${outcome}`);
    if (played && options.tell) console.log(`${reportOf(played)}\n`);
    if (!played) missed += 1;
  }
  return missed === 0;
}

process.exitCode = (await (options.without ? switchOff(options.without) : playAll())) ? 0 : 1;
