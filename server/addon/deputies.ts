// Adds and removes a setup's deputies.
import * as v from 'valibot';
import type { Deputies, Input, Outputs } from '../../shared/contract.ts';
import { PEOPLE } from '../../shared/contract/people.ts';
import { collecting, failedWith, Failure, type Problem } from '../../shared/failure.ts';
import { toBase64 } from '../../shared/format/bytes.ts';
import { checkLimit } from '../../shared/limits.ts';
import { DEFAULT_TITLE, type Settings } from '../../shared/settings.ts';
import { quoted } from '../../shared/wording.ts';
import { readBook } from '../google/book.ts';
import { random } from '../google/execution.ts';
import { userAddress } from '../google/permissions.ts';
import { deleteRecord, documentStore } from '../google/properties.ts';
import { carried } from '../memory/carried.ts';
import { eventWriter, noteEvent } from '../memory/events.ts';
import { RecordFile } from '../memory/record-file.ts';
import { lostIndex, readRevision } from '../memory/record.ts';
import { recordsIn, rekey } from '../memory/rekey.ts';
import { forgetSettings, recallSettings, saveDraft } from '../memory/settings.ts';
import { placeOfSetup, scopeOf, type Setup } from '../memory/setups.ts';
import { dropState, stateNames, writeState } from '../memory/state.ts';
import { updateStatus } from '../memory/status.ts';
import {
  changeTeam,
  currentTeam,
  forgetTeams,
  membershipName,
  ownMember,
  ROSTER,
  saveTeam,
  type Member,
  type Team,
} from '../memory/team.ts';
import { withdraw } from '../memory/withdrawn.ts';
import { giveFiles, neededFiles, takeFiles } from './deputy-files.ts';
import { noteTurn } from './drafts.ts';
import { handOver } from './hand-over.ts';
import { invitationFor } from './invitations.ts';
import { endJob } from './jobs.ts';
import { mustWaitFor, removableAt, tellOwner } from './owner-removal.ts';
import { savedSettings } from './publishing.ts';

const MOST_MEMBERS = 10;

const recall = (setup: Setup) => recallSettings(readBook({ id: setup.hostId }), setup);

/** Saved settings can be missing, since any editor of the spreadsheet can delete them. That must not keep anyone in. */
const cloneOf = (settings: Settings | undefined) => ({
  id: settings?.clone.id ?? recordsIn(stateNames('', ''))[0] ?? '',
  title: settings?.clone.title ?? DEFAULT_TITLE,
});

const namedKeysOf = (settings: Settings | undefined, { made }: Member) =>
  (settings?.keys ?? []).flatMap(({ name, address }) =>
    address !== undefined && made.includes(address) ? { name, key: address } : [],
  );

function derivedKeys(settings: Settings | undefined): Deputies['derivedKeys'] {
  const sheets = settings?.masters.flatMap((master) => master.sheets) ?? [];
  carried();
  return Object.entries(readRevision(cloneOf(settings).id).ledger.groups).flatMap(([set, keys]) => {
    const count = Object.values(keys).filter((key) => key.sheets.length > 0).length;
    const column = sheets.find(({ rowKeys }) => rowKeys?.set === set)?.keysByRow;
    return count > 0 && (column !== undefined || set === PEOPLE) ? { column, count } : [];
  });
}

export function listDeputies(setup: Setup): Deputies {
  const [team, { published }] = [currentTeam(), recall(setup)];
  const problems: Problem[] = [];
  return {
    members: (team?.members ?? []).map((member) => ({
      address: member.address,
      isYou: member === ownMember(),
      state: member.state ?? (member.address === team?.founder.address ? 'owner' : 'deputy'),
      ...(mustWaitFor(member) && { mustWait: { until: removableAt(member) } }),
      namedKeys: member.key ? namedKeysOf(published, member).map(({ name }) => name) : undefined,
    })),
    derivedKeys: (team && collecting(problems, () => derivedKeys(published))) ?? [],
    files: published ? neededFiles(setup, published) : [],
    recordProblem: problems[0]?.message,
  };
}

