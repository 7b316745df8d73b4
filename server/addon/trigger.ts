// Gives each spreadsheet that has a schedule its own trigger.
import { Failure } from '../../shared/failure.ts';
import {
  forgetTrigger,
  HANDLER,
  listTriggers,
  missingAuthorization,
  recordTrigger,
} from '../google/triggers.ts';

export { forgetTrigger, hostOfTrigger, missingAuthorization } from '../google/triggers.ts';

/** Gives nothing when Google allows no more triggers. */
function createTrigger(): string | undefined {
  try {
    return ScriptApp.newTrigger(HANDLER).timeBased().everyHours(1).create().getUniqueId();
  } catch (error) {
    if (!/too many.*triggers/i.test(String(error))) throw error;
    return undefined;
  }
}

/** Gives the id of the open spreadsheet's trigger, which it makes if there is none. */
export function ensureTrigger(hostId: string): string {
  const listed = listTriggers();
  let id = listed.find((one) => one.hostId === hostId)?.id ?? createTrigger();
  if (id === undefined) {
    // A trigger with no record serves no schedule, as after Forget everything, but it takes up a place.
    for (const one of listed) if (one.hostId === undefined) ScriptApp.deleteTrigger(one.trigger);
    id = createTrigger();
  }
  if (id === undefined)
    throw new Failure(
      'limit',
      'Google allows you 20 schedules, counting all those of one spreadsheet as one. Turn another one off first.',
    );
  recordTrigger(id, hostId);
  return id;
}

/** Deletes the trigger with that id, or else the open spreadsheet's. */
export function deleteTrigger(triggerId?: string): void {
  if (missingAuthorization()) return;
  for (const { trigger, id, hostId } of listTriggers()) {
    const isWanted = triggerId ? id === triggerId : hostId === SpreadsheetApp.getActiveSpreadsheet().getId();
    if (!isWanted) continue;
    ScriptApp.deleteTrigger(trigger);
    forgetTrigger(id);
  }
}
