// A master and a clone made of awkward values, and the engine's own jobs between them.
import { cellOf, type Cell } from '../../shared/cells.ts';
import type { CloneWithKeys, RevealTarget } from '../../shared/contract.ts';
import { addressOf, generateKey, parseKey } from '../../shared/format/keys.ts';
import { Mismatch } from '../../shared/self-check.ts';
import { random, WORK_DEADLINE } from '../google/execution.ts';
import { advance, type Job, type Work } from '../jobs/job.ts';
import { approve } from '../publish/approve/approve.ts';
import { plan } from '../publish/plan/plan.ts';
import { read } from '../publish/read/snapshot.ts';
import { begin } from '../publish/write/begin.ts';
import { settleRevision } from '../publish/write/revision.ts';
import { publishWork } from '../publish/write/work.ts';
import { releaseKeptFile } from '../memory/kept.ts';
import { readRevision } from '../memory/record.ts';
import { RecordFile } from '../memory/record-file.ts';
import { createRevealJob, revealResult, revealWork } from '../reveal/job.ts';
import { AWKWARD, writeCells } from './awkward.ts';
import type { Scratch } from './scratch.ts';

export const SHEET = 'Published';
export const ROWS: Cell[][] = [
  ['Id', 'Plain', 'Encrypted'].map((header) => cellOf(header)),
  ...AWKWARD.map((cell, index) => [cellOf(index + 1), cell, cell]),
];

function finish(job: Job, work: Work): void {
  advance(job, work, WORK_DEADLINE);
  if (job.phase !== 'done') throw new Mismatch('A job of a few rows ran out of time.');
}

export class Rehearsal {
  readonly access: CloneWithKeys;
  private readonly scratch: Scratch;
  private readonly key = generateKey(random);

  constructor(scratch: Scratch) {
    this.scratch = scratch;
    this.access = { cloneId: scratch.spreadsheet().id, keys: [this.key] };
  }

  get clone() {
    return { file: { id: this.access.cloneId }, title: SHEET };
  }

  publish(rows: Cell[][], { portable = false } = {}): void {
    const master = this.scratch.sheet(rows.length, 3);
    writeCells(master, rows);
    const sheet = {
      name: master.title,
      renameAs: SHEET,
      headerRow: 1,
      copy: ['Id', 'Plain'],
      encrypt: ['Encrypted'],
    };
    const settings = {
      clone: { ...this.clone.file, portable },
      masters: [{ id: master.file.id, sheets: [sheet] }],
    };
    const ownAddresses = () => [addressOf(parseKey(this.key))];
    // The same awkward values are published both plain and encrypted, which the comparison rightly doubts.
    const consent = {
      accepts: () => true,
      cureFor: () => '',
      keeps: () => false,
      mayReplace: () => true,
      ownAddresses,
    };
    try {
      const { job } = begin(approve(plan(read(settings, { id: '/check', rememberedKeys: [] })), consent));
      finish(job, publishWork(job));
      settleRevision(job);
      if (readRevision(this.access.cloneId).isLost) throw new Mismatch('The record could not be read back.');
    } finally {
      const kept = releaseKeptFile(this.access.cloneId);
      if (kept) this.scratch.adopt(kept);
      new RecordFile(this.access.cloneId).erase();
    }
  }

  reveal(target: RevealTarget) {
    const job = createRevealJob(this.access, target);
    if (target === 'private') this.scratch.adopt(job.staging.file);
    finish(job, revealWork(job, this.access.keys));
    return revealResult(job);
  }
}
