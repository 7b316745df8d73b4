// Saves all that the stand-in holds for one owner as plain JSON, and makes a new stand-in from it.
import { Google } from '../../local/google/google.ts';

/** It takes every file in the Drive, so also those that the add-on keeps for itself. */
export const snapshotOf = (google) => ({
  at: google.clock.now(),
  files: [...google.drive.items.values()]
    .filter(({ spreadsheet, trashed }) => spreadsheet && !trashed)
    .map(({ id, roles }) => ({ roles: Object.fromEntries(roles), resource: google.drive.export(id) })),
  properties: { ...google.properties('owner') },
  triggers: structuredClone(google.triggers),
});

/** Its clock goes on from the moment of the snapshot. */
export function restore({ at, files, properties, triggers }, options = {}) {
  const google = new Google(options);
  google.clock.advance(at - google.clock.now());
  for (const { roles, resource } of files) {
    const users = (role) => Object.keys(roles).filter((user) => roles[user] === role);
    google.drive.add(resource, {
      owner: users('owner')[0],
      editors: users('editor'),
      viewers: users('viewer'),
    });
  }
  Object.assign(google.properties('owner'), properties);
  google.triggers.push(...structuredClone(triggers));
  return google;
}
