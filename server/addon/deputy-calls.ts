import type { DEPUTY_INPUTS, Handlers } from '../../shared/contract.ts';
import { exclusively } from '../jobs/lock.ts';
import type { Setup } from '../memory/setups.ts';
import { withDocumentLock } from '../memory/team.ts';
import { addDeputy, leaveTeam, listDeputies, removeDeputy, restartRecord } from './deputies.ts';
import { shareLaterFiles } from './deputy-files.ts';
import { acceptInvitation } from './invitations.ts';
import { savedSettings } from './publishing.ts';

export const deputyHandlers: Handlers<keyof typeof DEPUTY_INPUTS, Setup> = {
  listDeputies: (_, setup) => listDeputies(setup),
  addDeputy: (input, setup) => exclusively(() => withDocumentLock(() => addDeputy(setup, input))),
  removeDeputy: (input, setup) => exclusively(() => removeDeputy(setup, input)),
  acceptInvitation: ({ invitation }, { hostId }) => exclusively(() => acceptInvitation(hostId, invitation)),
  shareLaterFiles: (_, setup) =>
    exclusively(() => ({ byHand: shareLaterFiles(setup, savedSettings(setup)) })),
  leaveTeam: (_, setup) => exclusively(() => leaveTeam(setup)),
  restartRecord: (_, setup) => exclusively(() => restartRecord(setup)),
};
