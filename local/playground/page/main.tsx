import { render } from 'preact';
import { USERS } from '../contract.ts';
import { Files } from './Files.tsx';
import { Dialogs, Sidebars } from './Frames.tsx';
import { Header } from './Header.tsx';
import { attempt, notice } from './notice.ts';
import { file, refresh, switchUser } from './session.ts';
import { Workbook } from './Workbook.tsx';
import './layout.css';
import './grid.css';
import './windows.css';

const POLL_INTERVAL = 3000;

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

function openFromAddress(): void {
  const wanted = new URLSearchParams(location.hash.slice(1));
  attempt(
    switchUser(USERS.find((who) => who === wanted.get('user')) ?? 'owner', wanted.get('file') ?? undefined),
  );
}

render(<Playground />, document.getElementById('playground') ?? document.body);
openFromAddress();
addEventListener('hashchange', openFromAddress);
// Another browser tab may be signed in as someone else and change the same files.
setInterval(() => document.hidden || attempt(refresh()), POLL_INTERVAL);
