import type { OpenFile, User } from '../contract.ts';
import { EditMenus } from './EditMenus.tsx';
import { Icon } from './Icon.tsx';
import { Menu, type Item } from './Menu.tsx';
import { attempt, notify } from './notice.ts';
import { canEdit, menu, position, switchUser, tab, user, USER_NAMES } from './session.ts';
import { Share } from './Share.tsx';
import { runMenuItem } from './windows.ts';

function download(file: OpenFile, format: 'xlsx' | 'csv'): void {
  const query = new URLSearchParams({
    user: user.value,
    fileId: file.id,
    sheetId: String(position.value.sheetId),
    format,
  });
  Object.assign(document.createElement('a'), { href: `/download?${query}`, download: '' }).click();
}

function fileItems(file: OpenFile): Item[] {
  const copyLink = () => navigator.clipboard.writeText(file.url).then(() => notify('The link is copied.'));
  return [
    { label: 'Copy link', action: () => attempt(copyLink()) },
    { separator: true },
    { label: 'Download as .xlsx', action: () => download(file, 'xlsx') },
    { label: 'Download this sheet as CSV', action: () => download(file, 'csv') },
  ];
}

function addonItems(): Item[] {
  if (!canEdit.value) return [{ label: 'Add-ons do not run in a file that you may only view' }];
  return menu.value.map((entry) =>
    'separator' in entry
      ? entry
      : { label: entry.label, action: () => attempt(runMenuItem(entry.functionName)) },
  );
}

export function Header({ file }: { file: OpenFile | null }) {
  return (
    <header>
      <span class="logo">
        <Icon name="table" />
      </span>
      <div class="heading">
        <div class="line">
          <h1>{file?.title ?? 'ColumnSeal playground'}</h1>
          {file?.role === 'viewer' && <span class="badge">View only</span>}
        </div>
        {file && (
          <div class="line">
            <Menu name="File" items={fileItems(file)} />
            {tab.value?.widths.length ? <EditMenus tab={tab.value} /> : null}
            <Menu name="Extensions" heading={canEdit.value ? 'ColumnSeal' : undefined} items={addonItems()} />
            <input
              class="link"
              aria-label="Link to this file"
              readOnly
              value={file.url}
              onFocus={(event) => event.currentTarget.select()}
            />
          </div>
        )}
      </div>
      <a class="reader-link" href="/reader.html" target="_blank">
        Reader page
      </a>
      <div class="users" role="group" aria-label="Signed in as">
        {(Object.keys(USER_NAMES) as User[]).map((who) => (
          <button key={who} aria-pressed={who === user.value} onClick={() => attempt(switchUser(who))}>
            {USER_NAMES[who]}
          </button>
        ))}
      </div>
      {file && <Share file={file} />}
    </header>
  );
}
