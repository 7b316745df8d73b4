// The files that a deputy has to open, and their sharing.
import type { NeededFile } from '../../shared/contract.ts';
import { collecting, failedWith, Failure, type Problem } from '../../shared/failure.ts';
import type { Settings } from '../../shared/settings.ts';
import { quoted } from '../../shared/wording.ts';
import { describeFile } from '../google/drive.ts';
import { listPermissions, removePermission, shareWith } from '../google/permissions.ts';
import { getSpreadsheet } from '../google/sheets.ts';
import { RecordFile } from '../memory/record-file.ts';
import { recordsIn } from '../memory/rekey.ts';
import type { Setup } from '../memory/setups.ts';
import { stateNames } from '../memory/state.ts';
import { changeTeam, currentTeam, ownMember, type Member } from '../memory/team.ts';
import { UnconfirmedFiles } from './picked-files.ts';

/** The clone's record comes first. A file that has two roles is listed under the one that needs more. */
export function neededFiles({ hostId }: Setup, { clone, masters }: Settings): NeededFile[] {
  // After a move to another clone, the earlier one's record still has what every run needs from earlier secrets.
  const records = [clone.id, currentTeam()?.carriedIn].map((id) => new RecordFile(id ?? '').index.file);
  const all = [
    ...records.map((record) => ({ ...record, role: 'record' }) as const),
    { id: hostId, title: SpreadsheetApp.getActiveSpreadsheet().getName(), role: 'host' },
    { ...clone, role: 'clone' },
    ...masters.map((master) => ({ ...master, role: 'master' }) as const),
  ] as const;
  return all.flatMap(({ id, title, role }, index) =>
    id !== undefined && all.findIndex((file) => file.id === id) === index
      ? { id, title: title ?? id, role }
      : [],
  );
}

/** The files of a team's records. Another member may have made them, so this user may still have to pick them. */
export const sharedRecords = (): string[] =>
  currentTeam() ? recordsIn(stateNames('', '')).flatMap((id) => new RecordFile(id).index.file?.id ?? []) : [];

function isUnpickedUpload(id: string): boolean {
  const problems: Problem[] = [];
  collecting(problems, () => getSpreadsheet({ id }, 'spreadsheetId'));
  return problems[0]?.code === 'not-a-spreadsheet' && !collecting([], () => describeFile({ id }));
}

/** With any scopes, Drive gives a workbook or CSV file only to those who have picked it themselves. */
export function requireUploadsPicked(ids: string[]): void {
  const hidden = ids.filter(isUnpickedUpload);
  if (hidden.length > 0) throw new UnconfirmedFiles(hidden);
}

const permissionOf = (file: NeededFile, address: string) =>
  listPermissions(file).find(({ emailAddress }) => emailAddress?.toLowerCase() === address);

/**
 * Lets a deputy read the masters, and edit the rest. It throws if Google refuses them the record. The address that it
 * gives is the account's own, of which the typed one may be an alias.
 */
export function giveFiles(files: NeededFile[], typed: string) {
  const granted: Member['granted'] = {};
  let address = typed;
  const give = (file: NeededFile) => {
    const had = permissionOf(file, address)?.role;
    const onlyReads = had === 'reader' || had === 'commenter';
    if (had && (file.role === 'master' || !onlyReads)) return true;
    const shared = shareWith(file, address, file.role === 'master' ? 'reader' : 'writer');
    if ('refused' in shared)
      throw new Failure(
        'refused',
        `Google would not share ${quoted(file.title)} with ${address}: ${shared.said}`,
      );
    granted[file.id] = had ? 'read' : 'nothing';
    if (file.role === 'record')
      address =
        listPermissions(file)
          .find(({ id }) => id === shared.id)
          ?.emailAddress?.toLowerCase() ?? typed;
    return true;
  };
  const byHand = files.filter((file) => {
    try {
      return !give(file);
    } catch (error) {
      // Drive does not answer for a file that this user neither made with the add-on nor picked.
      if (failedWith(error, 'not-found', 'no-access', 'read-only')) return true;
      if (file.role !== 'record' && failedWith(error, 'refused')) return true;
      throw error;
    }
  });
  return { address, granted, byHand };
}

/** The masters and the clone that came after the first deputy, and that nobody has shared with the others yet. */
export function laterFiles(setup: Setup, settings: Settings | undefined): NeededFile[] {
  const team = currentTeam();
  if (!team || !settings || team.members.length < 2) return [];
  return neededFiles(setup, settings).filter(
    ({ id, role }) => (role === 'master' || role === 'clone') && !team.files.includes(id),
  );
}

/** Gives the files that the user has to share by hand. */
export function shareLaterFiles(setup: Setup, settings: Settings): NeededFile[] {
  const [files, byHand] = [laterFiles(setup, settings), new Set<NeededFile>()];
  changeTeam((team) => {
    for (const member of team.members) {
      if (member === ownMember() || member.state === 'left' || member.asked) continue;
      const given = giveFiles(files, member.address);
      member.granted = { ...given.granted, ...member.granted };
      for (const file of given.byHand) byHand.add(file);
    }
    return void team.files.push(...files.map(({ id }) => id));
  });
  return [...byHand];
}

/** Takes back what the invitation gave, and the record. It gives the files that they may still be able to use as a deputy. */
export const takeFiles = (files: NeededFile[], { address, granted }: Member): NeededFile[] =>
  files.filter((file) => {
    const before = file.role === 'record' ? 'nothing' : granted[file.id];
    const isTaken = collecting([], () => {
      const permission = permissionOf(file, address);
      if (!permission) return true;
      if (!before || permission.role === 'owner') return false;
      return before === 'read'
        ? 'id' in shareWith(file, address, 'reader')
        : removePermission(file, permission.id);
    });
    return !isTaken;
  });
