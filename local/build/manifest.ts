import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DIST } from './dist.ts';

export interface Manifest {
  timeZone?: string;
  oauthScopes?: string[];
  dependencies?: { enabledAdvancedServices?: { userSymbol: string }[] };
}

const ALL_SPREADSHEETS = 'https://www.googleapis.com/auth/spreadsheets';

/**
 * The built manifest with the narrow scope of a public listing: the add-on reaches the open spreadsheet, and others
 * only once they are picked.
 */
export function listingManifest(): Manifest {
  const manifest = JSON.parse(readFileSync(join(DIST, 'appsscript.json'), 'utf8')) as Manifest;
  const oauthScopes = manifest.oauthScopes?.map((scope) =>
    scope === ALL_SPREADSHEETS ? `${scope}.currentonly` : scope,
  );
  return { ...manifest, oauthScopes };
}
