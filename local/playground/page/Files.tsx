import type { Listed } from '../contract.ts';
import { Icon } from './Icon.tsx';
import { Inbox } from './Inbox.tsx';
import { attempt } from './notice.ts';
import { advanceHour, createFile, file, openFile, state } from './session.ts';
import { Upload, Uploads } from './Upload.tsx';

function Group({ name, files, isFolder = false }: { name: string; files: Listed[]; isFolder?: boolean }) {
  if (files.length === 0 && !isFolder) return null;
  return (
    <section>
      <h2>
        {isFolder && <Icon name="folder" />} {name}
      </h2>
      {files.map(({ id, title }) => (
        <button
          key={id}
          class="entry"
          title={title}
          aria-current={id === file.value?.id}
          onClick={() => attempt(openFile(id))}
        >
          <Icon name="table" /> <span>{title}</span>
        </button>
      ))}
      {files.length === 0 && <p class="quiet">Empty</p>}
    </section>
  );
}

export function Files() {
  const { files, folders, hoursAhead } = state.value;
  const loose = files.filter(({ folder }) => !folders.some(({ id }) => id === folder));
  return (
    <nav class="files" aria-label="Drive">
      <button class="entry" onClick={() => attempt(createFile())}>
        <Icon name="add" /> New spreadsheet
      </button>
      <Upload />
      <div class="groups" role="group" aria-label="Files">
        <Group name="My files" files={loose.filter(({ role }) => role === 'owner')} />
        <Group name="Shared with me" files={loose.filter(({ role }) => role !== 'owner')} />
        <Uploads />
        {folders.map(({ id, name }) => (
          <Group key={id} name={name} files={files.filter(({ folder }) => folder === id)} isFolder />
        ))}
      </div>
      <Inbox />
      <button class="entry" onClick={() => attempt(advanceHour())}>
        <Icon name="clock" /> Advance one hour
      </button>
      <p class="quiet">
        {hoursAhead > 0 && `The clock is ${hoursAhead} h ahead. `}A stand-in for Google Sheets. Nothing leaves
        this computer.
      </p>
    </nav>
  );
}
