import type { Input } from '../../shared/contract.ts';
import type { CheckGroup, ProbeResult } from '../../shared/self-check.ts';
import { exclusively } from '../jobs/lock.ts';
import { batchProbes } from './batches.ts';
import { cellProbes } from './cells.ts';
import { engineProbes } from './engine.ts';
import { makeCheckLink } from './link.ts';
import { attempt, type Probes } from './probe.ts';
import { readersWorkProbes } from './readers-work.ts';
import { Scratch } from './scratch.ts';
import { scriptProbes } from './script.ts';
import { sizeProbes } from './size.ts';

const GROUPS: Record<CheckGroup, Probes> = {
  script: scriptProbes,
  cells: { ...cellProbes, ...readersWorkProbes },
  batches: batchProbes,
  engine: engineProbes,
  size: sizeProbes,
};

function runGroup(probes: Probes): ProbeResult[] {
  const scratch = new Scratch();
  const findings = Object.entries(probes).map(([title, probe]) => attempt(title, () => probe(scratch)));
  if (scratch.isEmpty) return findings;
  return [...findings, attempt('The scratch spreadsheets go to the trash', () => scratch.trashAll())];
}

export const checkHandlers = {
  // Under the lock, a second dialog cannot take this one's spreadsheets for leftovers.
  runCheck: ({ group }: Input<'runCheck'>) => exclusively(() => runGroup(GROUPS[group])),
  makeCheckLink: () => exclusively(makeCheckLink),
  echo: (input: Input<'echo'>) => input,
};
