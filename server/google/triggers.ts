// Google allows a user one timed trigger in each spreadsheet. It may list those of the user's other spreadsheets too,
// and a trigger does not say whose it is. So each one's spreadsheet is kept in a record.
import { deleteRecord, readRecord, recordNames, writeRecord } from './properties.ts';

export const HANDLER = 'refreshOnSchedule';

/** Google documents the second argument, and its published types lack it. */
type AuthorizationOf = (
  mode: GoogleAppsScript.Script.AuthMode,
  scopes: string[],
) => GoogleAppsScript.Script.AuthorizationInfo;

/** Gives nothing when the user has allowed triggers, or what else the scope is for. */
export function missingAuthorization(
  scope = 'script.scriptapp',
): GoogleAppsScript.Script.AuthorizationInfo | undefined {
  const authorization = (ScriptApp as { getAuthorizationInfo: AuthorizationOf }).getAuthorizationInfo(
    ScriptApp.AuthMode.FULL,
    [`https://www.googleapis.com/auth/${scope}`],
  );
  const isMissing = authorization.getAuthorizationStatus() === ScriptApp.AuthorizationStatus.REQUIRED;
  return isMissing ? authorization : undefined;
}

const nameOf = (triggerId: string) => `trigger:${triggerId}`;

export const hostOfTrigger = (triggerId: string): string | undefined => readRecord(nameOf(triggerId));

export const forgetTrigger = (triggerId: string): void => deleteRecord(nameOf(triggerId));

export const recordTrigger = (triggerId: string, hostId: string): void =>
  writeRecord(nameOf(triggerId), hostId);

/** The spreadsheet of each trigger that has a record. */
export const recordedHosts = () =>
  recordNames()
    .filter((name) => name.startsWith(nameOf('')))
    .map((name) => readRecord<string>(name));

/** The user's triggers for schedules, as far as Google lists them. */
export const listTriggers = () =>
  ScriptApp.getProjectTriggers()
    .filter((trigger) => trigger.getHandlerFunction() === HANDLER)
    .map((trigger) => ({ trigger, id: trigger.getUniqueId(), hostId: hostOfTrigger(trigger.getUniqueId()) }));
