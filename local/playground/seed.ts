import { Google, type GoogleOptions } from '../google/google.ts';
import { sampleSpreadsheets } from '../sample.ts';
import { USERS } from './contract.ts';

export const PICKER_PROPERTIES = { PICKER_API_KEY: 'playground-key', CLOUD_PROJECT_NUMBER: '123456789012' };

/** A Google with made-up masters for the owner. */
export function googleWithMasters(options?: GoogleOptions): Google {
  const google = new Google(options);
  for (const master of sampleSpreadsheets({ seed: 1, rows: 200 }))
    google.drive.add(master, { owner: 'owner' });
  return google;
}

/** Adds what every playground has: a blank spreadsheet for each user, and a folder that all three can open. */
export function furnish({ drive }: Google): void {
  for (const owner of USERS) {
    const title = `${owner.charAt(0).toUpperCase()}${owner.slice(1)}'s spreadsheet`;
    drive.add({ properties: { title } }, { owner });
  }
  drive.addFolder({ name: 'Team folder', owner: 'owner', editors: ['editor'], viewers: ['viewer'] });
}
