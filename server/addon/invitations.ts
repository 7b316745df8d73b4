// How a setup's secret reaches a deputy. It waits in the open spreadsheet's store, under a key that is in the record's
// file. So it takes both: Drive's permission for that file, and the add-on running as the account that was invited.
import { rangeName } from '../../shared/a1.ts';
import type { Outputs, TeamState } from '../../shared/contract.ts';
import { collecting, Failure } from '../../shared/failure.ts';
import { digestOf, toBase64 } from '../../shared/format/bytes.ts';
import { MOST_NAME_CHARACTERS } from '../../shared/contract/setups.ts';
import { DEFAULT_TITLE, type Settings } from '../../shared/settings.ts';
import { random, randomId } from '../google/execution.ts';
import { userAddress } from '../google/permissions.ts';
import { documentStore, hasRecord, readRecord, writeRecord } from '../google/properties.ts';
import { single } from '../google/requests.ts';
import { getColumns, writeValues } from '../google/sheets.ts';
import { noteEvent } from '../memory/events.ts';
import { RecordFile } from '../memory/record-file.ts';
import { listSetups, placeOfSetup, saveSetups, inSetup, type Setup } from '../memory/setups.ts';
import {
  membershipName,
  openTeam,
  openUnder,
  ownPublicKey,
  readRoster,
  ROSTER,
  saveTeam,
  sealUnder,
  standingAt,
  withDocumentLock,
  type Invitation,
  type Membership,
  type Team,
} from '../memory/team.ts';
import { laterFiles, neededFiles, requireUploadsPicked } from './deputy-files.ts';
import { recheckPicked } from './picked-files.ts';

const PURPOSE = 'cs3.invitation';
const keyCell = ({ sheet }: Invitation['file']) => rangeName(sheet, single(1), single(0));
const inviteeOf = (teamId: string, address: string) => digestOf(teamId + address);

/** One for all who have yet to accept. Its key is new, so no earlier one opens it. */
export function invitationFor(setup: Setup, team: Team, settings: Settings): Invitation | undefined {
  const invited = team.members.filter(({ state }) => state === 'invited');
  const { id: cloneId = '', title = DEFAULT_TITLE } = settings.clone;
  const { file } = new RecordFile(cloneId).index;
  if (!file || invited.length === 0) return undefined;
  const key = toBase64(random(32));
  writeValues(file, [{ range: keyCell(file), values: [[key]] }]);
  return {
    to: invited.map(({ address }) => inviteeOf(team.id, address)),
    from: userAddress(),
    name: title,
    file,
    files: neededFiles(setup, settings).map(({ id }) => id),
    box: sealUnder(key, PURPOSE, [team.secret, cloneId]),
  };
}

function ownInvitation(id: string): Invitation | undefined {
  const invitation = readRoster(id)?.invitation;
  return invitation?.to.includes(inviteeOf(id, userAddress())) ? invitation : undefined;
}

export function teamState(setup: Setup, published: Settings | undefined): TeamState {
  const standing = standingAt(placeOfSetup(setup));
  const invitations = documentStore.names().flatMap((stored) => {
    const id = stored.slice(ROSTER.length);
    const invitation = stored.startsWith(ROSTER) && collecting([], () => ownInvitation(id));
    return invitation ? { id, from: invitation.from, name: invitation.name } : [];
  });
  return {
    ...(typeof standing === 'object'
      ? { colleagues: standing.members.length - 1, laterFiles: laterFiles(setup, published) }
      : { lapse: standing }),
    ...(invitations.length > 0 && { invitations }),
  };
}

/** The setup that the user had in this team before, or their first if that is unused, or else a new one. */
function setupFor(hostId: string, teamId: string, title: string): Setup {
  const entries = listSetups(hostId);
  const teamOf = (id: string) => readRecord<Membership>(membershipName(placeOfSetup({ hostId, id })))?.id;
  const earlier = entries.find(({ id }) => teamOf(id) === teamId);
  if (earlier) return { hostId, id: earlier.id };
  const hasDraft = (readRecord<string[]>(`drafts:${hostId}`) ?? []).length > 0;
  const id = teamOf('') === undefined && !hasRecord(`lineage:${hostId}`) && !hasDraft ? '' : randomId();
  const others = entries.filter((entry) => entry.id !== id);
  const stem = title.slice(0, MOST_NAME_CHARACTERS - 3);
  let name = stem;
  for (let copy = 2; others.some((entry) => entry.name.toLowerCase() === name.toLowerCase()); copy++)
    name = `${stem} ${copy}`;
  saveSetups(hostId, id === '' ? [{ id, name }, ...others] : [...others, { id, name }]);
  return { hostId, id };
}

export const acceptInvitation = (hostId: string, id: string): Outputs['acceptInvitation'] =>
  withDocumentLock(() => {
    const [roster, invitation, address] = [readRoster(id), ownInvitation(id), userAddress()];
    const gone = new Failure(
      'not-found',
      'This invitation no longer works. Ask your colleague to add you again.',
    );
    if (!roster || !invitation) throw gone;
    recheckPicked(invitation.files);
    requireUploadsPicked(invitation.files);
    const key = String(getColumns(invitation.file, [keyCell(invitation.file)])[0]?.[0]?.[0]);
    const [secret = '', cloneId = ''] = (openUnder(key, PURPOSE, invitation.box) ?? []) as string[];
    const team = openTeam(id, roster, secret);
    const member = team?.members.find((one) => one.address === address);
    if (!team || !member) throw gone;
    Object.assign(member, {
      key: ownPublicKey(),
      state: undefined,
      since: member.since ?? Date.now(),
      asked: undefined,
    });
    const setup = setupFor(hostId, id, invitation.name);
    writeRecord(membershipName(placeOfSetup(setup)), { id, secret, seen: 0 } satisfies Membership);
    const to = invitation.to.filter((other) => other !== inviteeOf(id, address));
    saveTeam(team, to.length > 0 ? { ...invitation, to } : undefined);
    inSetup(setup, () => noteEvent({ id: cloneId, title: invitation.name }, 'joined', address));
    return { setup: setup.id };
  });
