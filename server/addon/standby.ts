// A setup with deputies has one schedule, which one member's trigger runs. The others' triggers stand by, and the first
// to find that it has stopped, as when that member's account was closed, takes the schedule over.
import { collecting, failedWith } from '../../shared/failure.ts';
import { HOUR } from '../google/execution.ts';
import { missingAuthorization, recordedHosts } from '../google/triggers.ts';
import { inSetup, type Setup } from '../memory/setups.ts';
import { readStatus, updateStatus, type Status } from '../memory/status.ts';
import { currentTeam, inTurn, ownMember } from '../memory/team.ts';
import { ensureTrigger } from './trigger.ts';

/** An hourly trigger that has been silent for this long has missed two turns. */
const SILENCE = 2.5 * HOUR;

export function standBy(setup: Setup): void {
  if (!currentTeam() || !readStatus(setup).schedule || recordedHosts().includes(setup.hostId)) return;
  if (!missingAuthorization()) collecting([], () => ensureTrigger(setup.hostId));
}

/** Whether this trigger is to run the setup's schedule now. */
export function claimSchedule(setup: Setup, triggerId: string): boolean {
  const isFree = ({ schedule, turnAt = 0 }: Status) =>
    schedule?.triggerId === triggerId || Date.now() - turnAt > SILENCE;
  const claim = () => {
    const status = readStatus(setup);
    // An owner who is being removed may have lost the files, and would hold on to the schedule only to fail.
    if (!status.schedule || !isFree(status) || ownMember()?.asked) return false;
    updateStatus(setup, { schedule: { ...status.schedule, triggerId }, turnAt: Date.now() });
    return true;
  };
  try {
    return inSetup(setup, () => !currentTeam() || (isFree(readStatus(setup)) && inTurn(claim)));
  } catch (error) {
    // A colleague is at work, and the user's other setups must still have their turns.
    if (failedWith(error, 'busy')) return false;
    throw error;
  }
}
