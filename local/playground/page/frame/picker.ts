// A stand-in for `google.picker`, with the methods that the add-on uses.
import { h, render } from 'preact';
import type { Pickable } from '../../contract.ts';
import { Chooser } from './Chooser.tsx';
import { host, type Credentials } from './host.ts';

const FOLDER_TYPE = 'application/vnd.google-apps.folder';

const ViewId = { DOCS: 'all', SPREADSHEETS: 'spreadsheets', FOLDERS: 'folders' };
const Feature = { MULTISELECT_ENABLED: 'multiselectEnabled', SUPPORT_DRIVES: 'sdr' };
const Action = { PICKED: 'picked', CANCEL: 'cancel', ERROR: 'error' };

interface ViewSettings {
  label?: string;
  mimeTypes?: string[];
  ownedByMe?: boolean;
  drives?: boolean;
  fileIds?: string[];
  foldersSelectable?: boolean;
}

class DocsView {
  private readonly settings: ViewSettings = {};

  constructor(private readonly id: string) {
    if (!Object.values(ViewId).includes(id))
      throw new Error(`The stand-in for the Picker has no view "${id}".`);
  }

  setLabel = (label: string) => this.set({ label });
  setMimeTypes = (list: string) => this.set({ mimeTypes: list.split(',') });
  setOwnedByMe = (ownedByMe: boolean) => this.set({ ownedByMe });
  // At Google, the later of these two overrides the earlier.
  setEnableDrives = (drives: boolean) => this.set({ drives, fileIds: undefined });
  setFileIds = (list: string) => this.set({ fileIds: list.split(','), drives: undefined });
  setSelectFolderEnabled = (foldersSelectable: boolean) => this.set({ foldersSelectable });
  setIncludeFolders = () => this;
  setMode = () => this;

  get label(): string {
    const { label, drives, ownedByMe } = this.settings;
    const kind = this.id === ViewId.FOLDERS ? 'Folders' : 'Spreadsheets';
    return label ?? (drives ? 'Shared drives' : ownedByMe === false ? 'Shared with me' : kind);
  }

  /** The playground has no shared drives, so a view of those is empty. */
  offers({ id, mimeType, ownedByMe: isMine }: Pickable): boolean {
    const {
      mimeTypes = [mimeType],
      ownedByMe = isMine,
      drives,
      fileIds = [id],
      foldersSelectable,
    } = this.settings;
    const isFolder = mimeType === FOLDER_TYPE;
    if (drives || ownedByMe !== isMine || !mimeTypes.includes(mimeType) || !fileIds.includes(id))
      return false;
    return this.id === ViewId.FOLDERS ? isFolder && foldersSelectable === true : !isFolder;
  }

  private set(changes: ViewSettings): this {
    Object.assign(this.settings, changes);
    return this;
  }
}

interface PickerSettings extends Credentials {
  origin?: string;
  title: string;
  height?: number;
  views: DocsView[];
  features: string[];
  callback?: (data: { action: string; docs?: object[] }) => void;
}

function createPicker({ origin, title, height, views, features, callback, ...credentials }: PickerSettings) {
  const element = document.createElement('div');
  const root = element.attachShadow({ mode: 'open' });

  async function list(): Promise<Pickable[]> {
    if (origin !== parent.origin)
      throw new Error('Incorrect origin value. Pass google.script.host.origin to setOrigin.');
    return host()
      .pickable(credentials)
      .catch((error: unknown) => {
        callback?.({ action: Action.ERROR });
        throw error;
      });
  }

  async function onSelect(chosen: Pickable[]): Promise<void> {
    await host().pick(
      credentials,
      chosen.map(({ id }) => id),
    );
    setVisible(false);
    callback?.({
      action: Action.PICKED,
      docs: chosen.map(({ id, name, mimeType }) => ({ id, name, mimeType })),
    });
  }

  function onCancel(): void {
    setVisible(false);
    callback?.({ action: Action.CANCEL });
  }

  function setVisible(isVisible: boolean): void {
    const multiple = features.includes(Feature.MULTISELECT_ENABLED);
    render(isVisible ? h(Chooser, { title, height, views, multiple, list, onSelect, onCancel }) : null, root);
    if (!isVisible) return element.remove();
    document.body.append(element);
    // Google's Picker reports this too, though it does not document it.
    setTimeout(() => callback?.({ action: 'loaded' }));
  }

  return { setVisible, dispose: () => setVisible(false) };
}

class PickerBuilder {
  private readonly settings: PickerSettings = {
    token: '',
    developerKey: '',
    appId: '',
    title: 'Select a file',
    views: [],
    features: [],
  };

  addView = (view: DocsView) => this.set({ views: [...this.settings.views, view] });
  enableFeature = (feature: string) => this.set({ features: [...this.settings.features, feature] });
  setOAuthToken = (token: string) => this.set({ token });
  setDeveloperKey = (developerKey: string) => this.set({ developerKey });
  setAppId = (appId: string) => this.set({ appId });
  setOrigin = (origin: string) => this.set({ origin });
  setTitle = (title: string) => this.set({ title });
  setCallback = (callback: PickerSettings['callback']) => this.set({ callback });
  setSize = (_width: number, height: number) => this.set({ height });
  build = () => createPicker(this.settings);

  private set(changes: Partial<PickerSettings>): this {
    Object.assign(this.settings, changes);
    return this;
  }
}

export const picker = {
  PickerBuilder,
  DocsView,
  ViewId,
  Feature,
  Action,
  DocsViewMode: { LIST: 'list', GRID: 'grid' },
  Response: { ACTION: 'action', DOCUMENTS: 'docs' },
  Document: { ID: 'id', NAME: 'name', MIME_TYPE: 'mimeType' },
};
