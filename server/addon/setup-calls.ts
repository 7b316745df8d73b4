import type { Handlers, SETUP_INPUTS } from '../../shared/contract.ts';
import { Failure } from '../../shared/failure.ts';
import { checkLimit } from '../../shared/limits.ts';
import { quoted } from '../../shared/wording.ts';
import { randomId } from '../google/execution.ts';
import { exclusively } from '../jobs/lock.ts';
import { forgetSetAside } from '../memory/set-aside.ts';
import { forgetSettings } from '../memory/settings.ts';
import { listSetups, saveSetups, inSetup, type Setup } from '../memory/setups.ts';
import { forgetStatus, readStatus } from '../memory/status.ts';
import { actingFor, inTurn } from '../memory/team.ts';
import { forgetChoices } from '../send/choices.ts';
import { leaveTeam } from './deputies.ts';
import { forgetEverything } from './forget.ts';
import { hostId } from './host.ts';
import { endJob, forgetResult } from './jobs.ts';
import { setSchedule } from './schedule.ts';
import { endSending } from './sending.ts';
import { showSidebar } from './sidebar.ts';

const MOST_SETUPS = 10;

/** The setup that a call names. */
export function namedSetup(id: string): Setup {
  const host = hostId();
  if (id === '' || listSetups(host).some((entry) => entry.id === id)) return { hostId: host, id };
  throw new Failure('not-saved', 'This setup has been deleted. Close the sidebar, and open it again.');
}

/** Names a setup, and adds it to the list if it is new. */
function giveName({ hostId: host, id }: Setup, name: string): void {
  const entries = listSetups(host);
  if (entries.some((entry) => entry.id !== id && entry.name.toLowerCase() === name.toLowerCase()))
    throw new Failure('bad-settings', `You already have a setup named ${quoted(name)}. Use another name.`);
  const own = entries.find((entry) => entry.id === id);
  if (own) own.name = name;
  else entries.push({ id, name });
  checkLimit('That would be', entries.length, MOST_SETUPS, 'setups', 'Delete one first.');
  saveSetups(host, entries);
}

/** The first setup is only emptied, since calls that name none act on it. One that others run too is left to them. */
function deleteSetup(setup: Setup): void {
  leaveTeam(setup);
  endJob(setup, 'publish');
  if (readStatus(setup).schedule) setSchedule(setup, { every: null });
  forgetSettings(setup);
  forgetResult(setup);
  forgetSetAside(setup);
  forgetStatus(setup);
  forgetChoices(setup);
  endSending(setup);
  saveSetups(
    setup.hostId,
    listSetups(setup.hostId).filter(({ id }) => id === '' || id !== setup.id),
  );
}

export const setupHandlers: Handlers<keyof typeof SETUP_INPUTS, Setup> = {
  addSetup({ name }, { hostId: host }) {
    const id = randomId();
    exclusively(() => giveName({ hostId: host, id }, name));
    return { id };
  },
  renameSetup: ({ name }, setup) => exclusively(() => giveName(setup, name)),
  deleteSetup: (_, setup) => exclusively(() => deleteSetup(setup)),
  openSetup: (_, setup) => showSidebar({ tab: 'publish' }, setup),
  forgetEverything: (_, { hostId: host }) =>
    exclusively(() => {
      for (const setup of listSetups(host).map(({ id }) => ({ hostId: host, id })))
        inSetup(setup, () => inTurn(() => leaveTeam(setup)));
      actingFor({}, () => forgetEverything(host));
    }),
};
