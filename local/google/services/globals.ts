import { format } from 'node:util';
import type { Execution } from '../execution.ts';
import type { Realm } from '../realm.ts';
import { createCacheService } from './cache.ts';
import { createDrive } from './drive.ts';
import { createHtmlService } from './html.ts';
import { createLockService } from './lock.ts';
import { createMailApp } from './mail.ts';
import { createPropertiesService } from './properties.ts';
import { createScriptApp } from './script-app.ts';
import { createSheets } from './sheets.ts';
import { createSpreadsheetApp } from './spreadsheet-app.ts';
import { createUtilities } from './utilities.ts';

export type Printer = (stream: 'output' | 'error', line: string) => void;

const ADVANCED: Record<string, (execution: Execution) => object> = {
  Sheets: createSheets,
  Drive: createDrive,
};

/** Gives a realm the services that Apps Script would. Advanced ones must be in the manifest. */
export function defineServices(realm: Realm, execution: Execution, print: Printer): void {
  const { manifest } = execution.google.project;
  const log = (...args: unknown[]) => print('output', format(...args));
  const warn = (...args: unknown[]) => print('error', format(...args));
  const services = {
    console: { log, info: log, warn, error: warn },
    Logger: { log },
    CacheService: createCacheService(execution),
    HtmlService: createHtmlService(execution),
    LockService: createLockService(execution),
    MailApp: createMailApp(execution),
    PropertiesService: createPropertiesService(execution),
    ScriptApp: createScriptApp(execution),
    Session: { getScriptTimeZone: () => manifest.timeZone },
    SpreadsheetApp: createSpreadsheetApp(execution),
    Utilities: createUtilities(execution),
    // These have no members, so that using one says that the stand-in lacks it.
    DriveApp: {},
    GmailApp: {},
    UrlFetchApp: {},
  };
  for (const [name, service] of Object.entries(services)) realm.defineService(name, service);
  for (const { userSymbol } of manifest.dependencies?.enabledAdvancedServices ?? [])
    realm.defineService(userSymbol, ADVANCED[userSymbol]?.(execution) ?? {});
}
