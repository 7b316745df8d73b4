import { showCheckDialog, showSampleDialog, showSidebar } from './pages.ts';

const NEEDED_SCOPES = ['spreadsheets', 'drive.file', 'script.container.ui'].map(
  (scope) => `https://www.googleapis.com/auth/${scope}`,
);

/** Before the add-on is used in a file this runs with no permissions at all, so it may only add a fixed menu. */
export function onOpen(): void {
  SpreadsheetApp.getUi()
    .createAddonMenu()
    .addItem('Open', 'openSidebar')
    .addSeparator()
    .addItem('Try with sample data', 'openSampleDialog')
    .addItem('Check this installation', 'openCheckDialog')
    .addToUi();
}

export const onInstall = onOpen;

/** A user may grant only some permissions. If one is missing, this ends the execution and Google asks again. */
function requirePermissions(): void {
  ScriptApp.requireScopes(ScriptApp.AuthMode.FULL, NEEDED_SCOPES);
}

export function openSidebar(): void {
  requirePermissions();
  showSidebar({});
}

export function openSampleDialog(): void {
  requirePermissions();
  showSampleDialog();
}

export function openCheckDialog(): void {
  requirePermissions();
  showCheckDialog();
}
