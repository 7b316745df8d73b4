import { computed, signal } from '@preact/signals';
import { failedFinding, type CheckGroup, type ProbeResult } from '../../shared/self-check.ts';
import { counted } from '../../shared/wording.ts';
import { call } from '../bridge.ts';
import { BY_HAND } from './by-hand.ts';
import { probeLink } from './link.ts';
import { probeBrowser, probeSpeed } from './probes.ts';

export interface Section {
  title: string;
  findings: ProbeResult[];
}

const onServer = (group: CheckGroup) => () => call('runCheck', { group });

const PARTS: Record<string, () => Promise<ProbeResult[]>> = {
  'This browser': probeBrowser,
  'Apps Script': onServer('script'),
  Cells: onServer('cells'),
  'Batches and metadata': onServer('batches'),
  // The link's scratch clone is trashed by the next part, with that part's own.
  'Publishing and revealing': async () => [...(await onServer('engine')()), ...(await probeLink())],
  'A big paste': onServer('size'),
  'Speed and size': probeSpeed,
};

export const PART_COUNT = Object.keys(PARTS).length;
export const sections = signal<Section[]>([]);
/** The title of the part that is running. */
export const running = signal<string>();

const findings = computed(() => sections.value.flatMap((section) => section.findings));
export const failures = computed(() => findings.value.filter(({ passed }) => !passed));

export const summary = computed(() => {
  const all = counted(findings.value.length, 'automatic check');
  return failures.value.length === 0 ? `All ${all} passed.` : `${failures.value.length} of ${all} failed.`;
});

export async function runChecks(): Promise<void> {
  sections.value = [];
  for (const [title, probe] of Object.entries(PARTS)) {
    running.value = title;
    const found = await probe().catch((error: unknown) => [
      failedFinding(`"${title}" ran to the end`, error),
    ]);
    sections.value = [...sections.value, { title, findings: found }];
  }
  running.value = undefined;
}

const lineOf = ({ title, passed, detail }: ProbeResult) =>
  `${passed ? 'ok    ' : 'FAILED'} ${title}${detail ? `: ${detail}` : ''}`;

export const report = (): string =>
  [
    'ColumnSeal installation check',
    summary.value,
    ...sections.value.flatMap((section) => ['', section.title, ...section.findings.map(lineOf)]),
    '',
    'Not checked: try these by hand',
    ...BY_HAND.map(({ title, how }) => `[ ]    ${title}: ${[how].flat().join(' ')}`),
    '',
  ].join('\n');
