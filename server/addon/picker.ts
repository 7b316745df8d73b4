// The Picker is too wide for the sidebar. It opens in a dialog, and the two talk through the user's cache.
import type { Input, Outputs } from '../../shared/contract.ts';
import { Failure } from '../../shared/failure.ts';
import { randomId } from '../google/execution.ts';
import { showDialog } from './pages.ts';
import { reachesOnlyPickedFiles } from './scopes.ts';

const KEEP_SECONDS = 600;
const TITLES = {
  spreadsheets: 'Choose masters',
  spreadsheet: 'Choose a spreadsheet',
  folder: 'Choose a folder',
};

function pickerSetup(): { apiKey: string; projectNumber: string } | undefined {
  const properties = PropertiesService.getScriptProperties();
  const apiKey = properties.getProperty('PICKER_API_KEY')?.trim();
  const projectNumber = properties.getProperty('CLOUD_PROJECT_NUMBER')?.trim();
  return apiKey && projectNumber ? { apiKey, projectNumber } : undefined;
}

export const isPickerReady = (): boolean => pickerSetup() !== undefined;

function requirePicker() {
  const setup = pickerSetup();
  if (setup) return setup;
  const cure = reachesOnlyPickedFiles()
    ? 'It can open no spreadsheet without it. Ask its publisher to set PICKER_API_KEY and CLOUD_PROJECT_NUMBER.'
    : 'Paste a link instead.';
  throw new Failure('picker', `The Drive picker is not set up for this installation. ${cure}`);
}

export const pickerCredentials = (): Outputs['pickerCredentials'] => ({
  ...requirePicker(),
  token: ScriptApp.getOAuthToken(),
});

export function openPicker({ kind, fileIds }: Input<'openPicker'>): Outputs['openPicker'] {
  if (fileIds) requirePicker();
  const ticket = randomId();
  const title = fileIds ? 'Confirm for ColumnSeal' : TITLES[kind];
  showDialog('picker', { ticket, kind, fileIds, linksWork: !reachesOnlyPickedFiles() }, title, 800, 560);
  return { ticket };
}

/** Without files, it only says that the dialog is still open. */
export function reportPicker({ ticket, files }: Input<'reportPicker'>): void {
  const cache = CacheService.getUserCache();
  if (files) cache.put(`picked:${ticket}`, JSON.stringify(files), KEEP_SECONDS);
  else cache.put(`beat:${ticket}`, String(Date.now()), KEEP_SECONDS);
}

export function pollPicker({ ticket }: Input<'pollPicker'>): Outputs['pollPicker'] {
  const cache = CacheService.getUserCache();
  const files = cache.get(`picked:${ticket}`);
  return {
    beat: cache.get(`beat:${ticket}`) ?? undefined,
    files: files === null ? undefined : (JSON.parse(files) as Outputs['pollPicker']['files']),
  };
}
