import { sheetsService, type Access } from '../api/sheets.ts';
import { Refusal } from '../errors.ts';
import type { Execution } from '../execution.ts';
import { requireStorage } from '../limits.ts';
import { quotaExceeded } from '../quota.ts';
import { send } from './advanced.ts';

/** Files as the add-on reaches them: with `drive.file` alone, only those that it made or was given. */
export function accessFor(execution: Execution): Access {
  const { user, google } = execution;
  return {
    user,
    limits: google.limits,
    open(id, need) {
      if (!execution.hasScope('spreadsheets') && !google.drive.items.get(id)?.grants.has(user))
        throw new Refusal('Requested entity was not found.', 404);
      return google.drive.open(id, user, need);
    },
    create(resource) {
      requireStorage(google.limits, user);
      const id = google.drive.add(resource, { owner: user });
      google.drive.grant(user, id);
      return google.drive.spreadsheet(id);
    },
  };
}

export function createSheets(execution: Execution) {
  return sheetsService((outgoing, method) =>
    send(execution, outgoing, {
      service: 'Sheets',
      scopes: ['spreadsheets', 'drive.file'],
      overQuota: () => quotaExceeded(method.need),
      answer(call) {
        const { quota, drive, limits } = execution.google;
        quota.spend(execution.user, method.need, execution.now());
        // A file takes its room in its owner's Drive, whoever writes to it.
        const owner = drive.items.get(String(call.params.spreadsheetId))?.spreadsheet?.owner;
        if (method.need === 'write' && owner !== undefined) requireStorage(limits, owner);
        return method.answer(call, accessFor(execution));
      },
    }),
  );
}
