// Google allows a user one timed trigger in each spreadsheet, and lists only that of the open one.
import { Failure } from '../../shared/failure.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';

const HANDLER = 'refreshOnSchedule';
const TRIGGER_SCOPE = 'https://www.googleapis.com/auth/script.scriptapp';

/** Google documents the second argument, and its published types lack it. */
type AuthorizationOf = (
  mode: GoogleAppsScript.Script.AuthMode,
  scopes: string[],
) => GoogleAppsScript.Script.AuthorizationInfo;

/** Gives nothing when the user has allowed triggers. */
export function missingAuthorization(): GoogleAppsScript.Script.AuthorizationInfo | undefined {
  const authorization = (ScriptApp as { getAuthorizationInfo: AuthorizationOf }).getAuthorizationInfo(
    ScriptApp.AuthMode.FULL,
    [TRIGGER_SCOPE],
  );
  const isMissing = authorization.getAuthorizationStatus() === ScriptApp.AuthorizationStatus.REQUIRED;
  return isMissing ? authorization : undefined;
}

const nameOf = (triggerId: string) => `trigger:${triggerId}`;

export const hostOfTrigger = (triggerId: string): string | undefined => readRecord(nameOf(triggerId));

export const forgetTrigger = (triggerId: string): void => deleteRecord(nameOf(triggerId));

const ownTriggers = () =>
  ScriptApp.getProjectTriggers().filter((trigger) => trigger.getHandlerFunction() === HANDLER);

/** Gives the id of the open spreadsheet's trigger, which it makes if there is none. */
export function ensureTrigger(hostId: string): string {
  try {
    const trigger = ownTriggers()[0] ?? ScriptApp.newTrigger(HANDLER).timeBased().everyHours(1).create();
    writeRecord(nameOf(trigger.getUniqueId()), hostId);
    return trigger.getUniqueId();
  } catch (error) {
    if (!/too many.*triggers/i.test(String(error))) throw error;
    throw new Failure(
      'limit',
      'Google allows you 20 schedules, counting all those of one spreadsheet as one. Turn another one off first.',
    );
  }
}

/** Deletes the trigger with that id, or else the open spreadsheet's. */
export function deleteTrigger(triggerId?: string): void {
  if (missingAuthorization()) return;
  for (const trigger of ownTriggers()) {
    const id = trigger.getUniqueId();
    if (id !== (triggerId ?? id)) continue;
    ScriptApp.deleteTrigger(trigger);
    forgetTrigger(id);
  }
}
