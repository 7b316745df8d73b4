// A deputy cannot lock out an owner who is still there. They ask first, the owner is told, and the owner has only to open
// the sidebar to refuse. Everything else that a deputy does, replacing the keys included, needs no wait.
import { OWNER_WAIT_DAYS } from '../../shared/contract/deputies.ts';
import { collecting } from '../../shared/failure.ts';
import { linkTo } from '../../shared/links.ts';
import { HOUR } from '../google/execution.ts';
import { mailsLeft, sendMail } from '../google/mail.ts';
import { keepNotices } from '../memory/notices.ts';
import type { Setup } from '../memory/setups.ts';
import { changeTeam, currentTeam, inTurn, ownMember, type Member } from '../memory/team.ts';

export const removableAt = ({ asked }: Member): number | undefined =>
  asked && asked.at + OWNER_WAIT_DAYS * 24 * HOUR;

export const mustWaitFor = (member: Member): boolean =>
  member.address === currentTeam()?.founder.address &&
  member.state !== 'left' &&
  Date.now() < (removableAt(member) ?? Infinity);

export function tellOwner({ hostId }: Setup, to: string, by: string): void {
  const body = [
    `${by} has asked to remove you from a ColumnSeal setup that you made. They can do so in ${OWNER_WAIT_DAYS} days.`,
    `To stay, open that setup in ColumnSeal, from the Extensions menu of this spreadsheet:\n${linkTo(hostId)}`,
  ].join('\n\n');
  if (collecting([], mailsLeft))
    sendMail({ to, subject: 'A deputy has asked to remove you from ColumnSeal', body });
}

export function notePresence(setup: Setup): void {
  const by = ownMember()?.asked?.by;
  if (by === undefined) return;
  inTurn(() => {
    changeTeam(() => void delete ownMember()?.asked);
    const message = `${by} asked to remove the owner from this setup. The owner has opened it since, and so stays.`;
    keepNotices(setup, [{ code: 'deputies', message }]);
  });
}
