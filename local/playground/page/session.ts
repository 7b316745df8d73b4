import { batch, computed, signal } from '@preact/signals';
import type { Edit, MenuEntry, Position, Range, State, User } from '../contract.ts';
import { attempt, notify } from './notice.ts';
import { call } from './server.ts';

export const USER_NAMES: Record<User, string> = { owner: 'Owner', editor: 'Editor', viewer: 'Viewer' };

export const user = signal<User>('owner');
export const state = signal<State>({ files: [], folders: [], uploads: [], file: null, hoursAhead: 0 });
export const menu = signal<MenuEntry[]>([]);
/** The active cell. It moves at once, while the server is still being told. */
export const position = signal<Position>({ sheetId: 0, row: 0, column: 0 });

export const file = computed(() => state.value.file);
export const tab = computed(() => file.value?.tabs.find(({ id }) => id === position.value.sheetId));
export const canEdit = computed(() => file.value !== null && file.value.role !== 'viewer');

let queue: Promise<unknown> = Promise.resolve();
let waiting = 0;

/** Runs actions one at a time, so that an old answer never lands on top of a newer one. */
function inTurn<T>(action: () => Promise<T>): Promise<T> {
  waiting += 1;
  const done = queue.then(action).finally(() => (waiting -= 1));
  queue = done.catch(() => undefined);
  return done;
}

let unsentMoves = 0;

function show(next: State): void {
  if (JSON.stringify(next) !== JSON.stringify(state.value)) state.value = next;
  if (!next.file || unsentMoves > 0) return;
  const { input, ...selected } = next.file.selection;
  if (JSON.stringify(selected) !== JSON.stringify(position.value)) position.value = selected;
}

/** Opens the first of these files that the user can see, or else any. */
async function load(who: User, fileIds: (string | undefined)[]): Promise<void> {
  const { files } = await call('state', { user: who });
  const fileId = fileIds.find((wanted) => files.some(({ id }) => id === wanted)) ?? files[0]?.id;
  const next = await call('state', { user: who, fileId });
  const entries = fileId ? call('menu', { user: who, fileId }) : Promise.resolve([]);
  attempt(entries);
  const items = await entries.catch(() => []);
  batch(() => {
    user.value = who;
    menu.value = items;
    show(next);
  });
  history.replaceState(null, '', `#${new URLSearchParams({ user: who, file: fileId ?? '' })}`);
}

async function update(): Promise<void> {
  const next = await call('state', { user: user.value, fileId: file.value?.id });
  if (next.file?.role === file.value?.role) batch(() => show(next));
  else await load(user.value, [next.file?.id]);
}

/** Catches up with changes. Calls that come faster than the server answers are merged. */
export const refresh = () => (waiting > 1 ? queue : inTurn(update));

export const openFile = (fileId: string) => inTurn(() => load(user.value, [fileId, file.value?.id]));

export const switchUser = (who: User, fileId = file.value?.id) => inTurn(() => load(who, [fileId]));

export function select(next: Position): Promise<void> {
  const fileId = file.value?.id ?? '';
  position.value = next;
  unsentMoves += 1;
  return inTurn(async () => {
    unsentMoves -= 1;
    if (unsentMoves > 0) return;
    await call('select', { user: user.value, fileId, ...next });
    await update();
  });
}

export function typeInto(where: Position, text: string): Promise<void> {
  const input = { user: user.value, fileId: file.value?.id ?? '', ...where, text };
  return inTurn(() => call('type', input).then(update));
}

export function applyEdit(range: Range, edit: Edit): Promise<void> {
  const input = { user: user.value, ...range, edit };
  return inTurn(() => call('edit', input).then(update));
}

export const textOfRange = (range: Range) => inTurn(() => call('copy', { user: user.value, ...range }));

export async function createFile(): Promise<void> {
  await openFile(await call('create', { user: user.value }));
}

export function share(reader: User, role: 'editor' | 'viewer' | null): Promise<void> {
  const input = { user: user.value, fileId: file.value?.id ?? '', reader, role };
  return inTurn(() => call('share', input).then(update));
}

export async function advanceHour(): Promise<void> {
  const { fired, failures } = await call('advance', {});
  await inTurn(update);
  const ran = fired === 0 ? 'No trigger was due.' : `${fired} ${fired === 1 ? 'trigger' : 'triggers'} ran.`;
  notify(['An hour has passed.', ran, ...failures].join(' '));
}
