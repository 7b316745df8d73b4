import { needsConfirming } from './picked-files.ts';
import { hostId } from './host.ts';
import { showCheckDialog, showSampleDialog } from './pages.ts';
import { requirePermissions } from './scopes.ts';
import { showSidebar } from './sidebar.ts';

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

export function openSidebar(): void {
  requirePermissions();
  showSidebar();
}

export function openSampleDialog(): void {
  requirePermissions();
  // The Picker's dialog would replace the sample's, so the sidebar does the confirming first.
  if (needsConfirming(hostId())) showSidebar({ wantsSample: true });
  else showSampleDialog();
}

export function openCheckDialog(): void {
  requirePermissions();
  showCheckDialog();
}
