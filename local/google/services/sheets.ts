import { sheetsService, type Access } from '../api/sheets.ts';
import { Refusal } from '../errors.ts';
import type { Execution } from '../execution.ts';
import { quotaExceeded } from '../quota.ts';
import { send } from './advanced.ts';

/** Files as the add-on reaches them: with `drive.file` alone, only those that it made or was given. */
export function accessFor(execution: Execution): Access {
  const { user, google } = execution;
  return {
    open(id, need) {
      if (!execution.hasScope('spreadsheets') && !google.drive.items.get(id)?.grants.has(user))
        throw new Refusal('Requested entity was not found.', 404);
      return google.drive.open(id, user, need);
    },
    create(resource) {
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
        execution.google.quota.spend(execution.user, method.need, execution.now());
        return method.answer(call, accessFor(execution));
      },
    }),
  );
}
