import type { PageData } from '../../shared/contract.ts';
import { textToBytes, toBase64 } from '../../shared/format/bytes.ts';
import { openerId } from './caller.ts';

/** The data travels inside the page, so keys that are handed to a dialog are stored nowhere. */
export function pageOf<Name extends keyof PageData>(name: Name, data: PageData[Name]) {
  const packed = toBase64(textToBytes(JSON.stringify(data)));
  return HtmlService.createHtmlOutputFromFile(name).append(
    `<div id="page-opener" hidden>${openerId()}</div><div id="page-data" hidden>${packed}</div>`,
  );
}

export function showDialog<Name extends keyof PageData>(
  name: Name,
  data: PageData[Name],
  title: string,
  width: number,
  height: number,
): void {
  SpreadsheetApp.getUi().showModalDialog(pageOf(name, data).setWidth(width).setHeight(height), title);
}

/** Modeless, so that Lock in the sidebar stays within reach. */
export function showViewer(data: PageData['viewer']): void {
  SpreadsheetApp.getUi().showModelessDialog(
    pageOf('viewer', data).setWidth(940).setHeight(600),
    'Private view',
  );
}

/** The server cannot close a dialog, but a new dialog replaces the open one, and can close itself. */
export function closeDialog(): void {
  const closer = HtmlService.createHtmlOutput('<script>google.script.host.close()</script>')
    .setWidth(200)
    .setHeight(40);
  SpreadsheetApp.getUi().showModelessDialog(closer, 'Locked');
}

export const showSampleDialog = (): void => showDialog('try', {}, 'Try with sample data', 720, 460);

export const showCheckDialog = (): void => showDialog('check', {}, 'Check this installation', 720, 560);