export function addDeputy(setup: Setup, { address: typed }: Input<'addDeputy'>): Outputs['addDeputy'] {
  if (!v.is(v.pipe(v.string(), v.rfcEmail()), typed))
    throw new Failure(
      'bad-settings',
      `${quoted(typed)} is not an e-mail address. Type one, such as dana@example.org.`,
    );
  if (typed === userAddress())
    throw new Failure('bad-settings', 'That is your own address. Type your colleague’s.');
  const settings = savedSettings(setup);
  const count = (currentTeam()?.members.filter(({ address }) => address !== typed).length ?? 1) + 1;
  checkLimit('That would be', count, MOST_MEMBERS, 'people who run this setup', 'Remove one first.');
  const share = currentTeam() ? undefined : handOver(setup, settings);
  const files = neededFiles(setup, settings);
  if (files[0]?.role !== 'record')
    throw new Failure(
      'not-saved',
      'This clone has no record yet. Review and publish, and then add the deputy.',
    );
  const { address, granted, byHand } = giveFiles(files, typed);
  share?.();
  if (share) updateStatus(setup, { turnAt: Date.now() });
  changeTeam((team) => {
    const earlier = team.members.find((member) => member.address === address);
    if (earlier) Object.assign(earlier, { state: 'invited', granted: { ...granted, ...earlier.granted } });
    else team.members.push({ address, state: 'invited', made: [], granted });
    return invitationFor(setup, team, settings);
  });
  noteEvent(cloneOf(settings), 'invited', address);
  return { byHand };
}

/** They stop working at the next refresh. The next review makes new ones under the same names. */
function replaceNamedKeys(setup: Setup, member: Member): void {
  const { published, draft = published } = recall(setup);
  const keys = namedKeysOf(published, member);
  if (!draft || keys.length === 0) return;
  withdraw(cloneOf(published).id, scopeOf(setup), keys);
  const renewed = draft.keys?.map(({ name, kind, ...rest }) =>
    keys.some(({ key }) => key === rest.address) ? { name, kind } : { name, kind, ...rest },
  );
  saveDraft(setup, { ...draft, keys: renewed });
  noteTurn(setup);
}

export function removeDeputy(setup: Setup, input: Input<'removeDeputy'>): Outputs['removeDeputy'] {
  const team = currentTeam();
  const member = team?.members.find(({ address }) => address === input.address);
  if (!team || !member || member === ownMember())
    throw new Failure('not-found', `${quoted(input.address)} is not a deputy of yours in this setup.`);
  // A job that is under way holds keys that they could have seen.
  endJob(setup, 'publish');
  const { published } = recall(setup);
  const clone = cloneOf(published);
  const replaceKeys = input.replaceKeys && member.key !== undefined;
  if (replaceKeys) {
    replaceNamedKeys(setup, member);
    updateStatus(setup, { isBehind: true });
  }
  const [stays, by] = [mustWaitFor(member), userAddress()];
  const asked = member.asked ?? { at: Date.now(), by };
  // First, so that a removal that dies on the way is still there to be done again.
  const byHand = published && !stays ? takeFiles(neededFiles(setup, published), member) : [];
  const next: Team = {
    ...team,
    secret: toBase64(random(32)),
    epoch: team.epoch + 1,
    members: team.members.flatMap((one) => (one !== member ? one : stays ? { ...one, asked } : [])),
    carriedIn: clone.id,
  };
  const commit = () => saveTeam(next, published && invitationFor(setup, next, published));
  const beside = eventWriter(clone, stays ? 'asked' : 'removed', member.address);
  rekey(setup, { next, clone, replaceKeys, beside, commit });
  // If their trigger ran the schedule, the next one to fire takes it over.
  updateStatus(setup, { turnAt: 0 });
  if (stays && !member.asked) tellOwner(setup, member.address, by);
  return { byHand };
}

/** The last one to leave takes the setup's settings and state along. */
export function leaveTeam(setup: Setup): void {
  const [team, own] = [currentTeam(), ownMember()];
  if (team?.members.some((member) => member !== own && member.key && member.state !== 'left')) {
    noteEvent(cloneOf(collecting([], () => recall(setup))?.published), 'left', own?.address);
    updateStatus(setup, { turnAt: 0 });
    changeTeam(() => void (own && (own.state = 'left')));
  } else if (team) {
    endJob(setup, 'publish');
    forgetSettings(setup);
    dropState(team);
    for (const name of [ROSTER, 'changes:']) documentStore.delete(name + team.id);
  }
  deleteRecord(membershipName(placeOfSetup(setup)));
  forgetTeams();
}

/** From then on the record counts as lost, so the next review asks before it gives every reader a new key. */
export function restartRecord(setup: Setup): void {
  try {
    if (currentTeam()) derivedKeys(recall(setup).published);
    throw new Failure('bad-call', 'The record can be opened, so it was kept.');
  } catch (error) {
    if (!failedWith(error, 'not-found', 'damaged')) throw error;
  }
  endJob(setup, 'publish');
  for (const id of recordsIn(stateNames('', '')))
    writeState(`record:${id}`, lostIndex(new RecordFile(id).index));
  changeTeam((team) => void delete team.carriedIn);
}
