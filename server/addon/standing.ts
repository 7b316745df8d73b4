// How a setup stands, as the home screen tells it. None of it needs a spreadsheet to be read.
import { PEOPLE } from '../../shared/contract/people.ts';
import type { Standing } from '../../shared/contract/screens.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { GroupSet } from '../memory/groups.ts';
import type { Setup } from '../memory/setups.ts';
import { readStatus, type Status } from '../memory/status.ts';
import { readSummary } from '../send/log.ts';
import { overdueSince } from './due.ts';
import { unfinishedJobs } from './jobs.ts';

function queuedFor(setup: Setup, cloneId: string): number {
  const { held, queued = 0 } = readSummary(setup, cloneId);
  return held?.isQuota ? queued : 0;
}

export function standingOf(setup: Setup, status: Status = readStatus(setup)): Standing & { stamp: string } {
  const { aim, isBehind, publishedAt, readers, lastRun, schedule, unsavedKeys } = status;
  const readerSets = readers?.sets.map((one) => ({
    ...one,
    waiting: Math.max(0, one.count - new GroupSet(readers.cloneId, one.set).countHandedOut()),
    queued: one.set === PEOPLE ? queuedFor(setup, readers.cloneId) : 0,
  }));
  const standing = { isBehind, publishedAt, readerSets, notices: status.notices };
  const rest = [
    lastRun,
    schedule,
    unsavedKeys,
    overdueSince(status),
    unfinishedJobs(setup).map(({ kind }) => kind),
  ];
  return {
    ...standing,
    aim,
    draftTurn: status.draftTurn,
    countedMessages: readers?.messages,
    stamp: digestOf(JSON.stringify([standing, rest]), 12),
  };
}
