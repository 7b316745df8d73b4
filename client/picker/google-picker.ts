import type { Outputs, PageData, PickedFile } from '../../shared/contract.ts';
import { Failure } from '../../shared/failure.ts';
import { CSV_TYPES, WORKBOOK_TYPES } from '../../shared/uploads.ts';

const LOADER = 'https://apis.google.com/js/api.js';
const SPREADSHEET = 'application/vnd.google-apps.spreadsheet';
const FOLDER = 'application/vnd.google-apps.folder';
const LOAD_MS = 20_000;

declare global {
  var gapi: { load(name: string, handlers: { callback: () => void; onerror: () => void }): void } | undefined;
}

export function loadPicker(): Promise<void> {
  return new Promise((callback, reject) => {
    const onerror = () =>
      reject(
        new Failure(
          'picker',
          "Google's file picker could not load. An ad blocker or your network may be stopping it.",
        ),
      );
    const load = () => globalThis.gapi?.load('picker', { callback, onerror });
    setTimeout(onerror, LOAD_MS);
    if (globalThis.gapi) load();
    else
      document.head.append(
        Object.assign(document.createElement('script'), { src: LOADER, onload: load, onerror }),
      );
  });
}

/** One view for each tab of the Picker. A single view cannot filter by owner and also show shared drives. */
function viewsFor({ kind, fileIds }: PageData['picker']): google.picker.DocsView[] {
  const { DocsView, DocsViewMode, ViewId } = google.picker;
  // Only masters may be workbooks or CSV files. A file that is to be confirmed may be a master.
  const types =
    kind === 'spreadsheet' && !fileIds ? [SPREADSHEET] : [SPREADSHEET, ...WORKBOOK_TYPES, ...CSV_TYPES];
  const view = (label: string) => {
    const made =
      kind === 'folder'
        ? new DocsView(ViewId.FOLDERS)
            .setMimeTypes(FOLDER)
            .setIncludeFolders(true)
            .setSelectFolderEnabled(true)
        : new DocsView(ViewId.DOCS).setMimeTypes(types.join());
    // Google has deprecated labels, and the tabs work without them.
    (made as { setLabel?: (label: string) => unknown }).setLabel?.(label);
    return made.setMode(DocsViewMode.LIST);
  };
  if (fileIds) return [view('To confirm').setFileIds(fileIds.join())];
  return [
    view('My files').setOwnedByMe(true),
    view('Shared with me').setOwnedByMe(false),
    view('Shared drives').setIncludeFolders(true).setEnableDrives(true),
  ];
}

/** Resolves with the choice, or with none when the Picker is cancelled. Rejects when the Picker reports an error. */
export function showPicker(
  request: PageData['picker'],
  { token, apiKey, projectNumber }: Outputs['pickerCredentials'],
): Promise<PickedFile[]> {
  const { Action, Feature, PickerBuilder } = google.picker;
  return new Promise((resolve, reject) => {
    const builder = new PickerBuilder()
      .setOAuthToken(token)
      .setDeveloperKey(apiKey)
      .setAppId(projectNumber)
      .setOrigin(google.script.host.origin)
      .setSize(innerWidth - 2, innerHeight - 90)
      .setCallback(({ action, docs = [] }) => {
        if (action === Action.PICKED) resolve(docs.map(({ id, name }) => ({ id, name: name ?? id })));
        if (action === Action.CANCEL) resolve([]);
        if (action === Action.ERROR) {
          // Remove the Picker, or its frame would cover our error message.
          picker.dispose();
          reject(
            new Failure(
              'picker',
              "Google's file picker reported an error. If that keeps happening, whoever installed ColumnSeal should check its Picker key and Cloud project number.",
            ),
          );
        }
      });
    if (request.kind === 'spreadsheets') builder.enableFeature(Feature.MULTISELECT_ENABLED);
    for (const view of viewsFor(request)) builder.addView(view);
    const picker = builder.build();
    picker.setVisible(true);
  });
}
