import type { Handlers } from '../../shared/contract.ts';
import type { HISTORY_INPUTS } from '../../shared/contract/history.ts';
import { Failure } from '../../shared/failure.ts';
import { userAddress } from '../google/permissions.ts';
import { eventsOf } from '../memory/events.ts';
import { factsOf, readEntries } from '../memory/history.ts';
import { readRevision } from '../memory/record.ts';
import type { Setup } from '../memory/setups.ts';
import { currentTeam } from '../memory/team.ts';
import { savedSettings } from './publishing.ts';

const cloneIdOf = (setup: Setup) => savedSettings(setup).clone.id ?? '';

export const historyHandlers: Handlers<keyof typeof HISTORY_INPUTS, Setup> = {
  readHistory(_, setup) {
    const cloneId = cloneIdOf(setup);
    const revision = readRevision(cloneId);
    const { history } = revision;
    return {
      past: history && {
        now: factsOf(revision).stored(),
        first: history.first,
        parts: history.parts,
        events: eventsOf(cloneId),
      },
      owner: currentTeam()?.founder.address ?? userAddress(),
    };
  },
  readEntries({ part }, setup) {
    const entries = readEntries(cloneIdOf(setup), part);
    if (entries) return { entries };
    throw new Failure(
      'changed',
      'Part of the history could not be read. Open History again. If this stays, the file "ColumnSeal record of …" was changed: restore its latest version in Drive.',
    );
  },
};
