import { render } from 'preact';
import { USERS } from '../contract.ts';
import { onPaste } from './editing.ts';
import { Files } from './Files.tsx';
import { Dialogs, Sidebars } from './Frames.tsx';
import { Header } from './Header.tsx';
import { attempt, notice } from './notice.ts';
import { file, menu, refresh, switchUser } from './session.ts';
import { runMenuItem } from './windows.ts';
import { Workbook } from './Workbook.tsx';
import './layout.css';
import './grid.css';
import './windows.css';

const POLL_INTERVAL = 3000;
const OPEN_SIDEBAR = 'openSidebar';

function Playground() {
  return (
    <>
      <Header file={file.value} />
      <div class="body">
        <Files />
        <main>{file.value && <Workbook file={file.value} />}</main>
        <Sidebars />
      </div>
      <Dialogs />
      <p class="notice" role="status">
        {notice}
      </p>
    </>
  );
}

function openFromAddress(): Promise<void> {
  const wanted = new URLSearchParams(location.hash.slice(1));
  return switchUser(
    USERS.find((who) => who === wanted.get('user')) ?? 'owner',
    wanted.get('file') ?? undefined,
  );
}

/**
 * A newcomer should not have to find the Extensions menu. Someone who may only view the file has no menu, and no
 * sidebar.
 */
async function openWithSidebar(): Promise<void> {
  await openFromAddress();
  if (menu.value.some((entry) => 'functionName' in entry && entry.functionName === OPEN_SIDEBAR))
    await runMenuItem(OPEN_SIDEBAR);
}

// The page is drawn once the sidebar is there, so that the grid does not jump.
attempt(
  openWithSidebar().finally(() =>
    render(<Playground />, document.getElementById('playground') ?? document.body),
  ),
);
addEventListener('paste', onPaste);
addEventListener('hashchange', () => attempt(openFromAddress()));
// Poll for changes, because another browser tab may be signed in as someone else and edit the same files.
setInterval(() => document.hidden || attempt(refresh()), POLL_INTERVAL);
