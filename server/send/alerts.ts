// Google tells nobody when an add-on's scheduled run fails. So those who run the setup get one mail when it stops, and
// one when it works again.
import type { LastRun } from '../../shared/contract.ts';
import { linkTo } from '../../shared/links.ts';
import { quoted } from '../../shared/wording.ts';
import { HOUR } from '../google/execution.ts';
import { mailsLeft, sendMail } from '../google/mail.ts';
import { userAddress } from '../google/permissions.ts';
import { listSetups, scopeOf, type Setup } from '../memory/setups.ts';
import { deleteState, readState, writeState } from '../memory/state.ts';
import { teamAddresses } from '../memory/team.ts';

/** Trouble that may pass by itself is told at the third hourly run that meets it. */
const PATIENCE = 1.5 * HOUR;

interface Stop {
  since: number;
  /** Those who have been told of it, and not yet of its end. */
  told: string[];
}

const nameOf = (setup: Setup) => `stop:${scopeOf(setup)}` as const;

export const forgetStop = (setup: Setup): void => deleteState(nameOf(setup));

function titleOf({ hostId, id }: Setup): string {
  const setups = listSetups(hostId);
  const name = setups.length > 1 && setups.find((entry) => entry.id === id)?.name;
  const title = quoted(SpreadsheetApp.getActiveSpreadsheet()?.getName() ?? 'your spreadsheet');
  return `${name ? `${quoted(name)} in ` : ''}${title}`.replace(/\s+/g, ' ').slice(0, 150);
}

/** Calls `onSent` for each address. Whoever is left, as for want of quota, gets theirs at a later run. */
function tell(
  addresses: string[],
  subject: string,
  lines: string[],
  onSent: (address: string) => void,
): void {
  for (const to of addresses) {
    if (!mailsLeft()) return;
    if (sendMail({ to, subject, body: lines.join('\n\n') })?.why !== 'quota') onSent(to);
  }
}

export function tellOfStop(setup: Setup, { messages }: Pick<LastRun, 'messages'>, mayPass: boolean): void {
  const known = readState<Stop>(nameOf(setup));
  const stop = known ?? { since: Date.now(), told: [] };
  if (!known) writeState(nameOf(setup), stop);
  if ((mayPass && Date.now() - stop.since < PATIENCE) || !mailsLeft()) return;
  const team = teamAddresses();
  const untold = (team.length > 0 ? team : [userAddress()]).filter((one) => !stop.told.includes(one));
  const lines = [
    'The scheduled refresh has stopped, so readers are not getting new values.',
    ...messages,
    `Open ColumnSeal from the Extensions menu of this spreadsheet:\n${linkTo(setup.hostId)}`,
    'It tries again every hour. You will get one more mail, when it works again.',
  ];
  tell(untold, `ColumnSeal has stopped refreshing from ${titleOf(setup)}`, lines, (address) => {
    stop.told.push(address);
    writeState(nameOf(setup), stop);
  });
}

export function tellOfRecovery(setup: Setup): void {
  const stop = readState<Stop>(nameOf(setup));
  if (!stop) return;
  const team = teamAddresses();
  let left = stop.told.filter((address) =>
    team.length === 0 ? address === userAddress() : team.includes(address),
  );
  const lines = ['The clone is up to date, and its schedule works again.', linkTo(setup.hostId)];
  tell(left, `ColumnSeal is refreshing again from ${titleOf(setup)}`, lines, (address) => {
    left = left.filter((other) => other !== address);
    writeState(nameOf(setup), { ...stop, told: left });
  });
  if (left.length === 0) forgetStop(setup);
}
