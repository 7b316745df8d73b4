import { randomBytes, randomInt } from 'node:crypto';
import { HOUR } from '../clock.ts';
import { Refusal } from '../errors.ts';
import type { Execution } from '../execution.ts';

const MAX_TRIGGERS = 20;
const INTERVALS = [1, 2, 4, 6, 8, 12];

export interface Trigger {
  id: string;
  functionName: string;
  user: string;
  spreadsheetId: string | undefined;
  hours: number;
  due: number;
}

export const enumOf = (...names: string[]) => Object.fromEntries(names.map((name) => [name, name]));

function triggerMethods(execution: Execution) {
  const { user, spreadsheetId } = execution;
  const { triggers } = execution.google;
  const isHere = (trigger: Trigger) => trigger.user === user && trigger.spreadsheetId === spreadsheetId;
  const present = ({ id, functionName }: Trigger) => ({
    getUniqueId: () => id,
    getHandlerFunction: () => functionName,
    getEventType: () => 'CLOCK',
  });

  function create(functionName: string, hours: number) {
    if (!INTERVALS.includes(hours)) throw new Refusal('The value you passed to everyHours is invalid.');
    if (triggers.some(isHere))
      throw new Refusal(
        'This add-on has created too many time-based triggers in this document for this Google user account.',
      );
    if (triggers.filter((trigger) => trigger.user === user).length >= MAX_TRIGGERS)
      throw new Refusal(
        'This script has too many triggers. Triggers must be deleted from the script before more can be added.',
      );
    const id = String(randomInt(2 ** 47));
    const trigger = { id, functionName, user, spreadsheetId, hours, due: execution.now() + hours * HOUR };
    triggers.push(trigger);
    return present(trigger);
  }

  return {
    newTrigger(functionName: string) {
      execution.requireScope('ScriptApp.newTrigger', 'script.scriptapp');
      return {
        timeBased: () => ({ everyHours: (hours: number) => ({ create: () => create(functionName, hours) }) }),
      };
    },
    getProjectTriggers() {
      execution.requireScope('ScriptApp.getProjectTriggers', 'script.scriptapp');
      return triggers.filter((trigger) => trigger.user === user).map(present);
    },
    deleteTrigger(target: { getUniqueId(): string }) {
      execution.requireScope('ScriptApp.deleteTrigger', 'script.scriptapp');
      const index = triggers.findIndex(({ id }) => id === target.getUniqueId());
      if (index < 0)
        throw new Refusal(
          'Unexpected error while getting the method or property deleteTrigger on object ScriptApp.',
        );
      triggers.splice(index, 1);
    },
  };
}

export function createScriptApp(execution: Execution) {
  const listed = execution.google.project.manifest.oauthScopes ?? [];
  const isGranted = (scopes: string[]) => scopes.every((scope) => execution.hasScope(scope));

  function requireScopes(_mode: string, scopes: string[]): void {
    if (!isGranted(scopes)) execution.end('Authorization is required to perform that action.');
  }

  return {
    AuthMode: enumOf('NONE', 'CUSTOM_FUNCTION', 'LIMITED', 'FULL'),
    AuthorizationStatus: enumOf('REQUIRED', 'NOT_REQUIRED'),
    EventType: enumOf('CLOCK'),
    requireScopes,
    requireAllScopes: (mode: string) => requireScopes(mode, listed),
    getAuthorizationInfo: (_mode: string, scopes = listed) => ({
      getAuthorizationStatus: () => (isGranted(scopes) ? 'NOT_REQUIRED' : 'REQUIRED'),
      getAuthorizationUrl: () =>
        isGranted(scopes) ? null : 'https://script.google.com/macros/d/stand-in/authorize',
      getAuthorizedScopes: () => listed.filter((scope) => execution.hasScope(scope)),
    }),
    getOAuthToken() {
      // Google does not document whether a formula gets a token, so the stand-in gives it one that opens nothing.
      if (execution.context === 'formula') return 'stand-in.no-scopes';
      if (!execution.isAuthorized)
        throw new Refusal('You do not have permission to call ScriptApp.getOAuthToken', 403);
      const token = `stand-in.${randomBytes(24).toString('base64url')}`;
      execution.google.account(execution.user).tokens.add(token);
      return token;
    },
    ...triggerMethods(execution),
  };
}
